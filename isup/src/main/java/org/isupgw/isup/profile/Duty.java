package org.isupgw.isup.profile;

/** What only some kinds of exchange do. {@link Transit#DUTIES} says which, for each profile. */
public enum Duty {
  /** Runs T9. */
  AWAITS_ANSWER,
  /** Runs T6. */
  CONTROLS_NETWORK_SUSPENSION,
  /** Runs {@link IsupTimer#CLEARBACK} in place of T6. */
  BACKS_UP_NETWORK_SUSPENSION,
  /** Runs T2. */
  CONTROLS_USER_SUSPENSION,
  /** Sends an ACM of its own at T10 and T11. */
  COMPLETES_ADDRESS,
  /** Connects the forward direction only at the answer. */
  WITHHOLDS_FORWARD_PATH,
  /** Tells the caller in band why the far end has refused the call. */
  ANNOUNCES_FAILURE,
  /** Is of type A: it heeds every compatibility instruction, and applies Q.767 Table 9. */
  INTERPRETS
}
