package org.isupgw.e2e;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.isupgw.lab.load.EndedCall;

/** Holds the gateway's records, call by call, against what the load generator saw. */
final class Witness {
  /**
   * How long before a kill the gateway's messages may be lost. What falls into it is counted and
   * printed.
   */
  static final Duration WINDOW = Duration.ofMillis(Long.getLong("soak.windowMs", 250));

  private static final Duration HEARTBEAT = Duration.ofSeconds(1);

  /** How long a message may take through a gateway that has just started. */
  private static final Duration TRANSIT = Duration.ofMillis(Long.getLong("soak.transitMs", 2000));

  private static final ObjectMapper JSON = new ObjectMapper();

  private record Seen(EndedCall call, Instant ended) {}

  /** A kill, between two times. */
  private record Kill(Instant sent, Instant dead) {}

  private record Stretch(Instant from, Instant to) {}

  private record Row(
      long sequence,
      String id,
      int call,
      boolean interrupted,
      boolean answered,
      int cause,
      Instant released,
      Duration duration,
      int hashOfAllFields) {
    static Row of(String line) {
      try {
        JsonNode json = JSON.readTree(line);
        return new Row(
            json.path("sequence").asLong(),
            json.path("id").asText(),
            EndedCall.idOf(json.path("calling").asText()),
            json.path("recordType").asText().equals("interrupted"),
            json.hasNonNull("answerTime"),
            json.path("cause").asInt(),
            Instant.parse(json.path("releaseTime").asText()),
            Duration.ofMillis(json.path("durationMs").asLong()),
            json.hashCode());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private final Queue<Seen> seen = new ConcurrentLinkedQueue<>();
  private final List<Kill> kills = new ArrayList<>();
  private final List<Stretch> unmirrored = new ArrayList<>();
  private final List<Stretch> deposed = new ArrayList<>();
  private final List<Instant> starts = new ArrayList<>();
  private final List<String> inWindow = new ArrayList<>();

  void saw(EndedCall call) {
    saw(call, Instant.now());
  }

  void saw(EndedCall call, Instant ended) {
    seen.add(new Seen(call, ended));
  }

  /** Notes a time whose changes the member that took over may never have heard of. */
  void unmirrored(Instant from, Instant to) {
    unmirrored.add(new Stretch(from, to));
  }

  /** Notes a time in which a member that was cut off could take calls that it then gave up. */
  void deposed(Instant from, Instant to) {
    deposed.add(new Stretch(from, to));
  }

  /** Notes a kill that was sent at that time and has now taken effect. */
  void killed(Instant sent) {
    kills.add(new Kill(sent, Instant.now()));
  }

  /** Notes that the gateway is in service again. */
  void back() {
    starts.add(Instant.now());
  }

  void check(Stream<String> export, Path billing) throws IOException {
    List<Row> rows = export.map(Row::of).sorted(comparingLong(Row::sequence)).toList();
    assertThat(rows.stream().map(Row::sequence).toList())
        .as("sequence numbers")
        .isEqualTo(LongStream.rangeClosed(1, rows.size()).boxed().toList());
    assertThat(rows.stream().map(Row::id).distinct().count()).as("ids").isEqualTo(rows.size());
    assertThat(filed(billing)).as("billing files").isEqualTo(rows);

    Map<Integer, List<Row>> byCall = rows.stream().collect(groupingBy(Row::call));
    Map<String, Integer> outcomes = new TreeMap<>();
    List<String> wrong = new ArrayList<>();
    for (Seen one : seen) {
      List<Row> own = withoutVainAttempts(byCall.getOrDefault(one.call().id(), List.of()));
      byCall.remove(one.call().id());
      Optional<String> fault = fault(one, own);
      boolean excused = fault.isPresent() && isLostToAPartition(one, own);
      if (!excused) {
        fault.ifPresent(what -> wrong.add(what + ": " + one + " " + own));
      }
      String note = excused ? ", in a window without a standby" : "";
      outcomes.merge(outcome(one.call(), own) + note, 1, Integer::sum);
    }
    System.out.printf("%d calls, %d records, %d kills%n", seen.size(), rows.size(), kills.size());
    outcomes.forEach((outcome, count) -> System.out.printf("%8d %s%n", count, outcome));
    inWindow.forEach(line -> System.out.println("  in the window of a kill: " + line));
    assertThat(wrong).isEmpty();
    assertThat(byCall).as("records of calls that nobody made").isEmpty();
  }

  private Optional<String> fault(Seen one, List<Row> own) {
    EndedCall call = one.call();
    if (own.size() > 1) {
      return Optional.of("doubled");
    }
    if (own.isEmpty()) {
      // A repeated INVITE is new to a gateway that has just started, however old its call is.
      boolean justRefused = !call.answered() && isAtAKill(one.ended());
      return reachedTheGateway(call) ? unless(justRefused, "no record", call) : Optional.empty();
    }
    Row row = own.get(0);
    if (!call.answered()) {
      return row.interrupted() && kills.isEmpty() ? Optional.of("interrupted") : Optional.empty();
    }
    if (!row.answered() || row.interrupted()) {
      return Optional.of(row.answered() ? "interrupted" : "no answer in the record");
    }
    if (call.failure() == null && row.cause() != 16) {
      // The deletion of its connection does not wait for the journal, so a start can find it gone.
      if (row.cause() == 41 && isAtAKill(one.ended().minus(call.clearing()))) {
        return row.duration().compareTo(call.held().plus(WINDOW)) > 0
            ? Optional.of("billed through the gap")
            : unless(true, "cause 41", call);
      }
      return Optional.of("cause");
    }
    return kills.isEmpty() ? Optional.empty() : faultAmidKills(one, row);
  }

  /** Where only kills happen, an answered call lasts until it is hung up, and is billed so. */
  private Optional<String> faultAmidKills(Seen one, Row row) {
    EndedCall call = one.call();
    Instant hungUp = one.ended().minus(call.clearing());
    // No process was there to see a hang-up in a gap, so the call may end with the last sign of
    // life.
    Duration unseen =
        kills.stream()
            .filter(kill -> !hungUp.isBefore(kill.sent().minus(WINDOW)))
            .filter(kill -> starts.stream().noneMatch(up -> isBetween(up, kill.sent(), hungUp)))
            .map(kill -> Duration.between(kill.sent(), hungUp).plus(HEARTBEAT))
            .findFirst()
            .orElse(Duration.ZERO);
    if (row.duration().compareTo(call.held().minus(unseen).minus(TRANSIT)) < 0) {
      return Optional.of("billed too short");
    }
    if (row.duration().compareTo(call.held().plus(call.clearing()).plus(TRANSIT)) > 0
        && !isAtAKill(row.released().minus(row.duration()))) {
      return Optional.of("billed too long");
    }
    if (row.released().isAfter(one.ended().plus(TRANSIT))) {
      return Optional.of("billed beyond its end");
    }
    // A party's normal release is no fault because it also reports our overload.
    if (call.failure() == null || call.failure().equals("cause 16 with a congestion level")) {
      return Optional.empty();
    }
    // The process died with the release in hand. The next resets the circuit, and ends the dialog.
    boolean endedAsAsked = call.failure().matches("circuit reset|SIP 481 to BYE|BYE");
    // A gateway with a backlog takes it in hand some time after the hang-up, as the record shows.
    boolean inHand = !unseen.isZero() || isAtAKill(row.released());
    return unless(endedAsAsked && inHand, call.failure(), call);
  }

  /** A repeated INVITE can reach both members, and the one that stands down records an attempt. */
  private List<Row> withoutVainAttempts(List<Row> own) {
    List<Row> others =
        own.stream()
            .filter(
                row ->
                    row.answered()
                        || !row.interrupted()
                        || deposed.stream()
                            .noneMatch(t -> isBetween(row.released(), t.from(), t.to())))
            .toList();
    return others.isEmpty() ? own : others;
  }

  /** Such a call may be dropped, but it still has one record if it was answered. */
  private boolean isLostToAPartition(Seen one, List<Row> own) {
    EndedCall call = one.call();
    Instant released = one.ended().minus(call.clearing());
    Instant answered = released.minus(call.held());
    long billed = own.stream().filter(Row::answered).count();
    return (call.answered() ? billed == 1 : billed <= 1)
        && unmirrored.stream()
            .anyMatch(
                time ->
                    isBetween(answered, time.from(), time.to())
                        || isBetween(released, time.from(), time.to())
                        || (!call.answered()
                            && own.stream()
                                .anyMatch(r -> isBetween(r.released(), time.from(), time.to()))));
  }

  private boolean isAtAKill(Instant time) {
    return kills.stream()
        .anyMatch(kill -> isBetween(time, kill.sent().minus(WINDOW), kill.dead().plus(WINDOW)));
  }

  private static boolean isBetween(Instant time, Instant from, Instant to) {
    return !time.isBefore(from) && !time.isAfter(to);
  }

  private Optional<String> unless(boolean excused, String fault, EndedCall call) {
    if (excused) {
      inWindow.add(fault + ": " + call);
    }
    return excused ? Optional.empty() : Optional.of(fault);
  }

  /** Whether the gateway answered it or refused it, other than to shed load. */
  private static boolean reachedTheGateway(EndedCall call) {
    return call.answered() || call.failure().matches("SIP \\d+|cause (?!42)\\d+");
  }

  private static String outcome(EndedCall call, List<Row> own) {
    String record =
        own.isEmpty()
            ? "no record"
            : own.get(0).interrupted() ? "interrupted" : "cause " + own.get(0).cause();
    return (call.failure() == null ? "completed" : call.failure()) + " -> " + record;
  }

  static int filedCount(Path billing) throws IOException {
    return filed(billing).size();
  }

  /** In the order of the names, which is that of the sequence numbers. */
  private static List<Row> filed(Path billing) throws IOException {
    List<Row> rows = new ArrayList<>();
    try (Stream<Path> files = Files.list(billing)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        assertThat(file.getFileName().toString()).matches("(pc100|gw)-\\d+-\\d+\\.jsonl");
        Files.readAllLines(file).forEach(line -> rows.add(Row.of(line)));
      }
    }
    return rows;
  }
}
