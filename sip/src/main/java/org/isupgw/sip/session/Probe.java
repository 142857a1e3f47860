package org.isupgw.sip.session;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.jspecify.annotations.Nullable;

/**
 * Asks with OPTIONS whether the peer still has a dialog that an earlier process saved. Only a 481
 * proves that it has not (RFC 3261 12.2.2).
 */
final class Probe implements ClientTransaction.Listener {
  /** Between the tries. */
  private static final List<Duration> PAUSES =
      List.of(Duration.ofSeconds(2), Duration.ofSeconds(10), Duration.ofSeconds(30));

  /** These say that the request did not get to the far end, or that it has no time now. */
  private static final Set<Integer> PASSING = Set.of(408, 480, 500, 502, 503, 504);

  private enum Phase {
    NOT_BEGUN,
    ASKING,
    /** The peer has shown that it has the dialog, or every try has been made. */
    OVER
  }

  private final transient Session session;
  private final transient Timer pause;

  // Each process asks anew.
  private transient Phase phase = Phase.NOT_BEGUN;
  private transient int failures;
  private transient @Nullable Request request;

  Probe(Session session) {
    this.session = session;
    pause = new Timer(session.sessions.scheduler);
  }

  /** Does nothing the second time. */
  void begin() {
    if (phase == Phase.NOT_BEGUN) {
      phase = Phase.ASKING;
      session.sessions.inTurn(this::ask);
    }
  }

  /** Whether the peer may have left the call while no process ran. */
  boolean isInDoubt() {
    return phase != Phase.OVER;
  }

  void stop() {
    phase = Phase.OVER;
    pause.stop();
    withdraw();
  }

  @Override
  public void response(SipMessage response) {
    SipStatus status = response.status();
    if (status.isProvisional() || !isInDoubt()) {
      return;
    } else if (status.isSuccess()) {
      stop();
    } else if (status.equals(SipStatus.NO_SUCH_CALL)) {
      session.lose(status, session.peer.name() + " no longer had the call after the restart");
    } else if (PASSING.contains(status.code())) {
      tryAgain();
    } else {
      // A 405, say, or a proxy's 404, is given without a look for the dialog (RFC 3261 8.2.1).
      session.changes.probe();
    }
  }

  @Override
  public void failed(SipStatus as, String reason) {
    tryAgain();
  }

  private void tryAgain() {
    if (isInDoubt() && failures < PAUSES.size()) {
      pause.start(PAUSES.get(failures++), this::ask);
    } else {
      stop();
    }
  }

  private void ask() {
    if (isInDoubt() && session.carriesCall()) {
      request = session.send(session.dialog(), "OPTIONS", SipContent.EMPTY, this);
      session.dialog().beforeNextRequest(this::makeWay);
    }
  }

  /** A probe that still waits for its turn would leave with too low a CSeq. */
  private void makeWay() {
    if (withdraw()) {
      pause.start(Duration.ZERO, this::ask);
    }
  }

  private boolean withdraw() {
    Request waiting = request;
    request = null;
    if (waiting == null || waiting.isSent()) {
      return false;
    }
    waiting.abandon();
    return true;
  }
}
