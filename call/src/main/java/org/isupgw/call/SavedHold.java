package org.isupgw.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;
import org.isupgw.isup.service.SavedIsupCall;
import org.isupgw.sigtran.SignallingPoint;

/**
 * A circuit that is held for a trace. Its call has its record already, so the journal keeps it
 * apart.
 *
 * @param own who we are to the far exchange
 */
public record SavedHold(String callId, SignallingPoint own, SavedIsupCall held) {
  /** What it is kept under. Each circuit of a call has its own. */
  public String id() {
    return UUID.nameUUIDFromBytes((callId + held.circuit().incoming()).getBytes(UTF_8)).toString();
  }
}
