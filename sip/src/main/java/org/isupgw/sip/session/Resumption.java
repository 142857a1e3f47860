package org.isupgw.sip.session;

import java.time.Duration;
import java.util.Optional;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.SessionState.AwaitingAck;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.jspecify.annotations.Nullable;

/**
 * Brings a session that an earlier process saved into step with its peer. What was under way then
 * may be lost in either direction, and no such loss ends the call.
 */
final class Resumption {
  /** A peer that is repeating a message has done so at least once in this time. */
  static final Duration REPEATED = Repeater.T2.plus(Repeater.T1);

  /** More requests than a session sends while the journal lags. CSeq may skip (RFC 3261 12.2.2). */
  static final int LEAP = 1000;

  /** More descriptions than that. A peer ignores one whose version it has seen (RFC 3264 8). */
  static final int VERSION_LEAP = 100;

  /** A change that was saved this shortly before a crash may not have been sent. */
  private static final Duration UNSENT = Duration.ofSeconds(2);

  private enum Lag {
    /** There can be none, or it is made up for. */
    NONE,
    /** The peer's next request will show whether we have missed one of its. */
    POSSIBLE,
    /** That request was in sequence, but we may have missed an offer of our own. */
    PEER_IN_STEP
  }

  // Each process resumes from the saved session alone.
  final transient Probe probe;
  private final transient Session session;
  private final transient long inheritedSequence;
  private final transient Timer ackWait;
  private transient boolean awake;

  /** What is known of an exchange that the last process may have had after it saved the session. */
  private transient Lag lag = Lag.NONE;

  /** A 2xx whose ACK may never come. It is repeated even after the session has gone on. */
  private transient @Nullable AwaitingAck doubtful;

  /** Gives the parts of the session their saved state. */
  Resumption(Session session, SavedSession saved) {
    this.session = session;
    inheritedSequence = saved.dialog().remoteSequence();
    probe = new Probe(session);
    ackWait = new Timer(session.sessions.scheduler);
    session.timer.restore(saved.refresh());
    session.changes.restore(saved.ownChange());
    session.peerChanges().restore(saved.peerChange());
    session.infos.restore(saved.infos());
  }

  /** What has a CSeq from before goes first, and the probe last. */
  void activate(Restart restart, Timeline timeline) {
    lag = restart.mayBeBehind() ? Lag.POSSIBLE : Lag.NONE;
    wake(restart.detached());
    if (!restart.detached() && restart.quiet().compareTo(UNSENT) < 0) {
      session.dialog().acknowledgeAgain();
    }
    session.infos.proceed();
    session.peerChanges().resume(restart);
    session.timer.resume(restart, timeline);
    session.changes.resume();
    // Until it has our 2xx, the peer may have no dialog to be asked about.
    if (doubtful == null) {
      probe.begin();
    }
  }

  /** Makes ready for a first request, and repeats a 2xx that had no ACK; only the first time. */
  void wake(boolean detached) {
    if (awake) {
      return;
    }
    awake = true;
    session.dialog().skip(detached ? 0 : LEAP);
    AwaitingAck awaited = session.awaitedAck();
    if (awaited != null) {
      Optional<ServerTransaction> invite =
          session.sessions.transactions.resumeAnswered(
              session.sessions.onListener(awaited.response()));
      invite.ifPresent(ServerTransaction::resend);
      await(awaited, () -> invite.ifPresent(ServerTransaction::resend));
    }
  }

  /** Whether the earlier process had taken the peer's request of that number. */
  boolean isInherited(long sequence) {
    return sequence <= inheritedSequence;
  }

  /** The peer acknowledges a 2xx for 32 s only, and not at all if it gave its INVITE up. */
  void await(AwaitingAck awaited, Runnable resend) {
    stopRepeating();
    doubtful = awaited;
    awaited.repeater().start(resend, () -> {});
    ackWait.start(
        Repeater.T2,
        () -> {
          if (isAwaited()) {
            // The peer may have given a re-INVITE up, and not know what we made of it.
            goOnWithoutAck(!session.peersInvite().equals(Optional.of(awaited.sequence())));
          }
          session.proceed();
          probe.begin();
        });
  }

  /** Takes an ACK that the session has dealt with. */
  void acknowledged(SipMessage ack) {
    if (doubtful != null && doubtful.sequence() == ack.sequence()) {
      stopRepeating();
      probe.begin();
    }
  }

  /**
   * Takes a request of the peer's before the session does. A further INVITE stands for the ACK,
   * since the peer sends it only once it has had our 2xx (RFC 3261 14.1).
   */
  void heard(SipMessage request) {
    if (!isInherited(request.sequence())) {
      session.dialog().follow(request.flow());
      if (lag == Lag.POSSIBLE) {
        lag = Lag.PEER_IN_STEP;
        if (inheritedSequence >= 0 && request.sequence() > inheritedSequence + 1) {
          missedAnExchange();
        }
      }
    }
    if (doubtful != null
        && request.method().equals("INVITE")
        && request.sequence() > doubtful.sequence()) {
      doubtful.repeater().stop();
      if (isAwaited()) {
        goOnWithoutAck(false);
      }
    }
  }

  /** Takes an offer of the peer's before the session does. Versions rise by one (RFC 3264 8). */
  void offered(Sdp offer) {
    if (session
        .agreement()
        .filter(last -> offer.version() > last.remote().version() + 1)
        .isPresent()) {
      missedAnExchange();
    }
  }

  /** See {@link Session#missedAnExchange}. */
  boolean missedAnExchange() {
    if (lag == Lag.NONE) {
      return false;
    }
    lag = Lag.NONE;
    session.changing();
    session.dialog().negotiator().skip(VERSION_LEAP);
    return true;
  }

  /** An answer that was due in the ACK is lost with it, and takes a fresh offer. */
  private void goOnWithoutAck(boolean offer) {
    AckWait.end(session);
    Negotiator negotiator = session.dialog().negotiator();
    boolean answerLost =
        negotiator.awaitsAnswerTo(Carrier.SUCCESS) && negotiator.agreement().isPresent();
    if (answerLost) {
      negotiator.refused();
    }
    if (offer || answerLost) {
      session.renegotiate();
    }
  }

  /** Whether the session still waits for the ACK that may never come. */
  private boolean isAwaited() {
    return doubtful != null && doubtful.equals(session.awaitedAck());
  }

  void stop() {
    stopRepeating();
    probe.stop();
  }

  private void stopRepeating() {
    ackWait.stop();
    if (doubtful != null) {
      doubtful.repeater().stop();
      doubtful = null;
    }
  }
}
