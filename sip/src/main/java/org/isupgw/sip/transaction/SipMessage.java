package org.isupgw.sip.transaction;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.Objects;
import java.util.stream.Stream;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.wire.Flow;

/** A request or response that has the headers every SIP message needs (RFC 3261 8.1.1). */
public final class SipMessage {
  /** The weight of a long but real INVITE. */
  private static final int ORDINARY = 16 << 10;

  final SIPMessage core;

  /** About how many octets of the heap it takes. */
  final int weight;

  private final SipContent content;
  private final Flow flow;

  SipMessage(SIPMessage core, SipContent content, Flow flow, int weight) {
    this.weight = weight;
    this.core = core;
    this.content = content;
    this.flow = flow;
  }

  /** What it weighs beyond the ordinary, and its dialog may go on holding. */
  public int excess() {
    return Math.max(0, weight - ORDINARY);
  }

  public boolean isRequest() {
    return core instanceof SIPRequest;
  }

  /** The method of the request, or of the request answered. */
  public String method() {
    return core.getCSeq().getMethod();
  }

  /** Of a request. */
  public String requestUri() {
    return ((SIPRequest) core).getRequestURI().toString();
  }

  /** Of a response. */
  public SipStatus status() {
    return new SipStatus(((SIPResponse) core).getStatusCode());
  }

  public String callId() {
    return core.getCallId().getCallId();
  }

  public long sequence() {
    return core.getCSeq().getSeqNumber();
  }

  /** Empty if there is none. */
  public String fromTag() {
    return Objects.requireNonNullElse(core.getFromTag(), "");
  }

  /** Empty if there is none. */
  public String toTag() {
    return Objects.requireNonNullElse(core.getToTag(), "");
  }

  /** That of the top Via. Empty if there is none. */
  public String branch() {
    return Objects.requireNonNullElse(core.getTopmostVia().getBranch(), "");
  }

  /** The port on which the sender of a request says it listens. */
  public int viaPort() {
    int port = core.getTopmostVia().getPort();
    return port > 0 && port <= 0xFFFF ? port : flow.transport().defaultPort();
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
}
