package org.isupgw.mapping;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.SipStatus;
import org.jspecify.annotations.Nullable;

/** The rows that map Q.850 causes to SIP failure responses, and back. */
public final class CauseTable {
  private static final int OTHER = 0;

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
    {500, 111, 127, OTHER},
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
    {31, OTHER},
    {38, 502},
    {41, 400, 481, 500, 503},
    {63, 405},
    {79, 406, 415, 501},
    {102, 408, 504},
    {127, 413, 414, 416, 420, 421, 423, 505, 513},
  };

  static final CauseTable RFC_3398 = standard();

  private final Map<CauseValue, Mapped<SipStatus>> toSip = new HashMap<>();
  private final Map<SipStatus, Mapped<CauseValue>> toIsup = new HashMap<>();
  private @Nullable Mapped<SipStatus> statusOfOthers;
  private @Nullable Mapped<CauseValue> causeOfOthers;

  private CauseTable() {}

  /**
   * A table from its rows.
   *
   * @param name starts the rule of each row
   * @param other the key of the row for all that have none of their own
   */
  public static CauseTable of(
      String name, Map<Integer, Integer> toSip, Map<Integer, Integer> toIsup, int other) {
    CauseTable table = new CauseTable();
    toSip.forEach(
        (cause, status) -> {
          String from = cause == other ? "any other cause" : "cause " + cause;
          var row = new Mapped<>(new SipStatus(status), name + ": " + from + " to " + status);
          if (cause == other) {
            table.statusOfOthers = row;
          } else {
            table.toSip.put(new CauseValue(cause), row);
          }
        });
    toIsup.forEach(
        (status, cause) -> {
          String from = status == other ? "any other status" : status.toString();
          var row = new Mapped<>(new CauseValue(cause), name + ": " + from + " to cause " + cause);
          if (status == other) {
            table.causeOfOthers = row;
          } else {
            table.toIsup.put(new SipStatus(status), row);
          }
        });
    return table;
  }

  /** Whether it has a row for any other status. */
  public boolean takesEveryStatus() {
    return causeOfOthers != null;
  }

  Optional<Mapped<SipStatus>> status(CauseValue cause) {
    return Optional.ofNullable(toSip.get(cause));
  }

  Optional<Mapped<CauseValue>> cause(SipStatus status) {
    return Optional.ofNullable(toIsup.get(status));
  }

  Optional<Mapped<SipStatus>> statusOfOthers() {
    return Optional.ofNullable(statusOfOthers);
  }

  Optional<Mapped<CauseValue>> causeOfOthers() {
    return Optional.ofNullable(causeOfOthers);
  }

  private static CauseTable standard() {
    return of("RFC 3398", rows(STATUS_FOR_CAUSES), rows(CAUSE_FOR_STATUSES), OTHER);
  }

  private static Map<Integer, Integer> rows(int[][] grouped) {
    Map<Integer, Integer> rows = new HashMap<>();
    for (int[] group : grouped) {
      Arrays.stream(group).skip(1).forEach(key -> rows.put(key, group[0]));
    }
    return rows;
  }
}
