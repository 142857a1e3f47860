package org.isupgw.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.isupgw.e2e.Lan.Host;
import org.isupgw.e2e.PairWire.Sent;

/** Holds the faults of a {@link PairTrial} against what the members sent. */
final class PairOutages {
  /** What befalls the active member. All but the last end in a takeover. */
  enum Fault {
    KILL,
    /** It follows a kill at once, and so meets a standby that has not warmed up. */
    EARLY_KILL,
    SWITCHOVER,
    FREEZE,
    NO_DATABASE,
    SHORT_ISOLATION,
    LONG_ISOLATION,
    DATABASE_RESTART;

    boolean isKill() {
      return this == KILL || this == EARLY_KILL;
    }

    boolean isPartition() {
      return this == NO_DATABASE || isIsolation();
    }

    boolean isIsolation() {
      return this == SHORT_ISOLATION || this == LONG_ISOLATION;
    }
  }

  /** By {@code yielded} the victim had stood down, and by {@code over} the pair was whole. */
  record Outage(
      Fault fault, Instant began, Instant yielded, Instant over, Host victim, Host heir) {}

  private final List<String> outOfTurn = new ArrayList<>();
  private final List<String> retransmitted = new ArrayList<>();
  private final Map<Fault, List<Long>> silences = new EnumMap<>(Fault.class);
  private final Map<Fault, List<Long>> nextCalls = new EnumMap<>(Fault.class);

  PairOutages(List<Outage> outages, List<Sent> wire, List<JsonNode> records) {
    Outage first = outages.get(0);
    between(wire, Instant.MIN, first.began()).stream()
        .filter(sent -> sent.from() != first.victim())
        .forEach(sent -> outOfTurn.add(sent.what() + " before any fault"));
    for (int i = 0; i < outages.size(); i++) {
      Instant end = i + 1 < outages.size() ? outages.get(i + 1).began() : Instant.MAX;
      Outage outage = outages.get(i);
      checkTurns(outage, between(wire, outage.began(), end));
      measure(outage, between(wire, Instant.MIN, end), records);
    }
  }

  /** Whatever one member sent after the first message of the member that replaced it. */
  List<String> outOfTurn() {
    return outOfTurn;
  }

  void print() {
    retransmitted.forEach(what -> System.out.println("retransmitted by the kernel: " + what));
    System.out.printf(
        "%-17s %5s  %-28s %s%n", "", "count", "without ISUP, ms", "until the next call");
    silences.forEach(
        (fault, times) ->
            System.out.printf(
                "%-17s %5d  %-28s %s%n",
                fault, times.size(), spread(times), spread(nextCalls.get(fault))));
  }

  private void checkTurns(Outage outage, List<Sent> wire) {
    wire.stream()
        .dropWhile(sent -> sent.from() != outage.heir() && outage.heir() != outage.victim())
        .filter(sent -> sent.from() != outage.heir())
        .forEach(
            sent -> {
              // Until the member closes its link, its kernel repeats what the isolation has lost.
              boolean repeated =
                  outage.fault().isIsolation()
                      && sent.isup()
                      && sent.time().isBefore(outage.yielded());
              (repeated ? retransmitted : outOfTurn).add(sent.what() + " after " + outage);
            });
  }

  /**
   * The silence runs from the victim's last ISUP message to the heir's first. Without a takeover it
   * is the longest one. The next call is the first that is both set up and answered after it.
   */
  private void measure(Outage outage, List<Sent> wire, List<JsonNode> records) {
    Instant from = outage.began();
    Instant to = outage.began();
    Sent last = null;
    for (Sent sent : wire.stream().filter(Sent::isup).toList()) {
      if (last != null && sent.time().isAfter(outage.began())) {
        boolean change = sent.from() != last.from();
        boolean soon = last.time().isBefore(outage.over());
        if (change || (soon && millis(last.time(), sent.time()) > millis(from, to))) {
          from = last.time();
          to = sent.time();
        }
        if (change) {
          break;
        }
      }
      last = sent;
    }
    // The victim of a partition goes on answering calls that nobody hears of.
    Instant silent = from;
    Instant resumed = to;
    Instant carried =
        records.stream()
            .filter(record -> record.hasNonNull("answerTime"))
            .filter(record -> Instant.parse(record.path("setupTime").asText()).isAfter(silent))
            .map(record -> Instant.parse(record.path("answerTime").asText()))
            .filter(answered -> answered.isAfter(resumed))
            .min(Comparator.naturalOrder())
            .orElseThrow();
    silences.computeIfAbsent(outage.fault(), fault -> new ArrayList<>()).add(millis(from, to));
    nextCalls
        .computeIfAbsent(outage.fault(), fault -> new ArrayList<>())
        .add(millis(from, carried));
  }

  private static List<Sent> between(List<Sent> wire, Instant from, Instant to) {
    return wire.stream().filter(s -> !s.time().isBefore(from) && s.time().isBefore(to)).toList();
  }

  private static long millis(Instant from, Instant to) {
    return Duration.between(from, to).toMillis();
  }

  private static String spread(List<Long> times) {
    List<Long> sorted = times.stream().sorted().toList();
    int last = sorted.size() - 1;
    return last == 0
        ? sorted.get(0).toString()
        : "%d to %d, median %d".formatted(sorted.get(0), sorted.get(last), sorted.get(last / 2));
  }
}
