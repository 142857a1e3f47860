package org.isupgw.media.h248;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import org.isupgw.media.control.Cleanup;
import org.isupgw.media.control.Outcome;

/**
 * Looks in one context, or in all, for resources that no call has, and subtracts them. It looks
 * first, since the gateway may have given their context ids and names to other calls.
 */
final class ResourceSweep extends Cleanup implements Outcome<Reply> {
  /** The line in which these sweeps wait. No termination has a space in its name. */
  static final String LINE = "all resources";

  private enum Step {
    AUDITING,
    SUBTRACTING
  }

  private final Controller controller;
  private final long context;
  private final Deque<Item> subtractions = new ArrayDeque<>();
  private LongPredicate isStray = id -> false;
  private Step step = Step.AUDITING;

  /** Context 0 is all. */
  ResourceSweep(Controller controller, long context, Runnable tried) {
    super(controller, LINE, controller::gone, tried);
    this.controller = controller;
    this.context = context;
  }

  boolean isOfOneContext() {
    return context != 0;
  }

  @Override
  protected void attempt() {
    step = Step.AUDITING;
    subtractions.clear();
    isStray =
        controller
            .marks()
            .strays(
                controller.resources().all().stream()
                    .map(Connection::serial)
                    .collect(Collectors.toSet()));
    Object where = context == 0 ? Commands.ALL : context;
    controller.send(Commands.audit(where, Commands.ALL, Token.EVENTS.item()), this);
  }

  @Override
  protected boolean mayHarmOthers() {
    return controller.resources().areSpared();
  }

  @Override
  public void answered(Reply reply) {
    Refusal refusal = reply.refusal().orElse(null);
    if (refusal != null && !refusal.meansNotThere()) {
      refused(refusal.mayPass());
      return;
    }
    if (step == Step.AUDITING && !mayHarmOthers()) {
      noteStrays(reply);
    } else if (step == Step.SUBTRACTING && refusal == null) {
      controller.count(H248Counter.CONTEXTS_SWEPT);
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
}
