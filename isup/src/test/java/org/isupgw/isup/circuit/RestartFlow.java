package org.isupgw.isup.circuit;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.MessageType.CQR;
import static org.isupgw.isup.Parameters.CIRCUIT_STATE;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.gra;
import static org.isupgw.isup.circuit.Messages.grs;
import static org.isupgw.isup.circuit.Messages.iam;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.RawParameter;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Timeline;

/** The stage for call flows across a restart: the calls are saved, and a new relation has them. */
abstract class RestartFlow extends CallFlow {
  static final String PROFILES = "org.isupgw.isup.profile.Profiles#names";
  static final Restart DETACH = new Restart(true, ofSeconds(3), Duration.ZERO);
  static final Restart CRASH = new Restart(false, ofSeconds(3), Duration.ZERO);

  /** What the time line of every call read when the present process began. */
  private Instant origin = Instant.parse("2026-03-01T10:00:00Z");

  Timeline timeline() {
    return new Timeline(exchange.clock, origin.plusNanos(exchange.clock.nanos()));
  }

  SavedCircuit saved(Party party) {
    return party.call.saved(timeline()).orElseThrow();
  }

  /** Ends this process, and begins one with these circuits. */
  void constructs(Restart restart, List<Cic> cics) {
    exchange.expectsNothing();
    origin = timeline().now().plus(restart.gap());
    configured(trunks.profile(), cics);
  }

  Party adopts(SavedCircuit saved) {
    Party party = new Party();
    party.call = trunks.adopt(saved, iam(), party, timeline()).orElseThrow();
    return party;
  }

  /** A restart with one call, up to the moment before MTP comes up. */
  Party outlives(Restart restart, Party before) {
    SavedCircuit saved = saved(before);
    constructs(restart, cicRange(1, 4));
    Party after = adopts(saved);
    assertThat(saved(after)).isEqualTo(saved);
    assertThat(exchange.clock.pending()).as("timers before the activation").isZero();
    after.call.activate(restart, timeline());
    exchange.expectsNothing();
    return after;
  }

  /** MTP comes up, with a call on CIC 1. */
  void resumes() {
    relation.resume();
    exchange.expects(2, grs(2)).sends(2, gra(2));
  }

  /** Takes the query for CIC 1, if the profile has one, and leaves it unanswered. */
  void ignoresQuery() {
    if (trunks.profile().allows(CQM)) {
      exchange.expects(1, query(0));
    }
  }

  static IsupMessage query(int range) {
    return IsupMessage.of(CQM).with(RANGE_AND_STATUS, RangeAndStatus.of(range));
  }

  /** A CQR with an octet of Q.763 3.14 for each circuit. */
  static IsupMessage states(int... octets) {
    return IsupMessage.of(CQR)
        .with(RANGE_AND_STATUS, RangeAndStatus.of(octets.length - 1))
        .with(new RawParameter(CIRCUIT_STATE.code(), Octets.of(octets)));
  }
}
