package org.isupgw.lab.phone;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.SdpException;

/**
 * A SIP request or response as it is written, one character to an octet. Nothing is checked when
 * one is built, so a test can send what it likes.
 *
 * @param lines the header lines in order, each as "Name: value"
 */
public record SipMessage(String startLine, List<String> lines, byte[] body) {
  private static final String CRLF = "\r\n";
  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final Pattern FOLD = Pattern.compile("\r\n[ \t]+");
  private static final Pattern LINE_END = Pattern.compile(CRLF);
  private static final Pattern START =
      Pattern.compile("SIP/2\\.0 [1-6]\\d\\d .*|[A-Z]+ \\S+ SIP/2\\.0", Pattern.DOTALL);

  /** RFC 3261 7.3.3. */
  private static final Map<String, String> COMPACT =
      Map.of(
          "i", "call-id",
          "m", "contact",
          "l", "content-length",
          "c", "content-type",
          "f", "from",
          "k", "supported",
          "t", "to",
          "v", "via");

  public SipMessage {
    lines = List.copyOf(lines);
  }

  static SipMessage starting(String startLine) {
    return new SipMessage(startLine, List.of(), new byte[0]);
  }

  /** Empty unless the octets have a start line and an empty line after the headers. */
  public static Optional<SipMessage> parse(byte[] octets) {
    String text = new String(octets, ISO_8859_1);
    int end = text.indexOf(CRLF + CRLF);
    if (end < 0) {
      return Optional.empty();
    }
    List<String> head =
        List.of(LINE_END.split(FOLD.matcher(text.substring(0, end)).replaceAll(" "), -1));
    if (!START.matcher(head.get(0)).matches()) {
      return Optional.empty();
    }
    byte[] body = Arrays.copyOfRange(octets, end + 4, octets.length);
    return Optional.of(new SipMessage(head.get(0), head.subList(1, head.size()), body));
  }

  public boolean isRequest() {
    return !startLine.startsWith("SIP/");
  }

  /** The status code, or 0 for a request. */
  public int status() {
    return isRequest() ? 0 : Integer.parseInt(word(startLine, 1));
  }

  /** The method of a request, or of the request that a response answers. */
  public String method() {
    return isRequest() ? word(startLine, 0) : word(header("CSeq"), 1);
  }

  public String requestUri() {
    return word(startLine, 1);
  }

  public String callId() {
    return header("Call-ID");
  }

  /** The first value of a header, or "" if there is none. */
  public String header(String name) {
    for (String line : lines) {
      if (isHeader(line, name)) {
        return line.substring(line.indexOf(':') + 1).strip();
      }
    }
    return "";
  }

  /** The value of each line of a header. */
  public List<String> headers(String name) {
    return lines.stream()
        .filter(line -> isHeader(line, name))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .toList();
  }

  /** The audio stream of an SDP body. */
  public Media audio() {
    try {
      return Sdp.parse(new String(body, ISO_8859_1))
          .audio()
          .orElseThrow(() -> new UnmetExpectation("no audio stream in\n" + this));
    } catch (SdpException e) {
      throw new UnmetExpectation("no usable SDP (" + e.getMessage() + ") in\n" + this);
    }
  }

  /** With this as the header's only value. */
  public SipMessage with(String name, String value) {
    return without(name).plus(name, value);
  }

  /** With one more header line. */
  public SipMessage plus(String name, String value) {
    List<String> more = new ArrayList<>(lines);
    more.add(name + ": " + value);
    return new SipMessage(startLine, more, body);
  }

  public SipMessage without(String name) {
    return new SipMessage(startLine, lines.stream().filter(l -> !isHeader(l, name)).toList(), body);
  }

  public SipMessage withStartLine(String line) {
    return new SipMessage(line, lines, body);
  }

  public SipMessage withBody(String contentType, byte[] octets) {
    return new SipMessage(startLine, lines, octets)
        .with("Content-Type", contentType)
        .without("Content-Length");
  }

  /** With an SDP body of this one stream. */
  public SipMessage withSdp(Media stream) {
    return withBody("application/sdp", Sdp.of(stream).text().getBytes(ISO_8859_1));
  }

  /** The message for the wire; Content-Length is added unless it has been set. */
  public byte[] octets() {
    SipMessage whole =
        headers("Content-Length").isEmpty() ? plus("Content-Length", "" + body.length) : this;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    String head = startLine + CRLF + String.join(CRLF, whole.lines) + CRLF + CRLF;
    out.writeBytes(head.getBytes(ISO_8859_1));
    out.writeBytes(body);
    return out.toByteArray();
  }

  /** A few words for a ladder: "INVITE +4930123456", "180 Ringing". */
  public String label() {
    if (!isRequest()) {
      return startLine.substring(startLine.indexOf(' ') + 1);
    }
    String user = requestUri().replaceFirst("^\\w+:([^@;]*).*", "$1");
    return method().equals("INVITE") ? "INVITE " + user : method();
  }

  @Override
  public String toString() {
    return new String(octets(), ISO_8859_1);
  }

  /** With every line of the named headers of another message. */
  SipMessage copying(SipMessage source, String... names) {
    SipMessage result = this;
    for (String name : names) {
      for (String value : source.headers(name)) {
        result = result.plus(name, value);
      }
    }
    return result;
  }

  String sequenceNumber() {
    return word(header("CSeq"), 0);
  }

  private static boolean isHeader(String line, String name) {
    int colon = line.indexOf(':');
    if (colon > 1 && name.length() > 1 && line.charAt(0) > ' ' && line.charAt(colon - 1) > ' ') {
      return colon == name.length() && line.regionMatches(true, 0, name, 0, colon);
    }
    return colon > 0 && fullName(line.substring(0, colon)).equals(fullName(name));
  }

  private static String fullName(String name) {
    String lower = name.strip().toLowerCase(Locale.ROOT);
    return COMPACT.getOrDefault(lower, lower);
  }

  private static String word(String text, int index) {
    String[] words = SPACE.split(text, -1);
    return index < words.length ? words[index] : "";
  }
}
