package org.isupgw.media.h248;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.isupgw.media.control.Cleanup;
import org.isupgw.media.control.Occupant;
import org.isupgw.media.control.Outcome;

/**
 * Finds out whether a TDM termination is in a context, and empties that context. Every context of a
 * circuit holds its TDM termination from first to last, so this finds whatever was left behind.
 */
final class TerminationSweep extends Cleanup implements Outcome<Reply> {
  private enum Step {
    /** Asking for it in the null context, where it nearly always is. */
    PROBING,
    /** Asking which context holds it (RFC 3525 7.2.5). */
    LOCATING,
    SUBTRACTING
  }

  private final Controller controller;
  private Step step = Step.PROBING;

  TerminationSweep(
      Controller controller, String termination, Consumer<Occupant> done, Runnable tried) {
    super(controller, termination, done, tried);
    this.controller = controller;
  }

  @Override
  protected void attempt() {
    send(Step.PROBING, Commands.audit(Commands.NULL, endpoint(), Token.MEDIA.item()));
  }

  @Override
  protected boolean mayHarmOthers() {
    return controller.endpoints().isCeded(endpoint());
  }

  @Override
  public void answered(Reply reply) {
    Refusal refusal = reply.refusal().orElse(null);
    OptionalLong context = reply.context();
    if (step == Step.SUBTRACTING) {
      subtracted(reply);
    } else if (mayHarmOthers()) {
      finish();
    } else if (refusal == null && context.isPresent()) {
      send(Step.SUBTRACTING, Commands.removal(context.getAsLong(), endpoint(), Commands.ALL, true));
    } else if (refusal == null) {
      if (Token.OUT_OF_SERVICE.matches(reply.tree().valueOf(Token.SERVICE_STATES))) {
        controller.states().foundOut(endpoint(), "out of service at the gateway");
      } else {
        controller.states().foundIn(endpoint());
      }
      finish();
    } else if (step == Step.PROBING) {
      send(Step.LOCATING, Commands.audit(Commands.ALL, endpoint()));
    } else if (refusal.meansNotThere()) {
      // It may have left its context between the two questions.
      finish();
    } else {
      refused(refusal.mayPass());
    }
  }

  private void subtracted(Reply reply) {
    List<Item> subtractions =
        reply.commands().stream().filter(command -> command.is(Token.SUBTRACT)).toList();
    if (subtractions.isEmpty()
        || subtractions.stream().anyMatch(command -> command.find(Token.ERROR).isPresent())) {
      refused(true);
    } else {
      controller.count(H248Counter.CONTEXTS_SWEPT);
      finish();
    }
  }

  private void send(Step next, Item action) {
    step = next;
    controller.send(action, this);
  }
}
