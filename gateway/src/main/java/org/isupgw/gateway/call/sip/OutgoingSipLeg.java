package org.isupgw.gateway.call.sip;

import org.isupgw.gateway.call.Call;
import org.isupgw.gateway.call.Ending;
import org.isupgw.gateway.call.Leg;
import org.isupgw.gateway.sip.session.OutgoingSession;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.Invitation;
import org.isupgw.mapping.ProgressMapping;
import org.isupgw.mapping.Refusal;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.SetupMapping;
import org.isupgw.mapping.SipTrunk;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** A call that we offer to a SIP peer (RFC 3398 8). */
public final class OutgoingSipLeg extends SipLeg<OutgoingSession>
    implements Leg.Outgoing, OutgoingSession.Caller {
  private boolean hasAnswer;
  private @Nullable SipStatus lastProgress;

  public OutgoingSipLeg(Call call, OutgoingSession session, SipTrunk trunk) {
    super(call, session, trunk);
  }

  @Override
  public void start(IsupMessage iam, @Nullable Media offer) {
    if (offer != null) {
      descriptions.setOurs(offer);
    }
    noteIam(iam);
    try {
      Invitation invite = SetupMapping.invite(iam, trunk);
      session.start(invite.with(descriptions.attachTo(invite.content())), this);
    } catch (Refusal refusal) {
      endFor(refusal);
    }
  }

  @Override
  public void send(IsupMessage message) {}

  /** A response that is repeated, or that says nothing new, gives no further message. */
  @Override
  public void progress(SipStatus status, SipContent content) {
    boolean hadAnswer = hasAnswer;
    hasAnswer |= takeAnswer(content);
    if (!status.equals(lastProgress) || hasAnswer != hadAnswer) {
      boolean acmSent = lastProgress != null;
      lastProgress = status;
      ProgressMapping.progress(status, acmSent, hasAnswer)
          .forEach(m -> call.pass(this, withServices(m, content)));
    }
  }

  @Override
  public void answered(SipContent content) {
    noteStatus(SipStatus.OK);
    hasAnswer |= takeAnswer(content);
    if (hasAnswer) {
      call.pass(this, withServices(ProgressMapping.answer(lastProgress != null), content));
    } else {
      endForMissingAnswer("200");
    }
  }

  @Override
  public void release(Ending ending) {
    session.end(servicesOf(ending.rel()).with(ReleaseMapping.headers(ending.cause())));
  }
}
