package org.isupgw.sdp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one description. Only {@code m=} and {@code c=} lines are required, since media gateways
 * leave out the rest (RFC 3435 3.4).
 */
final class SdpParser {
  static final int MAX_LENGTH = 16_384;
  static final int MAX_STREAMS = 16;

  private static final Pattern BLANKS = Pattern.compile("[ \t]+");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\t]]");
  private static final Pattern ADDRESS = Pattern.compile("[0-9A-Za-z.:-]{1,255}");

  private final Section session = new Section(List.of());
  private final List<Section> streams = new ArrayList<>();
  private Section current = session;
  private long sessionId;
  private long version;

  /** The lines of the session level or of one stream. */
  private static final class Section {
    final List<String> mediaLine;
    final Map<String, String> rtpmaps = new HashMap<>();
    final Map<String, String> fmtps = new HashMap<>();
    final List<String> attributes = new ArrayList<>();
    String address = "";
    @Nullable Direction direction;
    int ptime;

    Section(List<String> mediaLine) {
      this.mediaLine = mediaLine;
    }
  }

  Sdp parse(String text) throws SdpException {
    if (text.length() > MAX_LENGTH) {
      throw new SdpException("longer than " + MAX_LENGTH + " characters");
    }
    for (String raw : text.lines().toList()) {
      String line = raw.trim();
      if (line.isEmpty()) {
        continue;
      }
      if (line.length() < 2 || line.charAt(1) != '=') {
        throw new SdpException("a line is not of the form x=value");
      }
      // Parts of these lines are repeated in answers and in logs.
      if ("ma".indexOf(line.charAt(0)) >= 0 && CONTROL.matcher(line).find()) {
        throw new SdpException("an m= or a= line holds a control character");
      }
      read(line.charAt(0), line.substring(2).trim());
    }
    if (streams.isEmpty()) {
      throw new SdpException("no m= line");
    }
    List<Media> media = new ArrayList<>();
    for (Section stream : streams) {
      media.add(media(stream));
    }
    return new Sdp(sessionId, version, media);
  }

  private void read(char type, String value) throws SdpException {
    switch (type) {
      case 'o' -> {
        List<String> fields = words(value);
        if (fields.size() >= 3) {
          sessionId = lenientNumber(fields.get(1));
          version = lenientNumber(fields.get(2));
        }
      }
      case 'c' -> {
        List<String> fields = words(value);
        if (fields.size() != 3 || !ADDRESS.matcher(beforeSlash(fields.get(2))).matches()) {
          throw new SdpException("a c= line is not of the form IN IP4 address");
        }
        current.address = beforeSlash(fields.get(2));
      }
      case 'm' -> {
        current = new Section(words(value));
        if (current.mediaLine.size() < 4) {
          throw new SdpException("an m= line lacks its port, protocol or formats");
        }
        if (streams.size() == MAX_STREAMS) {
          throw new SdpException("more than " + MAX_STREAMS + " m= lines");
        }
        streams.add(current);
      }
      case 'a' -> attribute(value);
      default -> {}
    }
  }

  private void attribute(String attribute) {
    for (Direction direction : Direction.values()) {
      if (direction.name().equalsIgnoreCase(attribute)) {
        current.direction = direction;
        return;
      }
    }
    int colon = attribute.indexOf(':');
    String name = colon < 0 ? attribute : attribute.substring(0, colon);
    String[] value = BLANKS.split(attribute.substring(colon + 1).trim(), 2);
    if (name.equalsIgnoreCase("rtpmap") && value.length == 2) {
      current.rtpmaps.put(value[0], value[1]);
    } else if (name.equalsIgnoreCase("fmtp") && value.length == 2) {
      current.fmtps.put(value[0], value[1]);
    } else if (name.equalsIgnoreCase("ptime")) {
      long millis = lenientNumber(value[0]);
      current.ptime = millis <= 1000 ? (int) millis : 0;
    } else {
      current.attributes.add(attribute);
    }
  }

  private Media media(Section stream) throws SdpException {
    List<String> line = stream.mediaLine;
    int port = number(beforeSlash(line.get(1)), 65_535, "port");
    String address = stream.address.isEmpty() ? session.address : stream.address;
    if (address.isEmpty() && port != 0) {
      throw new SdpException("a stream has no c= line");
    }
    List<String> formats = line.subList(3, line.size());
    List<Codec> codecs = new ArrayList<>();
    if (line.get(2).regionMatches(true, 0, "RTP/", 0, 4)) {
      for (String format : formats) {
        addCodec(codecs, stream, format);
      }
    }
    Direction direction = stream.direction != null ? stream.direction : session.direction;
    return new Media(
        line.get(0),
        address,
        port,
        line.get(2),
        formats,
        codecs,
        direction != null ? direction : Direction.SENDRECV,
        stream.ptime != 0 ? stream.ptime : session.ptime,
        stream.attributes);
  }

  private static void addCodec(List<Codec> codecs, Section stream, String format)
      throws SdpException {
    int type = number(format, 127, "payload type");
    String parameters = stream.fmtps.get(format);
    String rtpmap = stream.rtpmaps.get(format);
    if (rtpmap == null) {
      Codec.ofStaticType(type)
          .ifPresent(c -> codecs.add(new Codec(type, c.name(), c.clockRate(), parameters)));
      return;
    }
    String[] parts = rtpmap.split("/", 3);
    int rate = parts.length < 2 ? 8000 : number(parts[1], 1_000_000, "clock rate");
    // A Codec has one channel: PCMA/8000/2 must not pass for PCMA.
    if (!parts[0].isEmpty() && (parts.length < 3 || parts[2].equals("1"))) {
      codecs.add(new Codec(type, parts[0], rate, parameters));
    }
  }

  private static List<String> words(String text) {
    return List.of(BLANKS.split(text, -1));
  }

  private static String beforeSlash(String text) {
    int slash = text.indexOf('/');
    return slash < 0 ? text : text.substring(0, slash);
  }

  private static int number(String text, int max, String what) throws SdpException {
    if (!isDigits(text, 9) || Integer.parseInt(text) > max) {
      throw new SdpException("a " + what + " is not a number from 0 to " + max);
    }
    return Integer.parseInt(text);
  }

  /** For fields that a call can do without. */
  private static long lenientNumber(String text) {
    // RFC 3264 5: session id and version take all of a signed 64-bit integer.
    return isDigits(text, 19) ? Math.max(0, Long.parseUnsignedLong(text)) : 0;
  }

  private static boolean isDigits(String text, int most) {
    return !text.isEmpty()
        && text.length() <= most
        && text.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
