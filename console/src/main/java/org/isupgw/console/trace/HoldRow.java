package org.isupgw.console.trace;

import org.isupgw.call.trace.HeldCircuit;

/**
 * A circuit that is held for a malicious call trace.
 *
 * @param id of the call that has left it
 * @param role destination if the call came in on it, or else origin
 * @param until when its timer releases it
 */
public record HoldRow(
    String id, String trunkGroup, int cic, String role, boolean traced, String until) {
  static HoldRow of(HeldCircuit.Status hold) {
    return new HoldRow(
        hold.callId(),
        hold.trunkGroup(),
        hold.cic().value(),
        hold.incoming() ? "destination" : "origin",
        hold.traced(),
        CallRow.time(hold.until()));
  }
}
