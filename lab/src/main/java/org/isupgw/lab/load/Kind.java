package org.isupgw.lab.load;

/** How urgent a call is. */
public enum Kind {
  ORDINARY,
  /** Category 11, or Resource-Priority ets.0. */
  PRIORITY,
  /** To 112. */
  EMERGENCY
}
