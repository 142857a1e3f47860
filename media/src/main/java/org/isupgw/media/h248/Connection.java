package org.isupgw.media.h248;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.control.ControlledConnection;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Formats;
import org.isupgw.media.control.Outcome;
import org.isupgw.media.control.Urgency;
import org.jspecify.annotations.Nullable;

/**
 * One context of a TDM and an RTP termination, or of a resource's RTP termination alone, from Add
 * until it is known to be gone from the gateway.
 */
final class Connection extends ControlledConnection implements Outcome<Reply> {
  private enum State {
    /** Nothing sent; the termination may still be busy with an earlier connection. */
    NEW,
    ADDING,
    STANDING,
    MODIFYING,
    /** Asking whether it has outlived a break in the association. */
    VERIFYING,
    SUBTRACTING,
    /** What the gateway holds is not known, and a {@link TerminationSweep} clears it. */
    SWEEPING,
    GONE
  }

  /** In place of the serial number of a resource. */
  static final int CIRCUIT = -1;

  /** The places of the commands in an Add or a Modify. A resource's Add is of the stream alone. */
  private static final int FIRST = 0;

  private static final int STREAM = 1;

  private final Controller controller;
  private final String termination;
  private final int serial;
  private final boolean resource;
  private final RtpTermination rtp;
  private final Signals signals;
  private final @Nullable ContinuityCommands continuity;
  private State state = State.NEW;
  private MediaSettings sent;
  private MediaSettings inForce;
  private int commandsSent;
  private long context;
  private @Nullable TerminationSweep sweep;
  private boolean doubted;
  private boolean cleared;

  Connection(
      Controller controller,
      String termination,
      MediaSettings wanted,
      Listener listener,
      int serial) {
    super(controller, wanted, listener, serial != CIRCUIT);
    this.controller = controller;
    this.termination = termination;
    this.serial = serial;
    resource = serial != CIRCUIT;
    continuity = test == null ? null : new ContinuityCommands(test, controller.nextRequestId());
    rtp = new RtpTermination(controller.settings().address().getAddress());
    LongSupplier ids = resource ? ResourceMarks.requestIds(serial) : controller::nextRequestId;
    boolean fax = controller.settings().t38() && !resource;
    signals = new Signals(interaction, reporter, ids, resource, fax);
    sent = wanted;
    inForce = wanted;
  }

  @Override
  public String endpoint() {
    return termination;
  }

  int serial() {
    return serial;
  }

  /** The name of its RTP termination; empty until the gateway has chosen one. */
  String stream() {
    return rtp.name();
  }

  @Override
  public void takeTurn() {
    if (state == State.SWEEPING && sweep != null) {
      sweep.takeTurn();
    } else if (state == State.NEW && !ended()) {
      add();
    }
  }

  @Override
  public void giveUpWaiting() {
    fail("an earlier context of the termination could not be removed");
  }

  /** Its names are another call's now, so they must not be used again. */
  private void displace() {
    context = 0;
    fail("the gateway has given the termination to another call");
  }

  void verify() {
    doubted = true;
    proceed();
  }

  void observed(long requestId, Item event) {
    if (ended()) {
      return;
    }
    if (continuity != null) {
      continuity.observed(requestId, event);
    } else if (event.name().equalsIgnoreCase("nt/netfail")) {
      fail(("network failure " + event.parameter("cs")).trim());
    } else {
      signals.observed(requestId, event);
    }
  }

  @Override
  protected void abandon() {
    if (context != 0 && state != State.SWEEPING) {
      controller.transactions().sendOnce(removal(), tap());
    }
    state = State.GONE;
  }

  @Override
  public void answered(Reply reply) {
    switch (state) {
      case ADDING -> added(reply);
      case MODIFYING -> modified(reply);
      case VERIFYING -> {
        state = State.STANDING;
        reply.refusal().ifPresentOrElse(refusal -> refused("AuditValue", refusal), this::proceed);
      }
      case SUBTRACTING -> subtracted(reply);
      default -> throw new IllegalStateException("a reply in state " + state);
    }
  }

  @Override
  public void unanswered() {
    controller.doubt();
    if (state == State.ADDING) {
      fail("no reply to Add");
      sweep();
      // The Add may yet arrive, and its reply be lost.
      controller.sweeps().later(resource ? ResourceSweep.LINE : termination);
    } else if (state == State.SUBTRACTING) {
      sweep();
    } else {
      String command = state == State.MODIFYING ? "Modify" : "AuditValue";
      state = State.STANDING;
      fail("no reply to " + command);
    }
  }

  @Override
  protected Urgency purpose() {
    return switch (state) {
      case NEW, ADDING, SWEEPING -> Urgency.NEW_CALL;
      case VERIFYING -> Urgency.BULK;
      default -> Urgency.CHANGE;
    };
  }

  @Override
  public boolean isWanted() {
    return switch (state) {
      case ADDING, VERIFYING -> !ended();
      case MODIFYING -> !ended() && wanted().equals(sent);
      default -> true;
    };
  }

  @Override
  public void unsent() {
    if (state == State.SUBTRACTING) {
      sweep();
      return;
    }
    boolean needed = isWanted();
    if (state != State.VERIFYING) {
      signals.undone();
    }
    state = state == State.ADDING ? State.NEW : State.STANDING;
    if (needed) {
      fail("the command could not be sent");
    } else {
      proceed();
    }
  }

  @Override
  public void answeredLate(Reply reply) {
    // An Add that was held up on its way may have been carried out after the sweep.
    if (context == 0 && !resource) {
      controller.sweeps().sweep(termination, () -> {});
    } else if (stream().isEmpty() && resource && reply.refusal().isEmpty()) {
      controller.sweeps().resource(reply.context().orElse(0));
    }
  }

  @Override
  protected void proceed() {
    if (state == State.NEW && ended()) {
      vanish();
    } else if (state == State.SWEEPING && ended()) {
      figures.settle();
    } else if (state != State.STANDING) {
      return;
    } else if (ended()) {
      remove();
    } else if (!wanted().equals(inForce) || signals.areBehind()) {
      change();
    } else if (doubted) {
      doubted = false;
      send(State.VERIFYING, Commands.audit(context, anchor()));
    } else if (owesReady() && test == null) {
      rtp.granted(wanted())
          .ifPresentOrElse(
              this::ready, () -> fail("the gateway chose none of the codecs asked for"));
    }
  }

  /** The termination that is in the context from first to last. */
  private String anchor() {
    return resource ? stream() : termination;
  }

  private void add() {
    if (continuity != null) {
      send(State.ADDING, Commands.action(Commands.CHOOSE, continuity.creation(termination)));
    } else if (!isPossible()) {
      return;
    } else if (resource) {
      // Signals follow in a Modify, where their refusal does not undo the termination.
      sent = wanted();
      Item add = Token.ADD.is(Commands.CHOOSE).with(rtp.media(wanted()), signals.mark());
      send(State.ADDING, Commands.action(Commands.CHOOSE, List.of(add)));
    } else {
      // The circuit goes first: whatever part of this succeeds can then be found by its name.
      Item add = Token.ADD.is(Commands.CHOOSE).with(rtp.media(wanted()));
      request(State.ADDING, Commands.CHOOSE, List.of(Commands.addCircuit(termination), add), null);
    }
  }

  private void change() {
    if (wanted().t38() && !controller.settings().t38()) {
      refuseChange("the gateway has no T.38");
    } else if (isPossible()) {
      List<Item> commands = new ArrayList<>(List.of(Commands.guard(anchor())));
      if (rtp.differ(wanted(), inForce)) {
        commands.add(Token.MODIFY.is(stream()).with(rtp.media(wanted())));
      }
      request(State.MODIFYING, context, commands, inForce);
    }
  }

  private boolean isPossible() {
    boolean possible = Formats.haveCodec(wanted());
    if (!possible) {
      fail("no codec in common with the far end");
    }
    return possible;
  }

  private void request(State next, Object in, List<Item> first, @Nullable MediaSettings from) {
    List<Item> commands = new ArrayList<>(first);
    if (!resource && (from == null || from.echoCancel() != wanted().echoCancel())) {
      commands.add(Commands.echoCancelling(termination, wanted().echoCancel()));
    }
    commands.addAll(signals.changes(anchor()));
    sent = wanted();
    commandsSent = commands.size();
    send(next, Commands.action(in, commands));
  }

  private void added(Reply reply) {
    int last = resource || test != null ? FIRST : STREAM;
    Refusal refusal = reply.refusal(FIRST).or(() -> reply.refusal(last)).orElse(null);
    if (refusal != null && resource) {
      state = State.NEW;
      refused("Add", refusal);
    } else if (refusal != null) {
      if (refusal.code() == Refusal.ALREADY_IN_A_CONTEXT && !cleared) {
        // It is in no context that we know of, so it is swept and tried once more.
        cleared = true;
        controller.count(Counter.REFUSALS);
      } else {
        refused("Add", refusal);
      }
      signals.undone();
      sweep();
    } else if (reply.context().isEmpty()
        || (test == null && !rtp.added(reply.commands().get(last), sent))) {
      unusable("Add");
      sweep();
    } else {
      context = reply.context().getAsLong();
      controller.resources().give(stream(), this).ifPresent(Connection::displace);
      settle(reply);
    }
  }

  private void modified(Reply reply) {
    boolean streamChanged = rtp.differ(sent, inForce);
    Refusal lost = reply.refusal(FIRST).orElse(null);
    Refusal refusal = streamChanged ? reply.refusal(STREAM).orElse(null) : null;
    boolean newFormat = sent.t38() != inForce.t38() || !sent.codecs().equals(inForce.codecs());
    state = State.STANDING;
    if (lost != null) {
      refused("Modify", lost);
    } else if (refusal != null && newFormat && !refusal.meansNotThere()) {
      controller.count(Counter.REFUSALS);
      signals.undone();
      refuseChange("Modify refused with " + refusal.describe());
    } else if (refusal != null) {
      refused("Modify", refusal);
    } else if (streamChanged && !rtp.modified(reply.commands().get(STREAM), sent)) {
      unusable("Modify");
    } else {
      settle(reply);
    }
  }

  private void settle(Reply reply) {
    state = State.STANDING;
    inForce = sent;
    if (reply.refusal().isPresent()) {
      controller.count(Counter.REFUSALS);
    }
    signals.answered(reply, commandsSent);
    proceed();
  }

  private void refuseChange(String reason) {
    fallBack(inForce, reason);
    proceed();
  }

  private void subtracted(Reply reply) {
    figures.note(reply.statistics());
    // A refusal ends the transaction, so the success of the last command speaks for all.
    if (reply.refusal(commandsSent - 1).isEmpty()) {
      vanish();
    } else {
      sweep();
    }
  }

  private void refused(String command, Refusal refusal) {
    controller.count(Counter.REFUSALS);
    if (refusal.meansNotInService()) {
      controller.doubt();
    }
    fail(command + " refused with " + refusal.describe());
  }

  private void unusable(String command) {
    controller.count(Counter.MALFORMED);
    fail("the reply to " + command + " has no usable context, termination or description");
  }

  private void remove() {
    if (resource && context == 0) {
      vanish();
    } else if (resource && !controller.isUp()) {
      // The gateway may have restarted, and nothing would guard another call with these names.
      sweep();
    } else {
      send(State.SUBTRACTING, removal());
    }
  }

  private Item removal() {
    boolean silence = test != null || signals.needsSilencing();
    Item action =
        resource
            ? Commands.resourceRemoval(context, stream())
            : Commands.removal(context, termination, stream(), silence);
    commandsSent = action.items().size();
    return action;
  }

  private void sweep() {
    if (resource) {
      vanish();
      controller.sweeps().resource(context);
      return;
    }
    state = State.SWEEPING;
    sweep = new TerminationSweep(controller, termination, done -> swept(), () -> {});
    sweep.takeTurn();
    proceed();
  }

  private void swept() {
    state = State.NEW;
    if (ended()) {
      vanish();
    } else {
      add();
    }
  }

  private void vanish() {
    state = State.GONE;
    controller.gone(this);
    figures.settle();
  }

  private void send(State next, Item action) {
    state = next;
    controller.send(action, this);
  }
}
