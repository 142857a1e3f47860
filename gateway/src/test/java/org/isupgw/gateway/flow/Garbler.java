package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.RawParameter;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Sdp;

/** Makes messages that are whole enough to be acted on, with content that is long or odd. */
final class Garbler {
  private static final List<String> HEADERS =
      List.of(
          "History-Info: <$U>;index=1, <$U;cause=486?Privacy=history>;index=1.1;mp=1",
          "History-Info: <$U?Reason=SIP%3Bcause%3D302>;index=$N, <$U;cause=$N>;mp=$N",
          "Diversion: <$U>;reason=user-busy;counter=$N;privacy=$T",
          "P-Asserted-Identity: \"$T\" <$U>",
          "Privacy: id;$T",
          "User-to-User: $H;encoding=hex",
          "Reason: Q.850;cause=$N;location=$T;text=\"$T\"",
          "Contact: <$U>;q=$N",
          "Record-Route: <$U;lr>",
          "Session-Expires: $N;refresher=uas",
          "Min-SE: $N",
          "Supported: timer, 100rel, $T",
          "Require: 100rel",
          "Require: $T",
          "RSeq: $N",
          "RAck: $N $N INVITE",
          "Max-Forwards: $N",
          "Retry-After: $N",
          "Warning: 305 $T",
          "P-Early-Media: $T",
          "Resource-Priority: q735.$N, ets.0",
          "Alert-Info: <urn:alert:service:call-waiting>$T",
          "Call-Info: <$U>;purpose=call-completion;m=$T",
          "WWW-Authenticate: Digest realm=\"$T\", nonce=\"$T\", qop=auth, opaque=$T",
          "Proxy-Authenticate: Digest realm=$T, nonce=$T, algorithm=SHA-256-sess");
  private static final List<String> URI_PARAMETERS =
      List.of(
          ";isub=$T",
          ";isub=$H;isub-encoding=nsap",
          ";isub=$N;isub-encoding=nsap-bcd",
          ";npdi;rn=+49-D$N",
          ";rn=$N;rn-context=$T",
          ";cic=+49$N",
          ";cpc=$T",
          ";phone-context=+$N",
          ";target=$N;cause=302");
  private static final List<String> HOSTS =
      List.of("127.0.0.1", "127.0.0.2:5080", "127.0.0.3:5080", "127.0.0.2:$N", "[::1]", "$T");
  private static final List<String> ODD =
      List.of(
          "",
          "%0d%0a",
          "%",
          "%zz",
          "%00",
          "\r",
          "\t",
          " ",
          "\0",
          "\"",
          "\\",
          "<",
          ">",
          ";",
          ",",
          "=",
          "@",
          ":",
          "?",
          "[",
          "]",
          "#",
          "{",
          "\u00ff",
          "\u00c2\u0085",
          "-1",
          "payphone");
  private static final List<String> COUNTS =
      List.of("0", "1", "2", "16", "22", "44", "90", "127", "128", "65536", "999999999");
  private static final List<Integer> LENGTHS =
      List.of(0, 1, 1, 1, 2, 2, 3, 4, 6, 8, 13, 20, 31, 32, 129, 130, 251, 253, 255);
  private static final int POINTER_REACH = 250;

  private final Random random;

  Garbler(long seed) {
    random = new Random(seed);
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  boolean oneIn(int times) {
    return random.nextInt(times) == 0;
  }

  /** With some service headers, and perhaps a body that encloses that message. */
  SipMessage sip(SipMessage message, IsupMessage enclosed) {
    SipMessage result = withBody(message, enclosed);
    for (int i = random.nextInt(6); i > 0; i--) {
      String[] header = pick(HEADERS).split(": ", 2);
      String value = fill(header[1]);
      result =
          result.with(header[0], oneIn(12) ? (value + ", ").repeat(20) + value : damaged(value));
    }
    return result;
  }

  /** Mostly of a number that has a route. */
  String uri() {
    StringBuilder user = new StringBuilder(oneOf("+4930123", "+4930123$N", "+3612345", "$N", "$T"));
    while (oneIn(2)) {
      user.append(pick(URI_PARAMETERS));
    }
    return fill(oneIn(5) ? "tel:" + user : "sip:" + user + "@" + pick(HOSTS));
  }

  /** With odd content in a few of the parameters that its type may have, or in all of them. */
  IsupMessage isup(IsupMessage message) {
    MessageType type = message.type();
    List<RawParameter> parameters = new ArrayList<>(message.parameters());
    for (Parameter<?> needed : type.mandatory()) {
      if (!message.has(needed) || oneIn(6)) {
        parameters.removeIf(raw -> raw.code() == needed.code());
        int length =
            type.fixed().contains(needed) ? fixedLength(needed) : oneOf(pick(LENGTHS), 255);
        parameters.add(parameter(needed, length));
      }
    }
    if (parameters.stream().anyMatch(raw -> raw.octets().length() > POINTER_REACH)) {
      parameters.removeIf(
          raw -> type.mandatory().stream().noneMatch(needed -> needed.code() == raw.code()));
      IsupMessage bare = message.withParameters(parameters);
      boolean oneVariable = type.mandatory().size() == type.fixed().size() + 1;
      return oneVariable && type.hasOptionalPart() && oneIn(2) ? withOptionsFirst(bare) : bare;
    }
    int rarity = oneOf(1, 4, 12, 12);
    for (Parameter<?> option : type.optional()) {
      if (oneIn(rarity)) {
        parameters.removeIf(raw -> raw.code() == option.code());
        parameters.add(parameter(option, pick(LENGTHS)));
      }
    }
    return message.withParameters(parameters);
  }

  /** The only way to have options beside so long a parameter. No encoder can lay it out anew. */
  private static IsupMessage withOptionsFirst(IsupMessage bare) {
    List<RawParameter> all = bare.parameters();
    Octets last = all.get(all.size() - 1).octets();
    StringBuilder hex = new StringBuilder(Octets.of(bare.typeCode()).toString());
    all.subList(0, all.size() - 1).forEach(fixed -> hex.append(fixed.octets()));
    // Two pointers, then hop counter, congestion level and user-to-user information.
    hex.append("0c 01 3d0109 270101 200100 00").append(Octets.of(last.length())).append(last);
    return codecFor(bare).decodeBody(Octets.parse(hex.toString()).toByteArray()).orElseThrow();
  }

  private static IsupCodec codecFor(IsupMessage message) {
    return new IsupCodec(message.type().isIn(Dialect.ITU) ? Dialect.ITU : Dialect.GERMAN);
  }

  private static int fixedLength(Parameter<?> key) {
    return key.decode(Octets.of(0)).isPresent() ? 1 : 2;
  }

  private RawParameter parameter(Parameter<?> key, int length) {
    byte[] content = new byte[length];
    int kind = random.nextInt(4);
    for (int i = 0; i < length; i++) {
      int digits = random.nextInt(10) << 4 | random.nextInt(10);
      content[i] = (byte) (kind == 0 ? 0xFF : kind == 1 ? random.nextInt() : digits);
    }
    if (kind == 3 && length > 2) {
      // The first octets of a national number, a generic number, a cause or a subaddress.
      int head = oneOf(0x0310, 0x0317, 0x0603, 0x8096, 0x8490, 0x7100 | (length - 2));
      content[0] = (byte) (head >> 8);
      content[1] = (byte) head;
    }
    return new RawParameter(key.code(), Octets.copyOf(content));
  }

  private SipMessage withBody(SipMessage message, IsupMessage enclosed) {
    String isup = new String(codecFor(enclosed).encodeBody(isup(enclosed)), ISO_8859_1);
    String sdp = damaged(Sdp.of(FakePhone.AUDIO).text() + (oneIn(4) ? sdpLine() : ""));
    String both =
        "--b\r\nContent-Type: application/sdp\r\n\r\n%s\r\n--b\r\nContent-Type: application/isup\r\n\r\n%s\r\n--b--\r\n"
            .formatted(sdp, damaged(isup));
    return switch (random.nextInt(8)) {
      case 0 -> message;
      case 1 -> message.withBody("application/isup", isup.getBytes(ISO_8859_1));
      case 2, 3 -> message.withBody("application/sdp", sdp.getBytes(ISO_8859_1));
      default ->
          message.withBody(
              damaged("multipart/mixed;boundary=b"), damaged(both).getBytes(ISO_8859_1));
    };
  }

  private String sdpLine() {
    return fill(
            oneOf("a=ptime:$N", "a=rtpmap:8 $T/$N", "a=fmtp:8 $T", "m=$T $N $T $T", "a=sendonly"))
        + "\r\n";
  }

  /** $U is a URI, $N a number, $H octets in hex, and $T any text. */
  private String fill(String template) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < template.length(); i++) {
      if (template.charAt(i) != '$') {
        text.append(template.charAt(i));
        continue;
      }
      text.append(
          switch (template.charAt(++i)) {
            case 'U' -> uri();
            case 'N' -> oneIn(3) ? "7".repeat(pick(LENGTHS)) : pick(COUNTS);
            case 'H' -> "a5".repeat(pick(LENGTHS));
            default -> oneIn(2) ? "x".repeat(pick(LENGTHS)) : pick(ODD) + "a" + pick(ODD);
          });
    }
    return text.toString();
  }

  private String damaged(String text) {
    if (text.isEmpty() || !oneIn(8)) {
      return text;
    }
    int at = random.nextInt(text.length());
    return text.substring(0, at) + (oneIn(4) ? "" : pick(ODD) + text.substring(at + 1));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
