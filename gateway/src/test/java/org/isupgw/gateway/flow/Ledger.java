package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.Cic;

/** The record store of a run. It holds the records against each other and against the wires. */
final class Ledger {
  /** For {@link Coverage}, by what a record says. */
  private static final Map<String, String> SERVICES =
      Map.of(
          "not rerouted",
          "crankback refused",
          "dual homing",
          "dual homing",
          "query on release",
          "query on release",
          "traced=",
          "calls traced",
          "held=",
          "circuits held",
          "callerLeft=",
          "holds in transit",
          "identifiedByGateway=",
          "T39A expired",
          "T_CHGE",
          "T_CHGE expired",
          "chargeBandsSent=",
          "bands sent",
          "tariffSent=",
          "tariffs sent");

  final InRecords in;
  private final Weather weather;
  private final Map<String, CallRecord> records = new LinkedHashMap<>();

  /** The calls that the journal would take for interrupted. */
  private final Map<String, CallRecord> open = new LinkedHashMap<>();

  /** The calls that were open in the journal at a restart, or had only just been closed. */
  private final Set<String> inherited = new HashSet<>();

  /** The calls whose record is a new member's, which never heard of their answer. */
  final Set<String> answeredUnheard = new HashSet<>();

  Ledger(Weather weather) {
    this.weather = weather;
    in = new InRecords(weather);
  }

  void append(CallRecord record) {
    String id = record.id();
    weather.note(() -> "record " + record);
    weather.sent((id + record.cause() + record.reason() + record.details()).getBytes(UTF_8));
    Check.RECORDS.that(records.put(id, record) == null, id, "has a second record");
    open.remove(id);
    Check.RECORDS.that(
        record.cause() != null && record.reason() != null && record.releaseTime() != null,
        id,
        "has a record without cause, reason or release time");
    List<Instant> times =
        Stream.of(record.setupTime(), record.alertTime(), record.answerTime(), record.releaseTime())
            .filter(Objects::nonNull)
            .toList();
    Check.RECORDS.that(
        times.equals(times.stream().sorted().toList()), id, "has times out of order");
    Instant from = Objects.requireNonNullElse(record.answerTime(), record.releaseTime());
    Check.RECORDS.that(
        record.durationMs() == Duration.between(from, record.releaseTime()).toMillis(),
        id,
        "has a duration that is not from answer to release");
    in.check(record);
    if ("odd minutes".equals(record.details().get("route"))) {
      checkTimeAndCost(record);
    }
    if (weather.screens) {
      checkScreening(record);
    }
    weather.count("calls");
    weather.count("cause " + record.cause());
    weather.count((record.answerTime() == null ? "failed " : "answered ") + record.direction());
    if (record.attempts() > 1) {
      weather.count("rerouted");
    }
    countServices(record);
  }

  private void countServices(CallRecord record) {
    String all = record.reason() + record.details();
    SERVICES.forEach(
        (mark, what) -> {
          if (all.contains(mark)) {
            weather.count(what);
            if (record.details().containsKey("restarts")) {
              weather.count(what + ", with a restart");
            }
          }
        });
  }

  private void checkScreening(CallRecord record) {
    if (record.details().containsKey("screeningRow")) {
      weather.count("screened");
    }
    if (record.attempts() == 0 || InRecords.isInitiated(record)) {
      return;
    }
    String called = Objects.requireNonNullElse(record.called(), "");
    Check.RECORDS.that(
        !called.startsWith(RandomConfig.BARRED) || called.startsWith(RandomConfig.ALLOWED),
        record.id(),
        "has gone on to a barred number");
    if (List.of("backup", "spare").contains(record.from())) {
      weather.count("checked a calling number");
      String calling = record.details().getOrDefault("callingOut", record.calling());
      // The IAM of a temporary connection has no calling number (ETR 164, table 9).
      Check.RECORDS.that(
          calling != null
              && (calling.startsWith("+4930") || (calling.isEmpty() && InRecords.isIn(record))),
          record.id(),
          "has gone on with a calling number that its peer may not present");
    }
  }

  /** The route of {@link RandomConfig} that has a time, and lists its dearer target first. */
  private void checkTimeAndCost(CallRecord record) {
    long first = Duration.between(FlowTest.START, record.setupTime()).toMinutes();
    long last = Duration.between(FlowTest.START, record.releaseTime()).toMinutes();
    Check.RECORDS.that(first % 2 == 1 || last > first, record.id(), "took a route out of its time");
    Check.RECORDS.that(
        "Hamburg".equals(record.details().get("destination")), record.id(), "lost its destination");
    Check.RECORDS.that(
        record.attempts() != 1
            || record.details().getOrDefault("failover1", "").contains(" is suspect")
            || InRecords.isIn(record)
            || !"core".equals(record.to()),
        record.id(),
        "went to the dearer target first");
    weather.count("routed by time and cost");
  }

  void appendInterim(CallRecord record) {
    weather.count("interim records");
    note(record);
  }

  void note(CallRecord record) {
    Check.RECORDS.that(!records.containsKey(record.id()), record.id(), "goes on after its record");
    open.put(record.id(), record);
  }

  Collection<CallRecord> records() {
    return records.values();
  }

  /** How many calls the journal has known of. */
  int size() {
    return records.size() + open.size();
  }

  void restarted() {
    inherited.addAll(open.keySet());
    Instant lately = weather.now().minus(Duration.ofMillis(100));
    records.values().stream()
        .filter(record -> record.releaseTime().isAfter(lately))
        .forEach(record -> inherited.add(record.id()));
  }

  /** The call was closed by a member that stood down, whatever its parties have had. */
  void interrupted(String id) {
    inherited.add(id);
  }

  /** How many calls in progress an SCP has made. */
  long initiatedCalls() {
    return open.values().stream().filter(InRecords::isInitiated).count();
  }

  /** Whether the circuit is in an IN call that has nobody to speak to at its other end. */
  boolean isAlone(Cic cic) {
    return open.values().stream()
        .filter(record -> InRecords.isIn(record) && !InRecords.isThrough(record))
        .flatMap(RandomConfig::channels)
        .anyMatch(cic::equals);
  }

  /** With no call in progress, each that was begun has its record. */
  void assertComplete(long begun) {
    open.keySet().forEach(id -> Check.RECORDS.that(false, id, "is still open in the journal"));
    Check.RECORDS.that(
        records.size() == begun, "", begun + " calls have " + records.size() + " records");
  }

  /**
   * Each call from a peer has a record of its own, which is answered if the caller got a 200.
   *
   * @param cutShort how many calls a kill has taken before the journal knew of them
   */
  void assertMatches(List<SipWitness.Call> calls, long cutShort) {
    long excuses = cutShort;
    Map<String, List<CallRecord>> byCallId = new LinkedHashMap<>();
    from("sip-").forEach(r -> byCallId.computeIfAbsent(r.callId(), id -> new ArrayList<>()).add(r));
    // Restarts can make several calls of one INVITE, and a refused one fits any of their records.
    for (SipWitness.Call call :
        calls.stream().sorted(Comparator.comparing(any -> !any.answered())).toList()) {
      List<CallRecord> left = byCallId.getOrDefault(call.callId(), List.of());
      CallRecord its =
          left.stream()
              .filter(record -> !call.answered() || countsAsAnswered(record))
              .min(Comparator.comparing(this::hasMetARestart))
              .orElse(null);
      if (its != null) {
        left.remove(its);
      } else {
        Check.RECORDS.that(!call.answered() && excuses-- > 0, call.callId(), "none fits " + call);
      }
    }
    // A kill may have come between a call's record and its responses.
    byCallId.values().forEach(left -> left.removeIf(this::hasMetARestart));
    byCallId.forEach(
        (id, left) -> Check.RECORDS.that(left.isEmpty(), id, "has more records than calls"));
  }

  /** An IAM may lose a dual seizure or find its circuit blocked, so these are only bounds. */
  void assertMatches(int seizures, int answers) {
    long calls = from("isup-").count();
    long answered = from("isup-").filter(this::countsAsAnswered).count();
    Check.RECORDS.that(calls <= seizures, "", seizures + " IAMs have " + calls + " records");
    Check.RECORDS.that(answered >= answers, "", answers + " answers, " + answered + " recorded");
  }

  private boolean countsAsAnswered(CallRecord record) {
    return record.answerTime() != null || answeredUnheard.contains(record.id());
  }

  private boolean hasMetARestart(CallRecord record) {
    return inherited.contains(record.id());
  }

  private Stream<CallRecord> from(String side) {
    return records.values().stream().filter(record -> record.direction().startsWith(side));
  }
}
