package org.isupgw.lab;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Draws what an exchange and a phone saw of the gateway between them as a call-flow diagram. */
public final class Ladder {
  private static final int WIDTH = 30;
  private static final String GAP = " ".repeat(WIDTH);

  private record Rung(Instant time, String left, String right) {}

  private Ladder() {}

  public static List<String> draw(List<Trace.Entry> exchange, List<Trace.Entry> phone) {
    List<Rung> rungs = new ArrayList<>();
    exchange.forEach(e -> rungs.add(new Rung(e.time(), arrow(e.label(), e.sent()), GAP)));
    phone.forEach(e -> rungs.add(new Rung(e.time(), GAP, arrow(e.label(), !e.sent()))));
    rungs.sort(Comparator.comparing(Rung::time));
    List<String> lines = new ArrayList<>();
    lines.add("    ms exchange" + " ".repeat(WIDTH - 9) + "isupgw" + GAP.substring(6) + "phone");
    for (Rung rung : rungs) {
      long millis = Duration.between(rungs.get(0).time(), rung.time()).toMillis();
      lines.add(String.format(Locale.ROOT, "%6d  |%s|%s|", millis, rung.left(), rung.right()));
    }
    return lines;
  }

  private static String arrow(String label, boolean rightwards) {
    String text = " " + label.substring(0, Math.min(label.length(), WIDTH - 6)) + " ";
    String shaft = text + "-".repeat(WIDTH - 3 - text.length());
    return rightwards ? "--" + shaft + ">" : "<-" + shaft + "-";
  }
}
