package org.isupgw.mapping.trunk;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Octets;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sdp.Sdp;
import org.jspecify.annotations.Nullable;

/** A SIP message cannot be interworked. The exception's message is a plain sentence on why. */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  private final transient SipStatus status;
  private final transient CauseValue causeValue;
  private final transient SipHeaders headers;
  private transient Octets diagnostics = Octets.EMPTY;
  private transient @Nullable Sdp description;

  public Refusal(SipStatus status, CauseValue causeValue, String reason) {
    this(status, causeValue, reason, SipHeaders.NONE);
  }

  public Refusal(SipStatus status, CauseValue causeValue, String reason, SipHeaders headers) {
    super(reason, null, false, false);
    this.status = status;
    this.causeValue = causeValue;
    this.headers = headers;
  }

  /** The response, if the message was a request. */
  public SipStatus status() {
    return status;
  }

  public CauseValue causeValue() {
    return causeValue;
  }

  /** Those of the cause, for a REL. */
  public Octets diagnostics() {
    return diagnostics;
  }

  public Refusal withDiagnostics(Octets octets) {
    Refusal refusal = new Refusal(status, causeValue, reason(), headers);
    refusal.diagnostics = octets;
    return refusal;
  }

  public Refusal describedBy(Sdp sdp) {
    Refusal refusal = withDiagnostics(diagnostics);
    refusal.description = sdp;
    return refusal;
  }

  /** For the body of the response, if it is to have one. */
  public @Nullable Sdp description() {
    return description;
  }

  /** Those that the response must have. */
  public SipHeaders headers() {
    return headers;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
