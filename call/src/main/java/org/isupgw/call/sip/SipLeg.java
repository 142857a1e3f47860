package org.isupgw.call.sip;

import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.MediaParty;
import org.isupgw.call.SavedCall;
import org.isupgw.call.Signalled;
import org.isupgw.config.Interconnect;
import org.isupgw.config.SipProfile.Trait;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Side;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.ChargingVector;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.CodecList;
import org.isupgw.sip.session.MediaUser;
import org.isupgw.sip.session.Session;
import org.isupgw.sip.session.SessionEnd;
import org.jspecify.annotations.Nullable;

/** A SIP session as one side of a call: what is the same whichever way the call goes. */
abstract class SipLeg<S extends Session> implements Leg, Session.User {
  final transient Call call;
  @Saved final S session;
  @Saved final Translator translator;
  @Saved final SipMedia media;

  /** An adopted call has them in its record. */
  final transient ChargingIds charging;

  @Saved private @Nullable SipStatus finalStatus;
  @Saved private Signalled signalled = Signalled.NOTHING;

  /** The call's saved record has them. */
  private transient RecordedHeaders recorded = RecordedHeaders.NONE;

  SipLeg(Call call, S session, SipTrunk trunk) {
    this.call = call;
    this.session = session;
    call.trace().hasSipLeg(session.peer().name(), session.callId());
    translator = new Translator(trunk);
    charging = new ChargingIds(session.peer());
    media = new SipMedia(this, session, call.scheduler());
  }

  /** Makes the leg of an answered call from a saved one, and becomes the user of its session. */
  SipLeg(Call call, S session, SipTrunk trunk, SavedSipLeg saved) {
    this(call, session, trunk.withSipI(saved.enclosesIsup()));
    finalStatus = SipStatus.OK;
    signalled = saved.signalled();
    translator.setIam(saved.iam());
    media.restore(saved.stream(), saved.holds());
    saved
        .chargingVector()
        .filter(any -> trunk.trusted())
        .ifPresent(session.privateHeaders()::carry);
    session.adopt(this);
  }

  /** Whether the call is answered on this leg, even if a 200 has yet to leave. */
  abstract boolean isAnswered();

  /** The partner has given its stream, and the peer has been told none. */
  void streamReady() {}

  /** An exchange of offer and answer is over. */
  void mediaSettled() {}

  @Override
  public final Kind kind() {
    return Kind.SIP;
  }

  @Override
  public final String name() {
    return session.peer().name();
  }

  @Override
  public final boolean carries(IsupMessage message, RawParameter parameter) {
    return translator.encloses();
  }

  @Override
  public final MediaParty media() {
    return media;
  }

  @Override
  public final MediaUser mediaUser() {
    return media;
  }

  @Override
  public final Optional<SavedCall.Leg> saved() {
    boolean encloses = translator.encloses();
    Optional<ChargingVector> vector = session.privateHeaders().vector();
    return session
        .saved(call.timeline())
        .<SavedCall.Leg>map(
            answered ->
                new SavedSipLeg(
                    answered,
                    encloses,
                    translator.iam(),
                    media.saved(),
                    media.holds(),
                    signalled,
                    vector))
        .or(
            () ->
                session
                    .savedInvite()
                    .map(open -> new SavedSipInvite(name(), open, encloses, vector)));
  }

  @Override
  public void activate(Restart restart) {
    session.activate(restart, call.timeline());
    media.activate();
  }

  @Override
  public final void changing() {
    call.changing();
  }

  /** Any other INFO is accepted and ignored, since peers use it to see if a call is still there. */
  @Override
  public final void informed(SipContent info) {
    translator.enclosed(info).filter(MidCallMapping::goesInInfo).ifPresent(this::pass);
  }

  @Override
  public SipContent byeReply(SipContent bye) {
    return translator.enclosed(bye, MessageType.REL).isPresent()
        ? Body.of(SipHeaders.NONE, null, IsupMessage.of(MessageType.RLC))
        : SipContent.EMPTY;
  }

  @Override
  public void ended(SessionEnd end) {
    if (end.status() != null) {
      noteStatus(end.status());
    }
    recorded = recorded.afterEnd(end.content().headers(), interconnect());
    call.end(this, translator.ending(end, call.causeTables(this)));
  }

  /** Why the peer left is not known. Mostly its party has hung up. */
  @Override
  public final void endedInGap(String reason) {
    Cause cause = Cause.of(CauseValue.NORMAL_CLEARING, Location.BEYOND_INTERWORKING);
    call.endedInGap(this, Ending.of(cause, true, reason));
  }

  @Override
  public final void note(CallRecord.Builder record) {
    record.peer(name()).callId(session.callId());
    record.sipStatus(finalStatus == null ? null : finalStatus.code());
    charging.note(record);
    recorded.note(record);
  }

  @Override
  public final Optional<Side> side() {
    return translator.encloses() ? Optional.of(Side.SIP_I) : Optional.empty();
  }

  @Override
  public final Signalled signalled() {
    return signalled;
  }

  final boolean has(Trait trait) {
    return session.peer().config().profile().has(trait);
  }

  final void noteInvite(Invitation invite) {
    signalled = Signalled.in(invite, translator.trunk());
  }

  final Interconnect interconnect() {
    return session.peer().config().interconnect();
  }

  final CodecList codecs() {
    return new CodecList(interconnect().codecs());
  }

  final void recordInvite(Invitation received) {
    recorded = RecordedHeaders.of(received, interconnect());
  }

  final void recordResponse(SipContent received) {
    recorded = recorded.afterResponse(received.headers(), interconnect());
  }

  /** Takes a message that changes no call state. Plain SIP learns only of hold and suspension. */
  final void sendMidCall(IsupMessage message) {
    if (!translator.encloses()) {
      media.follow(message);
    } else if (MidCallMapping.goesInInfo(message)) {
      session.inform(Body.of(SipHeaders.NONE, null, message));
    }
  }

  /** Keeps the first final status of the INVITE, and says whether this is it. */
  final boolean noteStatus(SipStatus status) {
    boolean first = finalStatus == null;
    finalStatus = first ? status : finalStatus;
    return first;
  }

  final void endFor(Refusal refusal) {
    Cause cause =
        Cause.of(refusal.causeValue(), Location.TRANSIT).withDiagnostics(refusal.diagnostics());
    call.end(this, Ending.of(cause, false, name() + ": " + refusal.reason()));
  }

  /** Ends the call for what the peer has done. */
  final void end(CauseValue cause, String deed) {
    call.end(this, Ending.ours(cause, name() + " " + deed));
  }

  /** Passes on a change of the peer's hold, unless its message encloses the ISUP for that. */
  final void tellOfHold(Optional<Boolean> holds, SipContent message) {
    translator
        .enclosed(message)
        .filter(MidCallMapping::goesInInfo)
        .or(() -> holds.map(MidCallMapping::notification))
        .ifPresent(this::pass);
  }

  private void pass(IsupMessage message) {
    call.pass(this, message);
  }
}
