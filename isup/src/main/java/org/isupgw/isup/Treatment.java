package org.isupgw.isup;

/**
 * The treatment indicators, by which an IN service restricts supplementary services (ETR 164, 7.2).
 */
public final class Treatment {
  /** Whether the call may be diverted. */
  public enum Diversion {
    NO_INDICATION,
    ALLOWED,
    NOT_ALLOWED,
    SPARE
  }

  /** Whether the call may be offered to the called party. */
  public enum Offering {
    NO_INDICATION,
    NOT_ALLOWED,
    ALLOWED,
    SPARE
  }

  /** Whether a request for a conference or a three-party call is to be met. */
  public enum Conference {
    NO_INDICATION,
    ACCEPT,
    REJECT,
    SPARE
  }

  private Treatment() {}
}
