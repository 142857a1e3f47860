package org.isupgw.config;

import java.util.Map;

/**
 * An operator's own rows between Q.850 causes and SIP statuses.
 *
 * @param source the keys or the file that they come from
 * @param toSip status by cause
 * @param toIsup cause by status
 */
public record CauseRows(String source, Map<Integer, Integer> toSip, Map<Integer, Integer> toIsup) {
  /** The key of the row for all that no other row names. */
  public static final int OTHER = 0;

  public CauseRows {
    toSip = Map.copyOf(toSip);
    toIsup = Map.copyOf(toIsup);
  }
}
