package org.isupgw.media.mgcp;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.media.Statistics;
import org.jspecify.annotations.Nullable;

/** The statistics of one connection, on their way from a DLCX to the call. */
final class Figures {
  private static final Pattern FIGURE = Pattern.compile("(\\w++) *+= *+(-?\\d{1,18})");

  private final Executor loop;
  private Statistics known = Statistics.NONE;
  private @Nullable Consumer<Statistics> waiting;
  private boolean asked;
  private boolean settled;

  Figures(Executor loop) {
    this.loop = loop;
  }

  /** Reads ConnectionParameters (RFC 3435 3.2.2.7), if there are any. */
  void note(String parameters) {
    Map<String, OptionalLong> given = new HashMap<>();
    for (String item : parameters.toUpperCase(Locale.ROOT).split(",", -1)) {
      Matcher figure = FIGURE.matcher(item.trim());
      if (figure.matches()) {
        // Duplicated packets can make the loss negative.
        given.put(figure.group(1), OptionalLong.of(Math.max(0, Long.parseLong(figure.group(2)))));
      }
    }
    if (!given.isEmpty()) {
      OptionalLong none = OptionalLong.empty();
      known =
          new Statistics(
              given.getOrDefault("PS", none),
              given.getOrDefault("PR", none),
              given.getOrDefault("PL", none),
              given.getOrDefault("JI", none));
      settle();
    }
  }

  /** No more is to be waited for. */
  void settle() {
    settled = true;
    Consumer<Statistics> report = waiting;
    waiting = null;
    if (report != null) {
      loop.execute(() -> report.accept(known));
    }
  }

  void reportTo(Consumer<Statistics> report) {
    if (asked) {
      return;
    }
    asked = true;
    if (settled) {
      report.accept(known);
    } else {
      waiting = report;
    }
  }
}
