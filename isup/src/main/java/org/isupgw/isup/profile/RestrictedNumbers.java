package org.isupgw.isup.profile;

/**
 * Whether numbers whose presentation is restricted go to an exchange. Q.767 E.4.1.1.1 and E.8.2
 * leave that to the agreement between the two networks.
 */
public enum RestrictedNumbers {
  SEND,
  WITHHOLD,
  /** They are withheld, but for those of an emergency call. */
  EMERGENCY_ONLY;

  public static final Option<RestrictedNumbers> AGREED = Option.of("restrictedNumbers", SEND);
}
