package org.isupgw.media.h248;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.isupgw.media.control.Requests;
import org.jspecify.annotations.Nullable;

/**
 * Looks in one context, or in all, for {@link Resources} that no call has, and subtracts them. It
 * looks first, since the gateway may have given their context ids and names to other calls.
 */
final class ResourceSweep implements Occupant, Requests.Outcome<Reply> {
  private enum Step {
    WAITING,
    AUDITING,
    SUBTRACTING,
    DONE
  }

  private final Controller controller;
  private final long context;
  private final Deque<Item> subtractions = new ArrayDeque<>();
  private @Nullable Runnable waiter;
  private LongPredicate isStray = id -> false;
  private Step step = Step.WAITING;
  private int failures;

  /** Context 0 is all. {@code waiter} runs once, when the first attempt has ended. */
  ResourceSweep(Controller controller, long context, Runnable waiter) {
    this.controller = controller;
    this.context = context;
    this.waiter = waiter;
  }

  @Override
  public boolean isWaitingSweep() {
    return step == Step.WAITING && context == 0;
  }

  @Override
  public String termination() {
    return Resources.LINE;
  }

  @Override
  public boolean ended() {
    return true;
  }

  @Override
  public void takeTurn() {
    if (step == Step.WAITING && controller.isReachable()) {
      step = Step.AUDITING;
      isStray = controller.resources().strays();
      Object where = context == 0 ? Commands.ALL : context;
      controller.send(Commands.audit(where, Commands.ALL, Token.EVENTS.item()), this);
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
    if (refusal != null && !refusal.meansNotThere()) {
      controller.count(Counter.REFUSALS);
      failed(refusal.mayPass());
      return;
    }
    if (step == Step.AUDITING) {
      noteStrays(reply);
    } else if (refusal == null) {
      controller.count(Counter.CONTEXTS_SWEPT);
    }
    if (subtractions.isEmpty()) {
      finish();
    } else {
      step = Step.SUBTRACTING;
      controller.send(subtractions.remove(), this);
    }
  }

  @Override
  public void unanswered() {
    controller.doubt();
    failed(true);
  }

  /** A reply may name a context once, or once for each of its terminations. */
  private void noteStrays(Reply reply) {
    Map<Long, List<Item>> members = new LinkedHashMap<>();
    for (Item action : reply.tree().all(Token.CONTEXT)) {
      members
          .computeIfAbsent(action.number(), any -> new ArrayList<>())
          .addAll(action.all(Token.AUDIT_VALUE));
    }
    members.forEach(
        (id, found) -> {
          if (id > 0 && found.size() == 1 && isStray(found.get(0))) {
            subtractions.add(Commands.resourceRemoval(id, found.get(0).value()));
          }
        });
  }

  private boolean isStray(Item audited) {
    return RtpTermination.isName(audited.value())
        && audited.find(Token.EVENTS).filter(events -> isStray.test(events.number())).isPresent();
  }

  private void failed(boolean mayPass) {
    subtractions.clear();
    if (mayPass && ++failures < Sweep.MAX_REFUSALS) {
      step = Step.WAITING;
      controller.stuck(Resources.LINE);
    } else {
      controller.count(Counter.DELETIONS_ABANDONED);
      finish();
    }
  }

  private void finish() {
    step = Step.DONE;
    controller.gone(this);
    giveUpWaiting();
  }
}
