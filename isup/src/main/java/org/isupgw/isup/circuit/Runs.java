package org.isupgw.isup.circuit;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.profile.CallOptions;

/** Splits circuits, given in rising order, into the sets that one group message can cover. */
final class Runs {
  /** The most circuits that one group message may act on (Q.767 D.2.9.2.2, D.2.10.3.2). */
  static final int MOST = 32;

  private Runs() {}

  /** Runs of consecutive CICs, for messages that act on their whole range. */
  static List<List<Circuit>> withoutGaps(List<Circuit> circuits, int most) {
    return split(circuits, most, false);
  }

  /** Sets that span at most 32 CICs, for messages with a status bit for each. */
  static List<List<Circuit>> withGaps(List<Circuit> circuits) {
    return split(circuits, MOST, true);
  }

  private static List<List<Circuit>> split(List<Circuit> circuits, int most, boolean gaps) {
    List<List<Circuit>> runs = new ArrayList<>();
    int first = 0;
    for (int i = 1; i <= circuits.size(); i++) {
      boolean ends = i == circuits.size();
      if (!ends) {
        int offset = circuits.get(i).cic.value() - circuits.get(first).cic.value();
        ends =
            offset >= most
                || (!gaps && offset != i - first)
                || startsSpan(circuits.get(i - 1), circuits.get(i));
      }
      if (ends) {
        runs.add(circuits.subList(first, i));
        first = i;
      }
    }
    return runs;
  }

  private static boolean startsSpan(Circuit previous, Circuit next) {
    return next.profile().get(CallOptions.GROUPS_WITHIN_SPAN)
        && !previous.group.spanOf.apply(previous.cic).equals(next.group.spanOf.apply(next.cic));
  }
}
