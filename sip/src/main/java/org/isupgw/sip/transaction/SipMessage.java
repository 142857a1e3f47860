package org.isupgw.sip.transaction;

import java.util.stream.Stream;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.wire.Flow;

/**
 * A request or response. Unless its {@link Scan} has a fault, it has the headers that every SIP
 * message needs (RFC 3261 8.1.1).
 */
public final class SipMessage {
  /** The weight of a long but real INVITE. */
  private static final int ORDINARY = 16 << 10;

  private static final long MAX_SEQUENCE = 0xFFFF_FFFFL;

  /** About how many octets of the heap it takes. */
  final int weight;

  final TopVia via;

  /** The method in CSeq. */
  final String sequenceMethod;

  private final String requestMethod;
  private final String requestUri;
  private final int status;
  private final SipContent content;
  private final Flow flow;
  private final String callId;
  private final String fromTag;
  private final String toTag;
  private final long sequence;

  /** The method and the URI are empty in a response. */
  SipMessage(String method, String uri, int status, SipContent content, Flow flow, int weight) {
    requestMethod = method;
    requestUri = uri;
    this.status = status;
    this.content = content;
    this.flow = flow;
    this.weight = weight;
    SipHeaders headers = content.headers();
    via = topVia(headers);
    callId = headers.first("Call-ID").orElse("");
    fromTag = tag(headers, "From");
    toTag = tag(headers, "To");
    String cseq = headers.first("CSeq").orElse("");
    int digits = 0;
    long number = 0;
    for (; digits < cseq.length() && isDigit(cseq.charAt(digits)); digits++) {
      number = Math.min(10 * number + cseq.charAt(digits) - '0', MAX_SEQUENCE + 1);
    }
    sequence = digits > 0 && number <= MAX_SEQUENCE ? number : -1;
    sequenceMethod = cseq.substring(digits).trim();
  }

  /** A request of ours, whose content holds all its headers. */
  static SipMessage request(String method, String uri, SipContent content, Flow flow) {
    return new SipMessage(method, uri, 0, content, flow, 0);
  }

  /** What it weighs beyond the ordinary, and its dialog may go on holding. */
  public int excess() {
    return Math.max(0, weight - ORDINARY);
  }

  public boolean isRequest() {
    return !requestMethod.isEmpty();
  }

  /** Whether it is a request of that method. */
  public boolean is(String method) {
    return requestMethod.equals(method);
  }

  /** The method of the request, or of the request answered. */
  public String method() {
    return isRequest() ? requestMethod : sequenceMethod;
  }

  /** Of a request, as it was written. */
  public String requestUri() {
    return requestUri;
  }

  /** Of a response. */
  public SipStatus status() {
    return new SipStatus(status);
  }

  public String callId() {
    return callId;
  }

  public long sequence() {
    return sequence;
  }

  /** Empty if there is none. */
  public String fromTag() {
    return fromTag;
  }

  /** Empty if there is none. */
  public String toTag() {
    return toTag;
  }

  /** Of the top Via. Empty if there is none. */
  public String branch() {
    return via.branch();
  }

  /** Whether the top Via has this host and port, in whatever spelling (RFC 3261 18.1.2). */
  public boolean isSentBy(String hostPort) {
    String host = via.host().contains(":") ? "[" + via.host() + "]" : via.host();
    return hostPort.equalsIgnoreCase(host + ":" + viaPort());
  }

  /** The port on which the sender of a request says it listens. */
  public int viaPort() {
    if (!via.isReadable()) {
      return flow.remote().getPort();
    }
    return via.port() > 0 ? via.port() : flow.transport().defaultPort();
  }

  /**
   * The way back from a request (RFC 3261 18.2.2, RFC 3581). It never leads to another host than
   * the request came from.
   */
  public Flow responseFlow() {
    return via.symmetric() && !flow.transport().isReliable() ? flow : flow.toPort(viaPort());
  }

  /** All headers, as they were written, and the body. */
  public SipContent content() {
    return content;
  }

  public SipHeaders headers() {
    return content.headers();
  }

  /** The headers of these names, in the order of the names. */
  SipHeaders headersNamed(String... names) {
    return Stream.of(names).map(headers()::only).reduce(SipHeaders.NONE, SipHeaders::with);
  }

  public Flow flow() {
    return flow;
  }

  Label label(boolean served) {
    return new Label(served, callId, fromTag, toTag, sequence);
  }

  private static TopVia topVia(SipHeaders headers) {
    for (SipHeaders.Field field : headers.fields()) {
      TopVia top = field.name().equalsIgnoreCase("Via") ? TopVia.of(field.value()) : null;
      if (top != null) {
        return top;
      }
    }
    return TopVia.NONE;
  }

  private static String tag(SipHeaders headers, String name) {
    String address = headers.first(name).orElse("");
    boolean bare = address.indexOf(';') < 0 || address.indexOf('>') == address.length() - 1;
    return bare ? "" : HeaderValue.parse(address).parameters().getOrDefault("tag", "");
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
