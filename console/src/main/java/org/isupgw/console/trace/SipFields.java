package org.isupgw.console.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.call.trace.Entry;
import org.isupgw.call.trace.Redaction;
import org.isupgw.isup.Dialect;
import org.isupgw.mapping.sip.Multipart;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sip.transaction.SipWriter;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Describes SIP messages with their bodies.
 *
 * @param masked whether to hide all but what is known to hold no number
 * @param dialect of enclosed ISUP
 */
record SipFields(boolean masked, Dialect dialect) {
  private static final Pattern START =
      Pattern.compile("(?i)SIP/2\\.0 ([1-6][0-9]{2}) ?(.*)|([A-Z]{1,20}) (\\S+) SIP/2\\.0");
  private static final Pattern METHOD = Pattern.compile("[0-9]+\\s+([A-Za-z]{1,20})");
  private static final Pattern Q850 = Pattern.compile("(?i)Q\\.850\\s*;\\s*cause=[0-9]{1,3}\\b");
  private static final Pattern HEADER_NAME = Pattern.compile("[A-Za-z-]{1,40}");

  /**
   * As a header, as a parameter of Diversion or Remote-Party-ID, escaped in History-Info, or in the
   * octets of a location number.
   */
  private static final Pattern PRIVACY =
      Pattern.compile(
          "(?i)privacy\\s*+(?::|=|%3D)\\s*+\"?+(?!(?:none|off)\\s*+(?:[\">]|$))|anonymous"
              + "|gstn-location\\s*+=\\s*+\"?+(?:3f..)?[0-9a-f]{3}[4-7c-f]");

  private static final Set<String> IMPERSONAL =
      Set.of(
          "accept",
          "allow",
          "content-disposition",
          "content-length",
          "cseq",
          "max-forwards",
          "mime-version",
          "min-se",
          "p-early-media",
          "privacy",
          "rack",
          "require",
          "rseq",
          "session-expires",
          "supported",
          "unsupported");

  Description of(Entry.Sip entry) {
    byte[] octets = Redaction.withoutSecrets(entry.octets());
    String raw = masked ? null : printable(octets);
    int rest = new String(octets, ISO_8859_1).indexOf('\n') + 1;
    Matcher start = START.matcher(new String(octets, 0, rest, UTF_8).strip());
    List<Field> fields = new ArrayList<>(List.of(transport(entry)));
    if (!start.matches()) {
      return new Description("malformed SIP", fields, raw, false, true);
    }
    try {
      SipContent message = Multipart.parse(Arrays.copyOfRange(octets, rest, octets.length));
      return describe(start, message, fields, raw);
    } catch (Multipart.Malformed e) {
      fields.add(Field.of("fault", masked ? Field.HIDDEN : String.valueOf(e.getMessage())));
      String name = start.group(1) == null ? start.group(3) : start.group(1);
      return new Description(name + " (malformed)", fields, raw, false, true);
    }
  }

  private Description describe(
      Matcher start, SipContent message, List<Field> fields, @Nullable String raw)
      throws Multipart.Malformed {
    Matcher cseq = METHOD.matcher(message.headers().first("CSeq").orElse(""));
    String method = cseq.matches() ? cseq.group(1) : "?";
    String label;
    boolean releases;
    if (start.group(1) == null) {
      label = start.group(3);
      releases = label.equals("BYE") || label.equals("CANCEL");
      fields.add(Field.of("Method", label));
      fields.add(Field.of("Request-URI", masked ? Field.HIDDEN : start.group(4)));
    } else {
      int code = Integer.parseInt(start.group(1));
      String usual = code + " " + SipWriter.phrase(code);
      label = method.equals("INVITE") ? usual : usual + " (" + method + ")";
      releases = code >= 300 && method.equals("INVITE");
      fields.add(Field.of("Status", masked ? usual : code + " " + start.group(2)));
    }
    boolean withholds = PRIVACY.matcher(start.group()).find();
    for (SipHeaders.Field header : message.headers().fields()) {
      fields.add(header(header));
      withholds |= PRIVACY.matcher(header.name() + ":" + header.value()).find();
    }
    List<String> bodies = new ArrayList<>();
    for (SipContent part : Multipart.split(message)) {
      Description body = body(part);
      bodies.add(body.label());
      fields.addAll(body.fields());
      withholds |= body.withholds();
    }
    String carrying = bodies.isEmpty() ? "" : " [" + String.join(", ", bodies) + "]";
    return new Description(label + carrying, fields, raw, releases, withholds);
  }

  private Field header(SipHeaders.Field header) {
    String name = header.name().toLowerCase(Locale.ROOT);
    if (!masked || IMPERSONAL.contains(name)) {
      return Field.of(header.name(), header.value());
    }
    Matcher cause = Q850.matcher(header.value());
    return Field.of(
        HEADER_NAME.matcher(name).matches() ? header.name() : Field.HIDDEN,
        name.equals("reason") && cause.find() ? cause.group() : Field.HIDDEN);
  }

  private Description body(SipContent part) {
    String type = Multipart.mediaType(part);
    if (type.equals("application/isup")) {
      Description isup = new IsupFields(masked).enclosed(part.body(), dialect);
      Field field = new Field("ISUP", isup.label(), isup.fields());
      return new Description(isup.label(), List.of(field), null, false, isup.withholds());
    }
    if (type.equals("application/sdp")) {
      Field sdp = SdpFields.of("SDP", new String(part.body(), UTF_8), masked);
      return new Description("SDP", List.of(sdp), null, false, false);
    }
    Field other = Field.of("Body", masked ? Field.HIDDEN : printable(part.body()));
    return new Description("body", List.of(other), null, false, true);
  }

  private static Field transport(Entry.Sip entry) {
    Flow flow = entry.flow();
    String own = NetUtil.toSocketAddressString(flow.local());
    String far = NetUtil.toSocketAddressString(flow.remote());
    String way = entry.sent() ? own + " to " + far : far + " to " + own;
    return Field.of("Transport", flow.transport() + " from " + way);
  }

  /** Text, with every other octet as in \x0c. */
  static String printable(byte[] octets) {
    StringBuilder text = new StringBuilder(octets.length);
    for (byte octet : octets) {
      if ((octet >= ' ' && octet < 0x7F) || octet == '\r' || octet == '\n' || octet == '\t') {
        text.append((char) octet);
      } else {
        text.append("\\x").append(HexFormat.of().toHexDigits(octet));
      }
    }
    return text.toString();
  }
}
