package org.isupgw.call.sip;

import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.Signalled;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.ChargingVector;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Media;
import org.isupgw.sip.SipEdge;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.jspecify.annotations.Nullable;

/** A leg that {@link Admission} refused. It holds nothing, and is there for the call's record. */
public abstract class RefusedLeg implements Leg {
  /** Short, since a proxy sends us nothing at all for this long (RFC 3261 21.5.4). */
  public static final String RETRY_SECONDS = "1";

  private final transient String peer;

  private RefusedLeg(SipPeer peer) {
    this.peer = peer.name();
  }

  /** Ends as it starts, so that the route's next target has its turn. */
  public static Leg.Outgoing outgoing(Call call, SipPeer peer, Ending why) {
    return new Skipped(call, peer, why);
  }

  /** Those of a 503 with which a peer is turned away. */
  public static SipHeaders headers(Calls calls, Ending why) {
    String retry = calls.isStopped() ? SipEdge.RESTART_SECONDS : RETRY_SECONDS;
    return ReleaseMapping.headers(why.cause()).with("Retry-After", retry);
  }

  /** Answers the INVITE with 503, and records its call. */
  public static void incoming(
      Calls calls,
      SipPeer peer,
      SipTrunk trunk,
      SipMessage invite,
      ServerTransaction transaction,
      Ending why) {
    String id = calls.newId();
    ChargingIds charging = new ChargingIds(peer);
    Optional<ChargingVector> vector = charging.invited(invite.headers(), id, trunk);
    SipHeaders headers =
        headers(calls, why).with(vector.map(ChargingVector::header).orElse(SipHeaders.NONE));
    boolean encloses = trunk.carriesIsup() && Body.isup(invite.content()).isPresent();
    transaction.respond(
        SipStatus.SERVICE_UNAVAILABLE, Body.of(headers, null, encloses ? why.rel() : null));
    TurnedAway leg = calls.begin(id, call -> new TurnedAway(call, peer, invite.callId(), charging));
    Invitation invitation =
        new Invitation(
            invite.requestUri(),
            invite.headers().first("From").orElseThrow(),
            invite.headers().first("To").orElseThrow(),
            Invitation.MAX_FORWARDS,
            invite.content());
    leg.signalled = Signalled.in(invitation, trunk);
    leg.recorded = RecordedHeaders.of(invitation, peer.config().interconnect());
    leg.call.noteNumbers(invitation, trunk);
    leg.call.end(leg, why);
  }

  @Override
  public final Kind kind() {
    return Kind.SIP;
  }

  @Override
  public final String name() {
    return peer;
  }

  @Override
  public final void send(IsupMessage message) {}

  @Override
  public final void release(Ending ending) {}

  private static final class Skipped extends RefusedLeg implements Leg.Outgoing {
    private final transient Call call;
    private final transient Ending why;

    Skipped(Call call, SipPeer peer, Ending why) {
      super(peer);
      this.call = call;
      this.why = why;
    }

    @Override
    public void start(IsupMessage iam, @Nullable Media offer) {
      call.end(this, why);
    }

    @Override
    public void note(CallRecord.Builder record) {
      record.peer(name());
    }
  }

  private static final class TurnedAway extends RefusedLeg implements Leg.Incoming {
    private final transient Call call;
    private final transient String callId;
    private final transient ChargingIds charging;
    private transient Signalled signalled = Signalled.NOTHING;
    private transient RecordedHeaders recorded = RecordedHeaders.NONE;

    TurnedAway(Call call, SipPeer peer, String callId, ChargingIds charging) {
      super(peer);
      this.charging = charging;
      charging.noteId(call);
      this.call = call;
      this.callId = callId;
      call.trace().hasSipLeg(peer.name(), callId);
    }

    @Override
    public Signalled signalled() {
      return signalled;
    }

    @Override
    public void prepare(CodecList codecs) {
      throw new IllegalStateException("a refused call is never routed");
    }

    @Override
    public void note(CallRecord.Builder record) {
      record.peer(name()).callId(callId).sipStatus(SipStatus.SERVICE_UNAVAILABLE.code());
      charging.note(record);
      recorded.note(record);
    }
  }
}
