package org.isupgw.call.maintenance;

import java.util.Locale;

/** What an operator can do to circuits. */
public enum CircuitAction {
  BLOCK,
  UNBLOCK,
  RESET,
  CONTINUITY,
  RELEASE;

  /** Whether it outlasts the process. */
  public boolean isStored() {
    return this == BLOCK || this == UNBLOCK;
  }

  /** The name in the API. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
