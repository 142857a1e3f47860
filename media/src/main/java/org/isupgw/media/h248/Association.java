package org.isupgw.media.h248;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import org.isupgw.media.control.Patience;
import org.isupgw.media.control.Supervision;
import org.isupgw.runtime.Timer;

/**
 * Whether the gateway is in service (RFC 3525 11.2 to 11.5). It is once it has answered an audit of
 * ROOT and all our terminations have been swept, with or without a registration. In a takeover, the
 * sweeps follow.
 */
final class Association extends Supervision<Reply> {
  /** How many terminations are swept at a time. */
  private static final int WINDOW = 16;

  /** How many while it takes calls. */
  private static final int BACKGROUND_WINDOW = 4;

  private final Controller controller;
  private final H248Transactions transactions;
  private final Timer delay;
  private long survey;
  private int sweeping;

  Association(Controller controller, H248Transactions transactions) {
    super(controller, "no reply");
    this.controller = controller;
    this.transactions = transactions;
    delay = controller.newTimer();
  }

  void registered(ServiceChange change) {
    transactions.useVersion(change.version());
    transactions.usePort(
        change.port() == 0 ? controller.settings().address().getPort() : change.port());
    boolean restart = change.is(Token.RESTART);
    if (isUp() && !restart) {
      controller.connections().forEach(Connection::verify);
      return;
    }
    if (hasPaused() && !restart) {
      comeUp();
      return;
    }
    // Some gateways say Restart whenever they have lost their controller, so after a silence or an
    // adoption the audits decide which calls are gone.
    if (isUp()) {
      leave(State.DOWN, change.describe());
    }
    if (change.delay().isZero()) {
      seek(change.describe());
    } else {
      suspend(State.WITHDRAWN, change.describe());
      delay.start(change.delay(), () -> seek(change.describe()));
    }
  }

  void withdrawn(ServiceChange change) {
    leave(State.WITHDRAWN, change.describe());
  }

  /** A gateway that registered with our former self keeps the version agreed then (11.3). */
  void versionRefused(int theirs) {
    int ours = transactions.version();
    transactions.useVersion(theirs != ours ? theirs : ours % H248Transactions.NEWEST_VERSION + 1);
  }

  @Override
  protected void ask(Patience patience) {
    transactions.send(Commands.audit(Commands.NULL, Commands.ROOT), patience, this);
  }

  @Override
  protected boolean showsService(Reply reply) {
    return barring(reply).isEmpty();
  }

  @Override
  protected void heard(Reply reply) {
    Refusal refusal = barring(reply).orElse(null);
    if (refusal == null) {
      return;
    }
    if (refusal.code() == Refusal.VERSION_NOT_SUPPORTED) {
      versionRefused(reply.version());
    }
    if (state() != State.WITHDRAWN) {
      lose(State.REFUSING, "audit refused with " + refusal.describe());
    }
    auditAfter(searchInterval());
  }

  @Override
  protected void found(Reply reply) {
    transactions.useVersion(Math.max(transactions.version(), reply.version()));
    survey++;
    sweeping = 0;
    controller.surveying();
    if (isTakingOver()) {
      takeOver();
      return;
    }
    beginSurvey();
    Deque<String> waiting = new ArrayDeque<>(controller.endpoints().all());
    if (controller.settings().resources() && controller.connections().allMatch(Connection::ended)) {
      // Last, when the list of all contexts is short.
      waiting.add(ResourceSweep.LINE);
    } else if (controller.settings().resources()) {
      // With calls on it the list may be too long for a reply, so the gateway does not wait for it.
      controller.sweeps().resource(0);
    }
    surveyMore(waiting);
  }

  @Override
  protected void breakOff() {
    survey++;
    delay.stop();
  }

  /** The refusal of an audit, if it is one under which no call could be made. */
  private static Optional<Refusal> barring(Reply reply) {
    return reply.refusal().filter(Refusal::barsAll);
  }

  private void seek(String reason) {
    suspend(State.DOWN, reason);
    audit();
  }

  /** An Add that finds its termination in a context has that swept, so no call need wait. */
  private void takeOver() {
    comeUp();
    Iterator<String> waiting = controller.endpoints().all().iterator();
    for (int i = 0; i < BACKGROUND_WINDOW; i++) {
      controller.sweeps().inTurn(waiting);
    }
    if (controller.settings().resources()) {
      controller.sweeps().resource(0);
    }
  }

  private void surveyMore(Deque<String> waiting) {
    long number = survey;
    while (sweeping < WINDOW && !waiting.isEmpty()) {
      String next = waiting.removeFirst();
      // A termination is in one context, so where a call has it there is nothing else.
      if (!controller.isInUse(next)
          && controller.sweeps().sweep(next, () -> surveyed(number, waiting))) {
        sweeping++;
      }
    }
    if (sweeping == 0) {
      comeUp();
    }
  }

  private void surveyed(long number, Deque<String> waiting) {
    // A sweep of a survey that was broken off does not count for the next.
    if (number == survey) {
      sweeping--;
      surveyMore(waiting);
    }
  }
}
