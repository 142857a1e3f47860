package org.isupgw.gateway.call.sip;

import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.gateway.call.Call;
import org.isupgw.gateway.call.Calls;
import org.isupgw.gateway.call.Ending;
import org.isupgw.gateway.call.Leg;
import org.isupgw.gateway.sip.session.IncomingSession;
import org.isupgw.gateway.sip.session.SessionEnd;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.Bodies;
import org.isupgw.mapping.CallingIdentity;
import org.isupgw.mapping.Invitation;
import org.isupgw.mapping.ProgressMapping;
import org.isupgw.mapping.Refusal;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.SetupMapping;
import org.isupgw.mapping.SipTrunk;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.jspecify.annotations.Nullable;

/** A call that a SIP peer offers (RFC 3398 7). */
public final class IncomingSipLeg extends SipLeg<IncomingSession> implements Leg.Incoming {
  private @Nullable Media offer;
  private @Nullable Refusal refusal;
  private boolean earlyMedia;

  private IncomingSipLeg(Call call, IncomingSession session, SipTrunk trunk) {
    super(call, session, trunk);
  }

  /** Begins the call for an INVITE. */
  public static void accept(Calls calls, IncomingSession session, SipTrunk trunk) {
    IncomingSipLeg leg = calls.begin(call -> new IncomingSipLeg(call, session, trunk));
    leg.setUp(session.start(leg));
  }

  @Override
  public void prepare(Consumer<@Nullable Media> ready) {
    ready.accept(offer);
  }

  @Override
  public void send(IsupMessage message) {
    switch (message.type()) {
      case ACM, CPG -> progress(message);
      case ANM, CON -> answer(message);
      default -> {}
    }
  }

  @Override
  public void ended(SessionEnd end) {
    noteStatus(SipStatus.REQUEST_TERMINATED);
    super.ended(end);
  }

  @Override
  public void release(Ending ending) {
    SipStatus status = refusal != null ? refusal.status() : ReleaseMapping.status(ending.cause());
    SipContent content = servicesOf(ending.rel()).with(ReleaseMapping.headers(ending.cause()));
    noteStatus(status);
    session.end(status, refusal != null ? content.with(refusal.headers()) : content);
  }

  private void setUp(Invitation invite) {
    try {
      IncomingSession.check(invite);
      Optional<Sdp> sdp = Bodies.sdp(invite.content());
      offer = Descriptions.audio(sdp).orElse(null);
      sdp.ifPresent(descriptions::offered);
      IsupMessage iam = SetupMapping.iam(invite, offer, null, trunk);
      noteIam(iam);
      call.setUp(iam);
    } catch (Refusal refused) {
      refusal = refused;
      SipUri called = SipUri.parse(invite.requestUri());
      call.noteNumbers(
          CallingIdentity.of(invite, trunk),
          trunk.numbers().of(called).map(trunk.numbers()::text).orElse(called.user()));
      endFor(refused);
    }
  }

  /** A plain 180 has no SDP, so that the caller's side makes the ringing tone (RFC 3398 7.2.6). */
  private void progress(IsupMessage message) {
    SipStatus status = ProgressMapping.status(message);
    earlyMedia |=
        status.equals(SipStatus.SESSION_PROGRESS) || ProgressMapping.hasInBandInformation(message);
    boolean answers = earlyMedia && offer != null;
    SipContent content = servicesOf(message);
    session.progress(status, answers ? descriptions.attachTo(content) : content);
  }

  private void answer(IsupMessage message) {
    if (offer == null) {
      expectAnswerInAck();
    }
    noteStatus(SipStatus.OK);
    session.answer(descriptions.attachTo(servicesOf(message)));
  }
}
