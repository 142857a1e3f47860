package org.isupgw.isup.service;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.SavedCircuit;

/**
 * All that a chain, its procedures and its circuit know of an answered call, as a plain value. It
 * is equal from one moment to the next unless something has happened to the call. Its times are on
 * the call's time line.
 *
 * @param iam with the changes of the procedures. Priority and the charging destination follow from
 *     it
 * @param signalledIam as the exchange sent it or was sent it; empty if that is the same
 * @param facts what the call record is to say, in order; the charge bands are among them
 * @param addressComplete whether the exchange has sent ACM or CON
 * @param holdProvided whether we have promised to hold the circuit for a trace
 * @param hold present once the caller has gone and the circuit is so held
 * @param trace present if we are the destination of a call trace
 */
public record SavedIsupCall(
    SavedCircuit circuit,
    IsupMessage iam,
    Optional<IsupMessage> signalledIam,
    Map<String, String> facts,
    Charges charges,
    boolean addressComplete,
    boolean holdProvided,
    Optional<Hold> hold,
    Optional<Trace> trace) {
  public SavedIsupCall {
    facts = Collections.unmodifiableMap(new LinkedHashMap<>(facts));
  }

  /**
   * How charging stands.
   *
   * @param zoned whether the IAM said that the zone is known
   * @param bands how many charge bands were taken
   * @param refused how many changes of the band were refused
   * @param own present if the band is ours
   */
  public record Charges(boolean zoned, int bands, int refused, Optional<OwnBand> own) {}

  /**
   * The latest band that we have determined for a number.
   *
   * @param ordered the band that service logic wants, in place of the table's
   * @param extended how many CHGE we have sent, repetitions aside
   * @param unacknowledged whether the last of them awaits its CHGEA
   */
  public record OwnBand(
      String number, int band, Optional<Integer> ordered, int extended, boolean unacknowledged) {
    OwnBand with(int next, int sent, boolean open) {
      return new OwnBand(number, next, ordered, sent, open);
    }
  }

  /** When the timer releases the circuit, if it is held. */
  public Optional<Instant> heldUntil() {
    return hold.map(Hold::deadline)
        .or(() -> trace.filter(it -> it.rel().isPresent()).flatMap(Trace::deadline));
  }

  /**
   * A call trace at the destination.
   *
   * @param identified whether the data have been logged
   * @param rel present once the circuit is held, and sent if the origin does not release
   * @param deadline of the stage's timer
   */
  public record Trace(
      TraceStage stage,
      boolean identified,
      Optional<IsupMessage> irs,
      Optional<IsupMessage> rel,
      Optional<Instant> deadline) {}

  /**
   * A hold for a trace.
   *
   * @param rel what is sent when it ends
   * @param deadline of the hold timer
   */
  public record Hold(IsupMessage rel, Instant deadline) {}
}
