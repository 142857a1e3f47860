package org.isupgw.media.h248;

import io.netty.util.NetUtil;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ScheduledExecutorService;
import org.isupgw.media.control.Requests;
import org.isupgw.media.control.Requests.Patience;
import org.isupgw.media.control.Timer;

/**
 * Whether the gateway is in service (RFC 3525 11.2 to 11.5). It is once it has answered an audit of
 * ROOT and all our terminations have been swept, with or without a registration.
 */
final class Association implements Requests.Outcome<Reply> {
  private enum State {
    /** Audited every second. */
    DOWN,
    /** It has taken itself out of service, so an answer to an audit does not bring it back. */
    WITHDRAWN,
    SURVEYING,
    UP
  }

  private static final long PAUSE_WHILE_DOWN = 1000;

  /** How many terminations are swept at a time. */
  static final int WINDOW = 16;

  private final Controller controller;
  private final Transactions transactions;
  private final Timer auditTimer;
  private final Timer delay;
  private State state = State.DOWN;
  private boolean auditing;
  private long survey;
  private int sweeping;

  Association(Controller controller, Transactions transactions, ScheduledExecutorService loop) {
    this.controller = controller;
    this.transactions = transactions;
    auditTimer = new Timer(loop);
    delay = new Timer(loop);
  }

  boolean isUp() {
    return state == State.UP;
  }

  boolean isReachable() {
    return state == State.UP || state == State.SURVEYING;
  }

  /** Audits now, unless an audit is under way. */
  void audit() {
    if (!auditing) {
      auditing = true;
      auditTimer.stop();
      transactions.send(
          Commands.audit(Commands.NULL, Commands.ROOT),
          state == State.DOWN ? Patience.ONE_SECOND : Patience.NORMAL,
          this);
    }
  }

  void registered(ServiceChange change) {
    transactions.useVersion(change.version());
    transactions.usePort(
        change.port() == 0 ? controller.settings().address().getPort() : change.port());
    if (isUp() && !change.is(Token.RESTART)) {
      controller.verifyConnections();
    } else if (change.delayMillis() > 0) {
      leave(State.WITHDRAWN, change.describe());
      delay.start(change.delayMillis(), () -> seek(change.describe()));
    } else {
      seek(change.describe());
    }
  }

  void withdrawn(ServiceChange change) {
    leave(State.WITHDRAWN, change.describe());
  }

  /** A gateway that registered with our former self keeps the version agreed then (11.3). */
  void versionRefused(int theirs) {
    int ours = transactions.version();
    transactions.useVersion(theirs != ours ? theirs : ours % Transactions.NEWEST_VERSION + 1);
  }

  void stop() {
    state = State.DOWN;
    survey++;
    auditTimer.stop();
    delay.stop();
  }

  @Override
  public void answered(Reply reply) {
    auditing = false;
    Refusal refusal = reply.refusal().orElse(null);
    boolean wrongVersion = refusal != null && refusal.code() == Refusal.VERSION_NOT_SUPPORTED;
    if (wrongVersion) {
      versionRefused(reply.version());
    }
    if (refusal != null && (wrongVersion || refusal.meansNotInService())) {
      if (state != State.WITHDRAWN) {
        leave(State.DOWN, "audit refused with " + refusal.describe());
      }
      auditTimer.start(PAUSE_WHILE_DOWN, this::audit);
    } else {
      auditTimer.start(controller.settings().auditInterval().toMillis(), this::audit);
      found(reply);
    }
  }

  @Override
  public void unanswered() {
    auditing = false;
    if (state != State.DOWN) {
      String address = NetUtil.toSocketAddressString(controller.settings().address());
      leave(State.DOWN, "no reply to audits from " + address);
    }
    audit();
  }

  @Override
  public void answeredLate(Reply reply) {
    // A slow gateway is there all the same.
    if (reply.refusal().isEmpty()) {
      found(reply);
    }
  }

  private void seek(String reason) {
    leave(State.DOWN, reason);
    audit();
  }

  private void found(Reply reply) {
    if (state != State.DOWN) {
      return;
    }
    transactions.useVersion(Math.max(transactions.version(), reply.version()));
    state = State.SURVEYING;
    Deque<String> waiting = new ArrayDeque<>(controller.terminations());
    if (controller.settings().resources()) {
      // Last, when the list of all contexts is short.
      waiting.add(Resources.LINE);
    }
    survey++;
    sweeping = 0;
    controller.resume();
    surveyMore(waiting);
  }

  private void surveyMore(Deque<String> waiting) {
    long number = survey;
    while (sweeping < WINDOW && !waiting.isEmpty()) {
      if (controller.sweep(waiting.removeFirst(), () -> surveyed(number, waiting))) {
        sweeping++;
      }
    }
    if (sweeping == 0) {
      state = State.UP;
      controller.up();
    }
  }

  private void surveyed(long number, Deque<String> waiting) {
    // A sweep of a survey that was broken off does not count for the next.
    if (number == survey) {
      sweeping--;
      surveyMore(waiting);
    }
  }

  private void leave(State next, String reason) {
    boolean wasUp = isUp();
    state = next;
    survey++;
    delay.stop();
    controller.down(wasUp, reason);
  }
}
