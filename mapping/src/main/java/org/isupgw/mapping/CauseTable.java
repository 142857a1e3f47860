package org.isupgw.mapping;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.SipStatus;

/** The rows that map Q.850 causes to SIP failure responses, and back. */
public record CauseTable(Map<CauseValue, SipStatus> toSip, Map<SipStatus, CauseValue> toIsup) {
  /** RFC 3398 7.2.4.1, as a status and then its causes. It gives 16 and 44 none; see the docs. */
  private static final int[][] STATUS_FOR_CAUSES = {
    {403, 21, 55, 57, 87},
    {404, 1, 2, 3, 26},
    {408, 18},
    {410, 22, 23},
    {480, 16, 19, 20, 31},
    {484, 28},
    {486, 17},
    {488, 65, 70},
    {500, 111, 127},
    {501, 29, 79},
    {502, 27},
    {503, 34, 38, 41, 42, 44, 47, 58, 88},
    {504, 102},
  };

  /** RFC 3398 8.2.6.1, as a cause and then its statuses. The RFC misprints 505 as a second 504. */
  private static final int[][] CAUSE_FOR_STATUSES = {
    {1, 404, 485, 604},
    {17, 486, 600},
    {18, 480},
    {21, 401, 402, 403, 407, 603},
    {22, 410},
    {25, 482, 483},
    {28, 484},
    {38, 502},
    {41, 400, 481, 500, 503},
    {63, 405},
    {79, 406, 415, 501},
    {102, 408, 504},
    {127, 413, 414, 416, 420, 421, 423, 505, 513},
  };

  public static final CauseTable RFC_3398 = standard();

  public CauseTable {
    toSip = Map.copyOf(toSip);
    toIsup = Map.copyOf(toIsup);
  }

  public Optional<SipStatus> status(CauseValue cause) {
    return Optional.ofNullable(toSip.get(cause));
  }

  public Optional<CauseValue> cause(SipStatus status) {
    return Optional.ofNullable(toIsup.get(status));
  }

  private static CauseTable standard() {
    Map<CauseValue, SipStatus> toSip = new HashMap<>();
    Map<SipStatus, CauseValue> toIsup = new HashMap<>();
    for (int[] row : STATUS_FOR_CAUSES) {
      for (int i = 1; i < row.length; i++) {
        toSip.put(new CauseValue(row[i]), new SipStatus(row[0]));
      }
    }
    for (int[] row : CAUSE_FOR_STATUSES) {
      for (int i = 1; i < row.length; i++) {
        toIsup.put(new SipStatus(row[i]), new CauseValue(row[0]));
      }
    }
    return new CauseTable(toSip, toIsup);
  }
}
