package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.call.SavedCall;
import org.isupgw.call.sip.SavedSipInvite;
import org.isupgw.call.sip.SavedSipLeg;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.flow.SimulatedJournal.Open;
import org.isupgw.isup.Cic;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sigtran.Msu;
import org.isupgw.sip.session.SavedInvite;
import org.isupgw.sip.transaction.SavedFarewell;

/**
 * The time in which the active member of a pair goes on without the database, until the other takes
 * over. It tells the witnesses which calls have changed in it; see docs/simulation.md.
 */
final class Partition {
  /** The releases that only the old member keeps. */
  final Map<String, SavedFarewell> farewells = new LinkedHashMap<>();

  private final Run run;

  /** The calls as the pair has them. */
  private final Map<String, Open> mirrored;

  /** Those that have changed or begun since, and are still open. */
  private final Map<String, Open> own = new LinkedHashMap<>();

  private final Set<String> changed = new LinkedHashSet<>();
  private final Set<String> callIds = new LinkedHashSet<>();
  private final Set<Cic> circuits = new LinkedHashSet<>();
  private boolean hasBlocked;

  Partition(Run run) {
    this.run = run;
    mirrored = run.journal.written();
  }

  void note(Open open) {
    changes(open.record());
    own.put(open.record().id(), open);
    if (!mirrored.containsKey(open.record().id())) {
      run.ledger.note(open.record());
    }
  }

  /** The record of a call that the pair has is the new member's to write. */
  void append(CallRecord record) {
    changes(record);
    own.remove(record.id());
    if (!mirrored.containsKey(record.id())) {
      run.ledger.append(record);
    }
  }

  void sent(SipMessage message) {
    callIds.add(message.callId());
  }

  void sent(Msu msu) {
    circuits.add(run.exchangeFor(msu).channel(new Cic(msu.data()[0] & 0xFF)));
    int type = msu.data()[2] & 0xFF;
    hasBlocked |= type == MessageType.BLO.code() || type == MessageType.CGB.code();
  }

  /** The old member stands down, and closes its open calls as they are. */
  void end(Incarnation old) {
    run.journal.flush();
    for (Open open : own.values()) {
      if (!mirrored.containsKey(open.record().id())) {
        run.ledger.append(open.record());
        run.ledger.interrupted(open.record().id());
      }
    }
    changed.forEach(run.survival::outdated);
    for (Open open : mirrored.values()) {
      if (changed.contains(open.record().id())) {
        run.weather.count("calls outdated");
      } else {
        run.weather.count("calls unchanged in a partition");
        callIds.remove(open.record().callId());
      }
    }
    for (String callId : callIds) {
      run.mediaWitness.excuse(callId);
      run.peers.forEach(peer -> peer.witness.outdated(callId));
    }
    circuits.forEach(cic -> run.exchanges.forEach(exchange -> exchange.witness.outdated(cic)));
    // Nobody repeats these, so their parties are left to their own timers.
    Stream.concat(
            farewells.values().stream(),
            old.core.sip().sessions().transactions().unfinished().stream())
        .filter(farewell -> !run.journal.farewells().containsKey(farewell.id()))
        .map(it -> SipMessage.parse(it.message().getBytes(ISO_8859_1)).orElseThrow().callId())
        .toList()
        .forEach(this::giveUp);
    // Nor does anybody end an INVITE, or the leg of an IN call, of which the pair never heard.
    for (Open open : own.values()) {
      Open known = mirrored.get(open.record().id());
      if (!isStray(open)) {
        Set<String> unknown = legsOf(open);
        unknown.removeAll(known == null ? Set.of() : legsOf(known));
        unknown.forEach(leg -> giveUp(leg.split(" ", 2)[0]));
      }
    }
  }

  /** The old member has reached the database again. */
  void handOver(Incarnation active) {
    for (Open open : own.values()) {
      if (isStray(open)) {
        run.weather.happen("strays", open.record().id());
        active.adoption.clearStray(open.state());
        if (hasBegunAgain(open.record())) {
          run.peers.forEach(peer -> peer.witness.excuse(open.record().callId()));
        }
      }
    }
    if (hasBlocked) {
      run.operator.resetAll();
    }
  }

  /** A repetition of its INVITE has reached the new member, whose call a BYE must not end. */
  private boolean hasBegunAgain(CallRecord stray) {
    Instant takeover = FlowTest.START.plusNanos(run.weather.startedAt);
    return run.weather.tap.on(stray.callId()).stream()
        .anyMatch(it -> !it.sent() && TappedCall.begins(it) && !it.at().isBefore(takeover));
  }

  /** The old member has answered it, and the pair has no state from which it could go on. */
  private boolean isStray(Open open) {
    Open known = mirrored.get(open.record().id());
    return open.state() != null
        && open.record().answerTime() != null
        && (known == null || known.state() == null || known.state().standing().isEmpty());
  }

  /** The Call-ID of each SIP leg, with the CSeq of each INVITE of ours that is open. */
  private static Set<String> legsOf(Open open) {
    Set<String> legs = new LinkedHashSet<>();
    Stream.ofNullable(open.state())
        .flatMap(state -> Stream.concat(state.incoming().stream(), state.outgoing().stream()))
        .forEach(leg -> legs.addAll(namesOf(leg)));
    return legs;
  }

  private static List<String> namesOf(SavedCall.Leg leg) {
    if (leg instanceof SavedSipLeg answered) {
      return List.of(answered.session().dialog().callId());
    }
    if (!(leg instanceof SavedSipInvite open)) {
      return List.of();
    }
    if (open.invite() instanceof SavedInvite.Sent sent) {
      return sent.attempts().stream()
          .map(each -> each.identity().first("Call-ID").orElseThrow() + " " + each.sequence())
          .toList();
    }
    return List.of(((SavedInvite.Received) open.invite()).head().parse().orElseThrow().callId());
  }

  private void giveUp(String callId) {
    run.peers.forEach(peer -> peer.giveUp(callId));
  }

  private void changes(CallRecord record) {
    changed.add(record.id());
    Stream.of(
            record, mirrored.containsKey(record.id()) ? mirrored.get(record.id()).record() : record)
        .map(CallRecord::callId)
        .filter(Objects::nonNull)
        .forEach(callIds::add);
    if (record.answerTime() != null && mirrored.containsKey(record.id())) {
      run.ledger.answeredUnheard.add(record.id());
    }
  }
}
