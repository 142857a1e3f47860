package org.isupgw.sip.session;

import java.util.Optional;
import java.util.function.Supplier;
import org.isupgw.config.SipProfile.Trait;
import org.isupgw.mapping.ChargingVector;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.Saved;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.jspecify.annotations.Nullable;

/**
 * What a session repeats in its messages: P-Charging-Vector where RFC 7976 3 allows it, and
 * P-Early-Media as in table 1 of RFC 5009.
 */
public final class PrivateHeaders {
  private final transient String operatorId;
  @Saved private @Nullable ChargingVector vector;
  private transient @Nullable Supplier<SipHeaders> earlyMedia;

  PrivateHeaders(String operatorId) {
    this.operatorId = operatorId;
  }

  /** Whether that peer is sent a charging vector. */
  public static boolean charges(SipPeer peer) {
    return peer.trusted() && peer.config().profile().has(Trait.CHARGING_VECTOR);
  }

  /** For the response to a request that no session takes. */
  public static SipHeaders refusing(SipMessage request, SipPeer peer) {
    return ChargingVector.in(request.headers())
        .filter(any -> charges(peer))
        .map(its -> its.to(peer.config().operatorId()).header())
        .orElse(SipHeaders.NONE);
  }

  public Optional<ChargingVector> vector() {
    return Optional.ofNullable(vector);
  }

  public void carry(ChargingVector ours) {
    vector = ours;
  }

  /** Names who has our present request for early media, or none after the answer. */
  public void repeat(Supplier<SipHeaders> request) {
    earlyMedia = request;
  }

  /** For any but a CANCEL and the ACK of a failure. */
  SipHeaders inRequest(String method) {
    return withEarlyMedia(method.equals("UPDATE"), own());
  }

  /** Has the responses to the first INVITE carry them. */
  void answeringInvite(ServerTransaction transaction) {
    transaction.addToResponses(status -> withEarlyMedia(status.isProvisional(), own()));
  }

  /** Has the responses to a request within the dialog carry them. */
  void answering(SipMessage request, ServerTransaction transaction) {
    if (vector == null && earlyMedia == null) {
      return;
    }
    SipHeaders charging = vector == null ? SipHeaders.NONE : returned(vector, request).header();
    boolean early = request.method().equals("PRACK") || request.method().equals("UPDATE");
    transaction.addToResponses(status -> withEarlyMedia(early && status.isSuccess(), charging));
  }

  private SipHeaders own() {
    return vector == null ? SipHeaders.NONE : vector.header();
  }

  private SipHeaders withEarlyMedia(boolean allowed, SipHeaders others) {
    return allowed && earlyMedia != null ? others.with(earlyMedia.get()) : others;
  }

  /** A callee's request may name the operators by the call, or else by its own direction. */
  private ChargingVector returned(ChargingVector ours, SipMessage request) {
    return ChargingVector.in(request.headers())
        .map(
            its -> ChargingVector.text(its.origIoi()).equals(operatorId) ? its : its.to(operatorId))
        .orElse(ours);
  }
}
