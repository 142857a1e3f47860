package org.isupgw.console.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isupgw.call.trace.Entry;
import org.isupgw.call.trace.Redaction;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Statistics;
import org.isupgw.media.h248.H248Message;
import org.isupgw.media.h248.H248Parser;
import org.isupgw.media.h248.Item;
import org.isupgw.media.h248.Token;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;

/**
 * Describes what passes between the gateway and a media gateway.
 *
 * @param masked whether to hide digits, and the lines of SDP in which a peer could have put a
 *     number
 */
record MediaFields(boolean masked) {
  private static final Map<String, String> MGCP_PARAMETERS =
      Map.ofEntries(
          Map.entry("B", "bearer information"),
          Map.entry("C", "call id"),
          Map.entry("E", "reason code"),
          Map.entry("F", "requested info"),
          Map.entry("I", "connection id"),
          Map.entry("K", "response acknowledgement"),
          Map.entry("L", "local connection options"),
          Map.entry("M", "connection mode"),
          Map.entry("N", "notified entity"),
          Map.entry("O", "observed events"),
          Map.entry("P", "connection parameters"),
          Map.entry("Q", "quarantine handling"),
          Map.entry("R", "requested events"),
          Map.entry("RD", "restart delay"),
          Map.entry("RM", "restart method"),
          Map.entry("S", "signal requests"),
          Map.entry("X", "request id"),
          Map.entry("Z", "specific endpoint id"));

  // The keys that a caller has pressed may spell a number, or a PIN that the SCP has yet to get.
  private static final Pattern MGCP_KEYS =
      Pattern.compile("(?im)^[ \\t]*O[ \\t]*:(.*,)?[ \\t]*+(d/)?[0-9*#a-d][ \\t]*+($|[,@(])");
  private static final Pattern H248_KEY = Pattern.compile("(?i)\\bdd/");
  private static final Pattern MGCP_PLAYED_KEY = Pattern.compile("(?m)^S:(.*,)? D/");
  private static final Pattern H248_PLAYED_KEY = Pattern.compile("(?i)\\bdg/");

  Description of(Entry.Control entry) {
    byte[] octets = Redaction.withoutSecrets(entry.octets());
    List<Field> fields = new ArrayList<>();
    boolean mgcp = entry.path().protocol() == ControlTap.Protocol.MGCP;
    String label = mgcp ? mgcp(octets, fields) : h248(octets, fields);
    String text = new String(octets, ISO_8859_1);
    boolean hasKeys = (mgcp ? MGCP_KEYS : H248_KEY).matcher(text).find() && !entry.sent();
    hasKeys |= (mgcp ? MGCP_PLAYED_KEY : H248_PLAYED_KEY).matcher(text).find();
    return new Description(
        label, fields, masked ? null : SipFields.printable(octets), false, hasKeys);
  }

  static Description of(Entry.Command command) {
    List<Field> fields = new ArrayList<>();
    String label = command.verb();
    if (command.detail() instanceof MediaSettings settings) {
      label += " " + settings.direction().name().toLowerCase(Locale.ROOT);
      settings(settings, fields);
    } else if (command.detail() instanceof Media local) {
      fields.add(stream("local", local));
    } else if (command.detail() instanceof Statistics figures) {
      figures.packetsSent().ifPresent(n -> fields.add(Field.of("packetsSent", n)));
      figures.packetsReceived().ifPresent(n -> fields.add(Field.of("packetsReceived", n)));
      figures.packetsLost().ifPresent(n -> fields.add(Field.of("packetsLost", n)));
      figures.jitterMillis().ifPresent(n -> fields.add(Field.of("jitterMs", n)));
    } else if (command.detail() instanceof String reason) {
      fields.add(Field.of("reason", reason));
    }
    return new Description(label, fields, null, false, false);
  }

  private static void settings(MediaSettings settings, List<Field> fields) {
    fields.add(Field.of("direction", settings.direction().name().toLowerCase(Locale.ROOT)));
    fields.add(Field.of("codecs", settings.t38() ? "T.38" : names(settings.codecs())));
    fields.add(Field.of("echoCancel", settings.echoCancel() ? "yes" : "no"));
    if (settings.remote() != null) {
      fields.add(stream("remote", settings.remote()));
    }
    if (settings.signal() != null) {
      fields.add(Field.of("signal", settings.signal()));
    }
    if (settings.digits()) {
      fields.add(Field.of("digits", "wanted"));
    }
  }

  private static Field stream(String name, Media stream) {
    List<Field> parts =
        List.of(
            Field.of("address", stream.address()),
            Field.of("port", stream.port()),
            Field.of("codecs", names(stream.codecs())));
    return new Field(name, stream.type(), parts);
  }

  private static String names(List<Codec> codecs) {
    return codecs.stream().map(Codec::name).collect(Collectors.joining(", "));
  }

  /** Adds the fields, and returns the label. */
  private String mgcp(byte[] octets, List<Field> fields) {
    String[] parts = new String(octets, ISO_8859_1).strip().split("\r?\n\r?\n", 2);
    String[] lines = parts[0].split("\r?\n", -1);
    boolean response = lines[0].matches("[0-9].*");
    List<String> names =
        response
            ? List.of("code", "transaction", "comment")
            : List.of("verb", "transaction", "endpoint", "version");
    String[] words = lines[0].split("[ \t]+", names.size());
    for (int i = 0; i < words.length; i++) {
      fields.add(Field.of(names.get(i), words[i]));
    }
    String label = words[0];
    for (int i = 1; i < lines.length; i++) {
      String[] parameter = lines[i].split(":", 2);
      String code = parameter[0].strip().toUpperCase(Locale.ROOT);
      String value = parameter.length == 2 ? parameter[1].strip() : "";
      if (masked
          && (MGCP_KEYS.matcher(lines[i]).find() || MGCP_PLAYED_KEY.matcher(lines[i]).find())) {
        value = Field.HIDDEN;
      }
      String meaning = MGCP_PARAMETERS.get(code);
      fields.add(Field.of(meaning == null ? code : code + " (" + meaning + ")", value));
      label += code.equals("M") && !response ? " " + value : "";
    }
    if (parts.length == 2) {
      fields.add(SdpFields.of("SDP", parts[1], masked));
    }
    return label;
  }

  private String h248(byte[] octets, List<Field> fields) {
    H248Message message = H248Parser.parse(octets);
    fields.add(Field.of("version", message.version()));
    fields.add(Field.of("sender", message.sender()));
    message.parts().forEach(part -> fields.add(item(part)));
    return message.parts().stream().map(MediaFields::label).collect(Collectors.joining("; "));
  }

  private static String label(Item part) {
    if (!part.is(Token.TRANSACTION)) {
      return name(part) + part.find(Token.ERROR).map(e -> " error " + e.value()).orElse("");
    }
    List<String> commands =
        part.items().stream()
            .flatMap(action -> action.items().stream())
            .map(MediaFields::name)
            .distinct()
            .toList();
    // An audit before other commands only guards them, and says nothing of what is asked.
    boolean guarded = commands.size() > 1 && Token.AUDIT_VALUE.matches(commands.get(0));
    return String.join(", ", commands.subList(guarded ? 1 : 0, commands.size()));
  }

  private Field item(Item item) {
    if (masked && item.is(Token.OBSERVED_EVENTS) && item.items().stream().anyMatch(this::isKey)) {
      return Field.of(name(item), Field.HIDDEN);
    }
    if (masked && H248_PLAYED_KEY.matcher(item.name() + " " + item.value()).find()) {
      return Field.of("key", Field.HIDDEN);
    }
    return item.octets() != null
        ? SdpFields.of(name(item), item.octets(), masked)
        : new Field(name(item), item.value(), item.items().stream().map(this::item).toList());
  }

  private boolean isKey(Item event) {
    return H248_KEY.matcher(event.name()).find();
  }

  /** The long form of a token. */
  private static String name(Item item) {
    return Arrays.stream(Token.values())
        .filter(item::is)
        .findFirst()
        .map(Token::text)
        .orElse(item.name());
  }
}
