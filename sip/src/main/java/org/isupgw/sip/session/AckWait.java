package org.isupgw.sip.session;

import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.SessionState.AwaitingAck;
import org.isupgw.sip.session.SessionState.ByeHeld;
import org.isupgw.sip.session.SessionState.Confirmed;
import org.isupgw.sip.session.SessionState.Event;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;

/** The time from our 2xx to an INVITE until its ACK (RFC 3261 13.3.1.4). */
final class AckWait {
  private AckWait() {}

  /** Repeats the 2xx until its ACK, and ends the call if none comes. */
  static void begin(Session session, ServerTransaction invite, long sequence) {
    Repeater repeater = new Repeater(session.sessions.scheduler, Repeater.T2);
    AwaitingAck awaited = new AwaitingAck(sequence, invite.savedResponse(), repeater);
    session.enter(Event.SEND_2XX, awaited);
    Resumption resumption = session.resumption();
    if (resumption != null && resumption.isInherited(sequence)) {
      resumption.await(awaited, invite::resend);
    } else {
      repeater.start(invite::resend, () -> giveUp(session));
    }
  }

  static void take(Session session, SipMessage ack) {
    AwaitingAck awaited = session.awaitedAck();
    if (awaited != null && ack.sequence() == awaited.sequence()) {
      session.changing();
      awaited.repeater().stop();
      end(session);
      if (session.carriesCall() && session.dialog().negotiator().awaitsAnswerTo(Carrier.SUCCESS)) {
        Answers.take(session, ack.content());
      }
      session.proceed();
    }
    Resumption resumption = session.resumption();
    if (resumption != null) {
      resumption.acknowledged(ack);
    }
  }

  /** The session goes on, or sends the BYE that it held back. */
  static void end(Session session) {
    if (session.state() instanceof ByeHeld held) {
      session.sendBye(Event.ACK, held.bye());
    } else {
      session.enter(Event.ACK, new Confirmed());
    }
  }

  private static void giveUp(Session session) {
    end(session);
    session.lose(
        SipStatus.REQUEST_TIMEOUT,
        session.peer.name() + " did not acknowledge our 200 within 32 s");
  }
}
