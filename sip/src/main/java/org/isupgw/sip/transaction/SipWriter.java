package org.isupgw.sip.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.message.SIPResponse;
import java.util.Arrays;
import java.util.List;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;

/**
 * Writes SIP messages, leaving every octet of a body as it is. No text can add a line: a {@link
 * SipHeaders.Field} holds no CR or LF, and all else is checked here.
 */
public final class SipWriter {
  private static final List<String> COPIED = List.of("From", "To", "Call-ID", "CSeq");

  private SipWriter() {}

  static byte[] request(String method, String uri, SipContent content) {
    StringBuilder head = new StringBuilder(768);
    head.append(oneLine(method)).append(' ').append(oneLine(uri)).append(" SIP/2.0\r\n");
    return finish(head, content);
  }

  /** The ACK of a failure response (RFC 3261 17.1.1.3). */
  static byte[] ack(SipMessage request, SipMessage failure) {
    SipHeaders headers =
        request
            .headersNamed("Via", "Max-Forwards", "Route", "From", "Call-ID")
            .with("To", failure.headers().first("To").orElseThrow())
            .with("CSeq", request.sequence() + " ACK");
    return request("ACK", request.requestUri(), SipContent.of(headers));
  }

  /**
   * A response with the headers that RFC 3261 8.2.6 copies from the request, as far as it has them.
   *
   * @param tag for the To header, unless that has one or this is empty
   */
  public static byte[] response(
      SipMessage request, SipStatus status, String tag, SipContent content) {
    StringBuilder head = new StringBuilder(768);
    head.append("SIP/2.0 ").append(status.code()).append(' ');
    head.append(phrase(status.code())).append("\r\n");
    copyVias(request, head);
    for (String name : COPIED) {
      String value = request.headers().first(name).orElse("");
      if (!value.isEmpty()) {
        boolean untagged = name.equals("To") && request.toTag().isEmpty() && !tag.isEmpty();
        line(head, name, untagged ? value + ";tag=" + oneLine(tag) : value);
      }
    }
    if (status.equals(SipStatus.TRYING)) {
      request.headers().first("Timestamp").ifPresent(time -> line(head, "Timestamp", time));
    }
    return finish(head, content);
  }

  /** The usual reason phrase. JAIN-SIP lacks that of RFC 3312 8. */
  public static String phrase(int code) {
    return code == SipStatus.PRECONDITION_FAILURE.code()
        ? "Precondition Failure"
        : SIPResponse.getReasonPhrase(code);
  }

  /** All but the top value go back as they came. */
  private static void copyVias(SipMessage request, StringBuilder head) {
    String top = request.via.text();
    boolean stamped = false;
    for (SipHeaders.Field field : request.headers().fields()) {
      String value = field.value();
      if (!field.name().equalsIgnoreCase("Via") || value.isEmpty()) {
        continue;
      }
      if (stamped) {
        line(head, "Via", value);
      } else if (value.contains(top)) {
        stamped = true;
        String lower = value.substring(value.indexOf(top) + top.length());
        line(head, "Via", request.via.stamped(request.flow()) + lower);
      }
    }
  }

  private static byte[] finish(StringBuilder head, SipContent content) {
    for (SipHeaders.Field field : content.headers().fields()) {
      line(head, field.name(), field.value());
    }
    byte[] body = content.body();
    head.append("Content-Length: ").append(body.length).append("\r\n\r\n");
    byte[] start = head.toString().getBytes(UTF_8);
    byte[] whole = Arrays.copyOf(start, start.length + body.length);
    System.arraycopy(body, 0, whole, start.length, body.length);
    return whole;
  }

  private static void line(StringBuilder head, String name, String value) {
    head.append(name).append(": ").append(value).append("\r\n");
  }

  private static String oneLine(String text) {
    if (SipHeaders.breaksLine(text)) {
      throw new IllegalArgumentException("a method, URI or tag holds a line break");
    }
    return text;
  }
}
