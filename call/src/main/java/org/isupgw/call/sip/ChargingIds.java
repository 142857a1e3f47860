package org.isupgw.call.sip;

import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.db.CallRecord;
import org.isupgw.db.ImsDetails;
import org.isupgw.mapping.ChargingVector;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.sip.session.PrivateHeaders;
import org.isupgw.sip.trunk.SipPeer;
import org.jspecify.annotations.Nullable;

/**
 * The charging vector of one SIP leg (RFC 7315 4.6): what we send, and what the record gets. Our
 * charging id is the call's id, so it is unique and the same in every attempt.
 */
final class ChargingIds {
  private final SipPeer peer;
  private @Nullable ChargingVector sent;

  /** The peer's latest. */
  private @Nullable ChargingVector received;

  ChargingIds(SipPeer peer) {
    this.peer = peer;
  }

  /** The vector for our INVITE, if the peer gets one. */
  Optional<ChargingVector> inviting(String callId, SipTrunk trunk) {
    if (PrivateHeaders.charges(peer)) {
      sent = ChargingVector.made(callId, trunk.hosts().contact()).from(peer.config().operatorId());
    }
    return Optional.ofNullable(sent);
  }

  /** The vector for our responses to this INVITE, if the peer gets one. */
  Optional<ChargingVector> invited(SipHeaders invite, String callId, SipTrunk trunk) {
    heard(invite);
    if (PrivateHeaders.charges(peer)) {
      ChargingVector first =
          received != null ? received : ChargingVector.made(callId, trunk.hosts().contact());
      sent = first.to(peer.config().operatorId());
    }
    return Optional.ofNullable(sent);
  }

  /** Takes the INVITE or a response to ours. True if it has news. */
  boolean heard(SipHeaders message) {
    ChargingVector its = peer.trusted() ? ChargingVector.in(message).orElse(null) : null;
    if (its == null || its.equals(received)) {
      return false;
    }
    // Not every response repeats the operator.
    boolean forgets = received != null && its.termIoi().isEmpty() && its.id().equals(received.id());
    received = forgets ? received : its;
    return !forgets;
  }

  /** The id outlasts the leg, since a failed attempt has a record at the peer too. */
  void noteId(Call call) {
    ChargingVector first = sent != null ? sent : received;
    if (first != null) {
      call.note(ImsDetails.CHARGING_ID, ChargingVector.text(first.id()));
    }
  }

  /** What we have sent wins over what the peer says of it. */
  void note(CallRecord.Builder record) {
    if (received != null) {
      noteOperators(received, record);
    }
    if (sent != null) {
      noteOperators(sent, record);
    }
    if (sent != null && received != null) {
      String theirs = ChargingVector.text(received.id());
      if (!theirs.equals(ChargingVector.text(sent.id()))) {
        record.detail(ImsDetails.PEER_CHARGING_ID, theirs);
      }
    }
  }

  private static void noteOperators(ChargingVector vector, CallRecord.Builder record) {
    if (!vector.origIoi().isEmpty()) {
      record.detail(ImsDetails.ORIG_IOI, ChargingVector.text(vector.origIoi()));
    }
    if (!vector.termIoi().isEmpty()) {
      record.detail(ImsDetails.TERM_IOI, ChargingVector.text(vector.termIoi()));
    }
  }
}
