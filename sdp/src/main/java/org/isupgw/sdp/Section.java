package org.isupgw.sdp;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.sdp.PayloadFormats.Meaning;
import org.jspecify.annotations.Nullable;

/** The lines of the session level or of one stream, as they are read. */
final class Section {
  /**
   * A stream as it was understood.
   *
   * @param fault why it counts as refused, though its writer did not refuse it
   */
  record Reading(Media stream, @Nullable String fault) {}

  private static final Pattern ATTRIBUTE = Pattern.compile("(?s)([^:\\s]*+)\\s*+:?+\\s*+(.*)");
  private static final Pattern LEADING_DIGITS = Pattern.compile("[0-9]*");
  private static final int MAX_PORT = 65_535;
  private static final int MAX_PTIME = 1000;

  private final List<String> mediaLine;
  private final PayloadFormats payloads = new PayloadFormats();
  private final Set<String> attributes = new LinkedHashSet<>();

  /** Null without a c= line, and empty if none could be read. */
  private @Nullable String address;

  private @Nullable Direction direction;
  private int ptime;

  /** The text is that after "m=", and empty for the session level. */
  Section(String mediaLine) {
    this.mediaLine = Grammar.words(mediaLine.replace(',', ' ').trim());
  }

  void connection(String value) {
    address = Addresses.inConnection(value).orElse(Objects.requireNonNullElse(address, ""));
  }

  void attribute(String text) {
    Matcher attribute = ATTRIBUTE.matcher(text);
    if (!attribute.matches() || !Grammar.isToken(attribute.group(1))) {
      return;
    }
    String name = attribute.group(1);
    String value = attribute.group(2);
    switch (name.toLowerCase(Locale.ROOT)) {
      case "sendrecv", "sendonly", "recvonly", "inactive" ->
          direction = Direction.valueOf(name.toUpperCase(Locale.ROOT));
      case "rtpmap" -> payloads.rtpmap(value);
      case "fmtp" -> payloads.fmtp(value);
      case "ptime" -> {
        Matcher whole = LEADING_DIGITS.matcher(value);
        ptime = whole.lookingAt() ? Grammar.number(whole.group(), MAX_PTIME).orElse(0) : 0;
      }
      default -> {
        if (Grammar.isPrintable(value)) {
          attributes.add(value.isEmpty() ? name : name + ":" + value);
        }
      }
    }
  }

  Reading read(Section session) {
    String protocol = Grammar.protocol(word(2));
    List<String> listed =
        Grammar.formats(
            protocol, mediaLine.subList(Math.min(3, mediaLine.size()), mediaLine.size()));
    List<String> formats = new ArrayList<>();
    List<Codec> codecs = new ArrayList<>();
    String formatFault = listed.isEmpty() ? "an m= line has no valid payload type or format" : null;
    for (String format : listed) {
      Meaning meaning =
          Grammar.isRtp(protocol)
              ? payloads.meaning(Integer.parseInt(format), session.payloads)
              : new Meaning.Foreign();
      if (meaning instanceof Meaning.Known known) {
        codecs.add(known.codec());
        formats.add(format);
      } else if (meaning instanceof Meaning.Damaged damaged) {
        formatFault = damaged.fault();
      } else if (!isStatic(protocol, format)) {
        formats.add(format);
      }
    }
    OptionalInt port = Grammar.number(word(1).split("/", -1)[0], MAX_PORT);
    String at = address != null ? address : session.address;
    String fault =
        port.equals(OptionalInt.of(0))
            ? null
            : fault(port, at).orElse(formats.isEmpty() ? formatFault : null);
    Media stream =
        new Media(
            Grammar.mediaType(word(0)),
            Objects.requireNonNullElse(at, ""),
            fault != null || formats.isEmpty() ? 0 : port.orElse(0),
            protocol,
            formats.isEmpty() ? listed : formats,
            codecs,
            Objects.requireNonNullElse(
                direction, Objects.requireNonNullElse(session.direction, Direction.SENDRECV)),
            ptime != 0 ? ptime : session.ptime,
            attributes(protocol, session));
    return new Reading(stream, fault);
  }

  private Optional<String> fault(OptionalInt port, @Nullable String at) {
    if (mediaLine.size() < 4) {
      return Optional.of("an m= line lacks its port, protocol or formats");
    }
    if (!Grammar.isToken(word(0)) || !Grammar.protocol(word(2)).equalsIgnoreCase(word(2))) {
      return Optional.of("an m= line holds a control character or another that is not allowed");
    }
    if (port.isEmpty()) {
      return Optional.of("a port is not a number from 0 to " + MAX_PORT);
    }
    if (at == null) {
      return Optional.of("a stream has no c= line");
    }
    return at.isEmpty()
        ? Optional.of("a c= line is not of the form IN IP4 address")
        : Optional.empty();
  }

  /** Some fax devices put the parameters of T.38 at the session level. */
  private List<String> attributes(String protocol, Section session) {
    if (protocol.equals("udptl") && attributes.stream().noneMatch(Section::isOfT38)) {
      return Stream.concat(
              session.attributes.stream().filter(Section::isOfT38).limit(16),
              attributes.stream().filter(StatusLines::isOne))
          .toList();
    }
    return List.copyOf(attributes);
  }

  private static boolean isOfT38(String attribute) {
    return attribute.regionMatches(true, 0, "T38", 0, 3);
  }

  /** A static type that was bound to something else must not be listed bare. */
  private static boolean isStatic(String protocol, String format) {
    return Grammar.isRtp(protocol) && Codec.ofStaticType(Integer.parseInt(format)).isPresent();
  }

  private String word(int index) {
    return index < mediaLine.size() ? mediaLine.get(index) : "";
  }
}
