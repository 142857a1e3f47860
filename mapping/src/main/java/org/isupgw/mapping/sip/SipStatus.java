package org.isupgw.mapping.sip;

/** A SIP status code. */
public record SipStatus(int code) {
  public static final SipStatus TRYING = new SipStatus(100);
  public static final SipStatus RINGING = new SipStatus(180);
  public static final SipStatus FORWARDED = new SipStatus(181);
  public static final SipStatus SESSION_PROGRESS = new SipStatus(183);
  public static final SipStatus OK = new SipStatus(200);
  public static final SipStatus BAD_REQUEST = new SipStatus(400);
  public static final SipStatus FORBIDDEN = new SipStatus(403);
  public static final SipStatus NOT_FOUND = new SipStatus(404);
  public static final SipStatus METHOD_NOT_ALLOWED = new SipStatus(405);
  public static final SipStatus REQUEST_TIMEOUT = new SipStatus(408);
  public static final SipStatus UNSUPPORTED_MEDIA_TYPE = new SipStatus(415);
  public static final SipStatus UNSUPPORTED_URI_SCHEME = new SipStatus(416);
  public static final SipStatus BAD_EXTENSION = new SipStatus(420);
  public static final SipStatus EXTENSION_REQUIRED = new SipStatus(421);
  public static final SipStatus NO_SUCH_CALL = new SipStatus(481);
  public static final SipStatus LOOP_DETECTED = new SipStatus(482);
  public static final SipStatus TOO_MANY_HOPS = new SipStatus(483);
  public static final SipStatus ADDRESS_INCOMPLETE = new SipStatus(484);
  public static final SipStatus REQUEST_TERMINATED = new SipStatus(487);
  public static final SipStatus NOT_ACCEPTABLE_HERE = new SipStatus(488);
  public static final SipStatus REQUEST_PENDING = new SipStatus(491);
  public static final SipStatus SERVER_ERROR = new SipStatus(500);
  public static final SipStatus SERVICE_UNAVAILABLE = new SipStatus(503);
  public static final SipStatus PRECONDITION_FAILURE = new SipStatus(580);

  public SipStatus {
    if (code < 100 || code > 699) {
      throw new IllegalArgumentException("SIP status " + code + " is outside 100-699");
    }
  }

  public boolean isProvisional() {
    return code < 200;
  }

  public boolean isSuccess() {
    return code / 100 == 2;
  }

  @Override
  public String toString() {
    return Integer.toString(code);
  }
}
