package org.isupgw.sip.transaction;

import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/**
 * All that is read from the octets of one message. The overload gate, the tracer and the
 * transactions work from it.
 *
 * @param message present if it is sound, or is a request that can at least be refused. Line ends
 *     alone give neither message nor fault
 * @param fault what is wrong with it, if anything
 */
public record Scan(
    Flow flow, byte[] octets, Label label, @Nullable SipMessage message, @Nullable Fault fault) {
  /**
   * Why a message cannot be acted on.
   *
   * @param status what a request gets for it
   * @param reason it quotes nothing from the message
   */
  public record Fault(SipStatus status, String reason) {}

  /** The message, if it is a request of that method and has no fault. */
  public @Nullable SipMessage request(String method) {
    return fault == null && message != null && message.is(method) ? message : null;
  }
}
