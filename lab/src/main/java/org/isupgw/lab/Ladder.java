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

  /** Between the phone and the SCP, whose arrows cross the phone's line. */
  private static final int BEYOND = 19;

  private record Rung(Instant time, String arrows) {}

  private Ladder() {}

  public static List<String> draw(List<Trace.Entry> exchange, List<Trace.Entry> phone) {
    return draw(exchange, phone, List.of());
  }

  /** The same with a line for an SCP, if that saw anything. */
  public static List<String> draw(
      List<Trace.Entry> exchange, List<Trace.Entry> phone, List<Trace.Entry> scp) {
    String beyond = scp.isEmpty() ? "" : "|" + " ".repeat(BEYOND);
    List<Rung> rungs = new ArrayList<>();
    for (Trace.Entry e : exchange) {
      rungs.add(new Rung(e.time(), arrow(e.label(), e.sent(), WIDTH) + "|" + GAP + beyond));
    }
    for (Trace.Entry e : phone) {
      rungs.add(new Rung(e.time(), GAP + "|" + arrow(e.label(), !e.sent(), WIDTH) + beyond));
    }
    for (Trace.Entry e : scp) {
      rungs.add(new Rung(e.time(), GAP + "|" + arrow(e.label(), !e.sent(), WIDTH + 1 + BEYOND)));
    }
    rungs.sort(Comparator.comparing(Rung::time));
    List<String> lines = new ArrayList<>();
    String names =
        "    ms exchange" + " ".repeat(WIDTH - 9) + "isupgw" + GAP.substring(6) + "phone";
    lines.add(scp.isEmpty() ? names : names + " ".repeat(BEYOND - 2) + "SCP");
    for (Rung rung : rungs) {
      long millis = Duration.between(rungs.get(0).time(), rung.time()).toMillis();
      lines.add(String.format(Locale.ROOT, "%6d  |%s|", millis, rung.arrows()));
    }
    return lines;
  }

  private static String arrow(String label, boolean rightwards, int width) {
    String text = " " + label.substring(0, Math.min(label.length(), width - 6)) + " ";
    String shaft = text + "-".repeat(width - 3 - text.length());
    return rightwards ? "--" + shaft + ">" : "<-" + shaft + "-";
  }
}
