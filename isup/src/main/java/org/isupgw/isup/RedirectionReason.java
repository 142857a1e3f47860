package org.isupgw.isup;

/** Why a call was diverted: 4 bits. */
public record RedirectionReason(int value) {
  private static final Meanings MEANINGS = new Meanings();

  public static final RedirectionReason UNKNOWN = named(0, "unknown");
  public static final RedirectionReason USER_BUSY = named(1, "user busy");
  public static final RedirectionReason NO_REPLY = named(2, "no reply");
  public static final RedirectionReason UNCONDITIONAL = named(3, "unconditional");
  public static final RedirectionReason DEFLECTION_DURING_ALERTING =
      named(4, "deflection during alerting");
  public static final RedirectionReason DEFLECTION_IMMEDIATE = named(5, "deflection immediate");
  public static final RedirectionReason MOBILE_NOT_REACHABLE = named(6, "mobile not reachable");

  public RedirectionReason {
    Check.range("a redirection reason", value, 0x0F);
  }

  private static RedirectionReason named(int value, String meaning) {
    return new RedirectionReason(MEANINGS.name(value, meaning));
  }

  @Override
  public String toString() {
    return MEANINGS.apply(value);
  }
}
