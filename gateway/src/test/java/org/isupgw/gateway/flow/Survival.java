package org.isupgw.gateway.flow;

import static org.isupgw.isup.MessageType.IAM;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.Adoption;
import org.isupgw.config.Config;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.isup.Cic;

/**
 * Demands a reason for the end of each answered call, and the true duration in its record. The
 * neighbours say who has left; a restart or a media gateway that only pauses is no reason.
 */
final class Survival {
  /** The longest that a message or its copy is on its way. */
  private static final Duration UNDER_WAY = Duration.ofSeconds(3);

  /** Ends that the gateway's own timers, its operator and an SCP bring about, in any process. */
  private static final Pattern BY_RULE =
      Pattern.compile(
          "did not refresh the session|not resumed within|priority took the circuit"
              + "|operator (released|reset)|was shut down|scp1 released"
              + "|had granted was used up|ApplyCharging that was refused");

  /** Ends that take a peer who is awkward, or a network that loses messages. */
  private static final Pattern BY_PEER =
      Pattern.compile(
          "no final response|no response from|out of reach|did not acknowledge"
              + "|refused to move|no audio stream|did not answer our SDP");

  /** Ends that a wrong or missing CHGEA, or an instruction in a message, brings about. */
  private static final Pattern BY_SIGNAL =
      Pattern.compile("CHGEA|\"not changed\"|sent (the unknown )?message 0x7e");

  /** What an ISUP message that is lost or doubled makes of a call. */
  private static final Pattern BY_LOSS = Pattern.compile("RLC without a REL|an unexpected|CHGEA");

  private final Run run;
  private final Weather weather;

  /** The latest note of each call in progress. */
  private final Map<String, CallRecord> notes = new HashMap<>();

  /** The calls in progress that this process has adopted, as of the last sign of life. */
  private final Map<String, CallRecord> adopted = new LinkedHashMap<>();

  /** The calls that a restart may end: too old, damaged, or without a place. */
  private final Set<String> forfeit = new HashSet<>();

  /** The adopted calls that a party had left before this process began. */
  private final Set<String> deserted = new HashSet<>();

  /** The calls that a process has ended, whether or not it lived to write that. */
  private final Set<String> ended = new HashSet<>();

  private final Set<String> outdated = new HashSet<>();
  private final Map<String, Instant> answerTimes = new HashMap<>();

  Survival(Run run) {
    this.run = run;
    weather = run.weather;
  }

  /** The next process cannot tell the SIP party. */
  void damaged(CallRecord record) {
    forfeit.add(record.id());
    run.peers.forEach(peer -> peer.giveUp("" + record.callId()));
  }

  /** It changed after it was last saved, so the next process may end it, and early. */
  void outdated(String id) {
    forfeit.add(id);
    outdated.add(id);
  }

  void starting(Config config, Duration gap, List<Adoption.Left> calls) {
    notes.clear();
    adopted.clear();
    deserted.clear();
    answerTimes.clear();
    boolean tooLong = gap.compareTo(config.restart().keepCalls().orElseThrow()) > 0;
    for (Adoption.Left left : calls) {
      CallRecord record = left.record();
      if (record.type() == RecordType.INTERRUPTED && record.answerTime() != null) {
        notes.put(record.id(), record);
        adopted.put(record.id(), record);
        answerTimes.put(record.id(), record.answerTime());
        if (ended.contains(record.id())) {
          // Commands to the media gateway do not wait for the journal.
          outdated(record.id());
        }
        if (tooLong || !hasPlace(record, config)) {
          weather.count(tooLong ? "calls too old" : "calls without a place");
          forfeit.add(record.id());
        }
      }
    }
  }

  void started(Map<String, SavedCall> states) {
    adopted.keySet().retainAll(states.keySet());
    for (CallRecord record : adopted.values()) {
      AdoptedKinds.of(record, states.get(record.id()))
          .forEach(kind -> weather.count("adopted " + kind));
      if (hasLeft(record, true) && !isSeizedAnew(record)) {
        weather.count("adopted after a hang-up");
        deserted.add(record.id());
      }
    }
  }

  /** A process hands the journal a note or a closing record. */
  void told(CallRecord record, boolean closes) {
    if (record.type() == RecordType.INTERRUPTED && !closes) {
      notes.put(record.id(), record);
      return;
    }
    ended.add(record.id());
    CallRecord last = notes.remove(record.id());
    CallRecord inherited = adopted.remove(record.id());
    if (last == null || last.answerTime() == null) {
      return;
    }
    assertTrueDuration(record, inherited);
    if (!hasLeft(last, false) && stands(last) && !forfeit.contains(record.id())) {
      Check.KEPT.that(
          hasReason(record, last),
          record.id(),
          "is ended, though both parties have it: " + record.reason());
    }
    if (inherited != null && record.type() == RecordType.FINAL) {
      weather.count("adopted calls with a final record");
    }
  }

  boolean hasAnsweredCalls() {
    return notes.values().stream().anyMatch(note -> note.answerTime() != null);
  }

  boolean hasDesertedCalls() {
    return deserted.stream().anyMatch(adopted::containsKey);
  }

  void assertHangUpsNoticed() {
    for (String id : deserted) {
      Check.NOTICED.that(!adopted.containsKey(id), id, "goes on, though a party left in the gap");
    }
  }

  private void assertTrueDuration(CallRecord record, CallRecord inherited) {
    if (inherited == null || record.type() != RecordType.FINAL) {
      return;
    }
    Check.RECORDS.that(
        record.answerTime().equals(answerTimes.get(record.id())),
        record.id(),
        "has another answer time");
    // Each process cuts its times to milliseconds.
    int slack = 2 + 2 * Integer.parseInt(record.details().get("restarts"));
    long early = Duration.between(record.releaseTime(), weather.now()).toMillis();
    if (record.releaseTime().equals(inherited.releaseTime()) && early > slack) {
      weather.count("gaps not billed");
      Check.RECORDS.that(
          hasLeft(inherited, false) || mediaFailed(inherited) || outdated.contains(record.id()),
          record.id(),
          "ends in the gap, and neither a party nor its connection has gone");
    } else {
      Check.RECORDS.that(early >= 0 && early <= slack, record.id(), "ends " + early + " ms early");
    }
  }

  private boolean hasReason(CallRecord record, CallRecord last) {
    boolean peerFailed =
        weather.lossy || run.peers.stream().anyMatch(peer -> peer.awkward.contains(last.callId()));
    return BY_RULE.matcher(record.reason()).find()
        || (!weather.isupIsExact && BY_LOSS.matcher(record.reason()).find())
        || (peerFailed && BY_PEER.matcher(record.reason()).find())
        || (isProvoked(last) && BY_SIGNAL.matcher(record.reason()).find())
        || mediaFailed(last);
  }

  /** Nothing shows the end of a transit call whose circuits both had new calls in a partition. */
  private boolean isSeizedAnew(CallRecord record) {
    return record.direction().equals("isup-to-isup")
        && RandomConfig.channels(record)
            .allMatch(
                cic ->
                    weather.tap.on(cic).stream()
                        .anyMatch(
                            it ->
                                it.is(IAM)
                                    && it.at().isAfter(record.answerTime())
                                    && weather.tap.had(Outage.PARTITION, it.at(), it.at())));
  }

  private boolean isProvoked(CallRecord record) {
    Instant since = record.setupTime().minus(UNDER_WAY);
    return run.peers.stream().anyMatch(peer -> peer.provoking.contains(record.callId()))
        || RandomConfig.channels(record)
            .anyMatch(cic -> run.exchangeOf(cic).provokedAt(cic).isAfter(since));
  }

  private boolean mediaFailed(CallRecord record) {
    Instant since = record.setupTime().minus(UNDER_WAY);
    return RandomConfig.channels(record).anyMatch(cic -> run.media.failedAt(cic).isAfter(since));
  }

  /** Whether the caller has been sent the answer, and has a callee who has answered. */
  private boolean stands(CallRecord record) {
    if (InRecords.isIn(record) && !InRecords.isThrough(record)) {
      return false;
    }
    if (record.direction().startsWith("sip-")) {
      return run.peers.stream().anyMatch(peer -> peer.witness.hasAnswered(record.callId()));
    }
    Cic cic = RandomConfig.channel(record.trunkGroup(), new Cic(record.cic()));
    return run.exchangeOf(cic).witness.hasAnsweredSince(cic, record.setupTime());
  }

  /** With {@code surely}, only a party that the gateway can find to have left the answered call. */
  private boolean hasLeft(CallRecord record, boolean surely) {
    Instant since = surely ? InRecords.throughSince(record) : record.setupTime().minus(UNDER_WAY);
    return RandomConfig.channels(record)
            .anyMatch(cic -> run.exchangeOf(cic).leftAt(cic, surely).isAfter(since))
        || run.peers.stream()
            .filter(peer -> !surely || peer.isFrank(record.callId()))
            .anyMatch(peer -> peer.leftAt(record.callId()).isAfter(since));
  }

  private static boolean hasPlace(CallRecord record, Config config) {
    List<String> names = new ArrayList<>();
    config.trunkGroups().forEach(group -> names.add(group.name()));
    config.sip().peers().forEach(peer -> names.add(peer.name()));
    List<Cic> cics =
        config.trunkGroups().stream()
            .filter(g -> !RandomConfig.hasMoved(g))
            .flatMap(g -> g.circuits().stream().map(c -> RandomConfig.channel(g.name(), c.cic())))
            .toList();
    return Stream.of(record.from(), record.to()).filter(Objects::nonNull).allMatch(names::contains)
        && RandomConfig.channels(record).allMatch(cics::contains);
  }
}
