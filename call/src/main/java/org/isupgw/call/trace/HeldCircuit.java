package org.isupgw.call.trace;

import java.time.Instant;
import java.util.Optional;
import org.isupgw.isup.Cic;
import org.isupgw.isup.service.TraceReport;

/** A circuit that outlasts its call for a malicious call trace, as the operator has it. */
public interface HeldCircuit {
  /**
   * How it stands.
   *
   * @param incoming whether the call came in on it, so that we are the destination
   * @param until when its timer releases it
   */
  record Status(
      String callId, String trunkGroup, Cic cic, boolean incoming, boolean traced, Instant until) {}

  String callId();

  Optional<Status> status();

  /** Traces its call. Empty unless we are the destination. */
  Optional<TraceReport> identify();

  void releaseByOperator();
}
