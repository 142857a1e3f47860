package org.isupgw.sip.transaction;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sip.wire.Flow;

/**
 * A SIP message as plain data, from which a later process takes its transaction up.
 *
 * @param flow on which it came or left
 * @param text one character for each octet
 */
public record SavedMessage(Flow flow, String text) {
  /** What a response copies (RFC 3261 8.2.6.2), and what a dialog is made of (12.1.1). */
  private static final List<String> HEAD =
      List.of("Via", "From", "To", "Call-ID", "CSeq", "Contact", "Record-Route");

  static SavedMessage of(Flow flow, byte[] octets) {
    return new SavedMessage(flow, new String(octets, ISO_8859_1));
  }

  /** A whole request. */
  public static SavedMessage of(SipMessage request) {
    SipHeaders headers = request.headers().without("Content-Length");
    return of(request, new SipContent(headers, request.content().body()));
  }

  /** As much of a request as it takes to refuse it, or to end its dialog. */
  public static SavedMessage headOf(SipMessage request) {
    List<SipHeaders.Field> fields =
        request.headers().fields().stream()
            .filter(field -> HEAD.stream().anyMatch(field.name()::equalsIgnoreCase))
            .toList();
    return of(request, SipContent.of(new SipHeaders(fields)));
  }

  private static SavedMessage of(SipMessage request, SipContent content) {
    return of(request.flow(), SipWriter.request(request.method(), request.requestUri(), content));
  }

  /** The same message on another flow. */
  public SavedMessage on(Flow other) {
    return new SavedMessage(other, text);
  }

  /** Empty if the text is damaged. */
  public Optional<SipMessage> parse() {
    return Optional.ofNullable(SipScanner.scan(octets(), flow).message());
  }

  byte[] octets() {
    return text.getBytes(ISO_8859_1);
  }
}
