package org.isupgw.gateway.call.sip;

import java.util.Optional;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.call.Call;
import org.isupgw.gateway.call.Ending;
import org.isupgw.gateway.call.Leg;
import org.isupgw.gateway.sip.session.Session;
import org.isupgw.gateway.sip.session.SessionEnd;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.Bodies;
import org.isupgw.mapping.Refusal;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.Services;
import org.isupgw.mapping.SipTrunk;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.jspecify.annotations.Nullable;

/** A SIP session as one side of a call: what is the same whichever way the call goes. */
abstract class SipLeg<S extends Session> implements Leg, Session.User {
  final Call call;
  final S session;
  final SipTrunk trunk;
  final Descriptions descriptions;
  private @Nullable IsupMessage iam;
  private @Nullable SipStatus finalStatus;
  private boolean answerDueInAck;

  SipLeg(Call call, S session, SipTrunk trunk) {
    this.call = call;
    this.session = session;
    this.trunk = trunk;
    descriptions = new Descriptions(Integer.toUnsignedLong(call.id().hashCode()));
  }

  @Override
  public final Kind kind() {
    return Kind.SIP;
  }

  @Override
  public final String name() {
    return session.peer().name();
  }

  @Override
  public final void describe(Media stream) {
    descriptions.setOurs(stream);
  }

  @Override
  public final void changeRequested(Session.Change change) {
    try {
      Optional<Sdp> sdp = Bodies.sdp(change.content());
      Optional<Media> offer = Descriptions.audio(sdp);
      if (offer.isPresent()) {
        call.reoffer(this, offer.get(), answer -> reply(change, sdp.orElseThrow(), answer));
      } else if (change.isInvite()) {
        descriptions.offerBothWays();
        expectAnswerInAck();
        change.accept(descriptions.attachTo(SipContent.EMPTY));
      } else {
        change.accept(SipContent.EMPTY);
      }
    } catch (Refusal refusal) {
      change.refuse(refusal.status(), SipContent.of(refusal.headers()));
    }
  }

  @Override
  public final void acknowledged(SipContent ack) {
    if (answerDueInAck) {
      answerDueInAck = false;
      if (!takeAnswer(ack)) {
        endForMissingAnswer("ACK");
      }
    }
  }

  @Override
  public void ended(SessionEnd end) {
    if (end.status() != null) {
      noteStatus(end.status());
    }
    Ending plain =
        Ending.of(
            ReleaseMapping.cause(end.status(), end.content().headers()),
            end.byPeer(),
            end.reason());
    IsupMessage rel = withServices(plain.rel(), end.content());
    call.end(this, new Ending(rel, end.byPeer(), end.reason()));
  }

  @Override
  public final void note(CallRecord.Builder record) {
    record.peer(name()).callId(session.callId());
    record.sipStatus(finalStatus == null ? null : finalStatus.code());
  }

  /** Keeps the call's IAM, which says what services later messages may use. */
  final void noteIam(IsupMessage first) {
    iam = first;
  }

  /** What the services add to the SIP message that stands for this one. */
  final SipContent servicesOf(IsupMessage message) {
    return iam == null ? SipContent.EMPTY : SipContent.of(Services.headers(message, iam, trunk));
  }

  /** The message with what the headers of its SIP message say. */
  final IsupMessage withServices(IsupMessage message, SipContent content) {
    return iam == null ? message : Services.apply(message, content.headers(), iam, trunk);
  }

  /** Keeps the first final status of the INVITE. */
  final void noteStatus(SipStatus status) {
    finalStatus = finalStatus == null ? status : finalStatus;
  }

  final void expectAnswerInAck() {
    answerDueInAck = true;
  }

  /** Passes on the answer in a message. False if it has none; a bad one ends the call. */
  final boolean takeAnswer(SipContent content) {
    try {
      Optional<Media> answer = Descriptions.audio(Bodies.sdp(content));
      answer.ifPresent(stream -> call.describe(this, stream));
      return answer.isPresent();
    } catch (Refusal refusal) {
      endFor(refusal);
      return false;
    }
  }

  final void endFor(Refusal refusal) {
    call.end(this, Ending.ours(refusal.causeValue(), name() + ": " + refusal.reason()));
  }

  final void endForMissingAnswer(String where) {
    call.end(this, Ending.ours(CauseValue.PROTOCOL_ERROR, name() + " sent no SDP in its " + where));
  }

  private void reply(Session.Change change, Sdp offer, Optional<Media> answer) {
    if (answer.isPresent()) {
      descriptions.offered(offer);
      descriptions.setOurs(answer.get());
      change.accept(descriptions.attachTo(SipContent.EMPTY));
    } else {
      change.refuse(SipStatus.NOT_ACCEPTABLE_HERE, SipContent.EMPTY);
    }
  }
}
