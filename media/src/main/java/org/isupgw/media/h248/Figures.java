package org.isupgw.media.h248;

import java.util.function.Consumer;
import org.isupgw.media.Statistics;
import org.jspecify.annotations.Nullable;

/** The figures of one connection, which go once to whoever has closed it first. */
final class Figures {
  private Statistics statistics = Statistics.NONE;
  private @Nullable Consumer<Statistics> report;
  private boolean claimed;

  /** False if they have been claimed before. */
  boolean claim(Consumer<Statistics> receiver) {
    if (claimed) {
      return false;
    }
    claimed = true;
    report = receiver;
    return true;
  }

  void note(Reply subtracted) {
    statistics = subtracted.statistics();
  }

  /** No better ones will come. */
  void settle() {
    Consumer<Statistics> told = report;
    report = null;
    if (told != null) {
      told.accept(statistics);
    }
  }
}
