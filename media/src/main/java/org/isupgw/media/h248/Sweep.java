package org.isupgw.media.h248;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.isupgw.media.control.Requests;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a TDM termination is in a context, and empties that context. Every context of a
 * circuit holds its TDM termination from first to last, so this finds whatever was left behind.
 */
final class Sweep implements Occupant, Requests.Outcome<Reply> {
  private enum Step {
    WAITING,
    /** Asking for it in the null context, where it nearly always is. */
    PROBING,
    /** Asking which context holds it (RFC 3525 7.2.5). */
    LOCATING,
    SUBTRACTING,
    DONE
  }

  /** How often it is tried while the gateway refuses for a reason that may pass. */
  static final int MAX_REFUSALS = 5;

  private final Controller controller;
  private final String termination;
  private final Consumer<Sweep> done;
  private @Nullable Runnable waiter;
  private Step step = Step.WAITING;
  private int refusals;

  /** {@code waiter} runs once, when the first attempt has ended in whatever way. */
  Sweep(
      Controller controller, String termination, Consumer<Sweep> done, @Nullable Runnable waiter) {
    this.controller = controller;
    this.termination = termination;
    this.done = done;
    this.waiter = waiter;
  }

  @Override
  public boolean isWaitingSweep() {
    return step == Step.WAITING;
  }

  @Override
  public String termination() {
    return termination;
  }

  @Override
  public boolean ended() {
    return true;
  }

  @Override
  public void takeTurn() {
    if (step == Step.WAITING && controller.isReachable()) {
      send(Step.PROBING, Commands.audit(Commands.NULL, termination, Token.MEDIA.item()));
    }
  }

  @Override
  public void giveUpWaiting() {
    Runnable told = waiter;
    waiter = null;
    if (told != null) {
      told.run();
    }
  }

  @Override
  public void answered(Reply reply) {
    Refusal refusal = reply.refusal().orElse(null);
    OptionalLong context = reply.context();
    if (step == Step.SUBTRACTING) {
      subtracted(reply);
    } else if (refusal == null && context.isPresent()) {
      send(
          Step.SUBTRACTING, Commands.removal(context.getAsLong(), termination, Commands.ALL, true));
    } else if (refusal == null) {
      controller.audited(termination, reply.tree().valueOf(Token.SERVICE_STATES));
      finish();
    } else if (step == Step.PROBING) {
      send(Step.LOCATING, Commands.audit(Commands.ALL, termination));
    } else if (refusal.meansNotThere()) {
      // It may have left its context between the two questions.
      finish();
    } else {
      refused(refusal.mayPass());
    }
  }

  @Override
  public void unanswered() {
    controller.doubt();
    later();
  }

  private void subtracted(Reply reply) {
    List<Item> subtractions =
        reply.commands().stream().filter(command -> command.is(Token.SUBTRACT)).toList();
    if (subtractions.isEmpty()
        || subtractions.stream().anyMatch(command -> command.find(Token.ERROR).isPresent())) {
      refused(true);
    } else {
      controller.count(Counter.CONTEXTS_SWEPT);
      finish();
    }
  }

  private void refused(boolean mayPass) {
    controller.count(Counter.REFUSALS);
    if (mayPass && ++refusals < MAX_REFUSALS) {
      later();
    } else {
      controller.count(Counter.DELETIONS_ABANDONED);
      finish();
    }
  }

  private void later() {
    step = Step.WAITING;
    controller.stuck(termination);
  }

  private void finish() {
    step = Step.DONE;
    done.accept(this);
    giveUpWaiting();
  }

  private void send(Step next, Item action) {
    step = next;
    controller.send(action, this);
  }
}
