package org.isupgw.media.h248;

import static org.isupgw.media.h248.ContextSetup.FIRST;
import static org.isupgw.media.h248.ContextSetup.STREAM;

import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.control.ControlledConnection;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Formats;
import org.isupgw.media.control.Outcome;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Media;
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
    /** Asking whether the gateway still has it. */
    VERIFYING,
    SUBTRACTING,
    /** What the gateway holds is not known, and a {@link TerminationSweep} clears it. */
    SWEEPING,
    GONE
  }

  /** In place of the serial number of a resource. */
  static final int CIRCUIT = -1;

  private static final String CONTEXT_NAME = "context";

  private final transient Controller controller;
  @Saved private final String termination;
  @Saved private final int serial;
  @Saved private final boolean resource;
  @Saved private final RtpTermination rtp;
  private final transient Signals signals;
  private final transient @Nullable ContinuityCommands continuity;
  private final transient ContextSetup setup;
  private transient State state = State.NEW;
  @Saved private long context;
  private transient @Nullable TerminationSweep sweep;
  private transient boolean cleared;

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
    boolean fax = controller.settings().t38() && !resource && test == null;
    signals = new Signals(interaction, reporter, playout, ids, resource, fax);
    setup = new ContextSetup(termination, resource, rtp, signals, wanted());
  }

  /** Makes it the connection that was saved; false if that names no context and stream. */
  boolean restore(SavedConnection saved) {
    String id = saved.names().getOrDefault(CONTEXT_NAME, "");
    context = id.matches("[0-9]{1,10}") ? Long.parseLong(id) : 0;
    state = State.STANDING;
    signals.adopt();
    return context != 0 && rtp.restore(saved);
  }

  @Override
  protected SavedConnection save() {
    String version = Integer.toString(controller.transactions().version());
    return rtp.saveWith(
        Map.of(CONTEXT_NAME, Long.toString(context), Controller.VERSION_NAME, version));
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

  @Override
  protected boolean stands() {
    return isAtRest() || state == State.MODIFYING || state == State.VERIFYING;
  }

  @Override
  protected boolean isAtRest() {
    return state == State.STANDING;
  }

  /** A Modify begins with the same question. */
  @Override
  protected void audit() {
    if (setup.isUnknown()) {
      change();
    } else {
      send(State.VERIFYING, Commands.audit(context, setup.anchor()));
    }
  }

  @Override
  protected void forget() {
    setup.forget();
  }

  @Override
  protected Optional<Media> inForce() {
    return setup.unchangedStream(wanted());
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
  protected void abandon(boolean stays) {
    if (!stays && context != 0 && state != State.SWEEPING) {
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
        reply
            .refusal()
            .filter(Refusal::meansNotThere)
            .ifPresentOrElse(refusal -> refused("AuditValue", refusal), this::proceed);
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
    } else if (state == State.MODIFYING) {
      state = State.STANDING;
      signals.unanswered();
      missed("no reply to Modify");
    } else {
      state = State.STANDING;
      proceed();
    }
  }

  @Override
  public boolean isWanted() {
    return switch (state) {
      case ADDING, VERIFYING -> !ended();
      case MODIFYING -> !ended() && wanted().equals(setup.sent());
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
    notSent(needed);
  }

  @Override
  public void answeredLate(Reply reply) {
    // An Add that was held up on its way may have been carried out after the sweep.
    if (context == 0 && !resource) {
      controller.sweeps().sweep(termination, () -> {});
    } else if (stream().isEmpty() && resource && reply.refusal().isEmpty()) {
      controller.sweeps().resource(reply.context().orElse(0));
    } else if (stands()) {
      overtaken();
    }
  }

  @Override
  protected void advance() {
    if (state == State.NEW && ended()) {
      vanish();
    } else if (state == State.SWEEPING && ended()) {
      figures.settle();
    } else if (state != State.STANDING) {
      return;
    } else if (ended()) {
      remove();
    } else if (setup.isBehind(wanted())) {
      change();
    } else if (owesReady() && test == null) {
      rtp.granted(wanted())
          .ifPresentOrElse(
              this::ready, () -> fail("the gateway chose none of the codecs asked for"));
    }
  }

  private void add() {
    if (continuity != null) {
      send(State.ADDING, Commands.action(Commands.CHOOSE, continuity.creation(termination)));
    } else if (isPossible()) {
      send(State.ADDING, setup.add(wanted()));
    }
  }

  private void change() {
    if (wanted().t38() && !setup.inForce().t38() && !controller.settings().t38()) {
      refuseChange("the gateway has no T.38");
    } else if (isPossible()) {
      send(State.MODIFYING, setup.modify(context, wanted()));
    }
  }

  private boolean isPossible() {
    boolean possible = Formats.haveCodec(wanted());
    if (!possible) {
      fail("no codec in common with the far end");
    }
    return possible;
  }

  private void added(Reply reply) {
    int last = resource || test != null ? FIRST : STREAM;
    Refusal refusal = reply.refusal(FIRST).or(() -> reply.refusal(last)).orElse(null);
    boolean again =
        refusal != null && (setup.takeApart(reply) || yieldEvents(refusal.mayBeOfFormats()));
    if (refusal != null && resource) {
      state = State.NEW;
      if (again && !ended()) {
        add();
      } else {
        refused("Add", refusal);
      }
    } else if (refusal != null) {
      if (again || (refusal.code() == Refusal.ALREADY_IN_A_CONTEXT && !cleared)) {
        // It may be in a context that we do not know, so it is swept and tried once more.
        cleared |= !again;
        controller.count(Counter.REFUSALS);
      } else {
        refused("Add", refusal);
      }
      signals.undone();
      sweep();
    } else if (reply.context().isEmpty()
        || (test == null && !rtp.added(reply.commands().get(last), setup.sent()))) {
      unusable("Add");
      sweep();
    } else {
      context = reply.context().getAsLong();
      controller.resources().give(stream(), this).ifPresent(Connection::displace);
      settle(reply);
    }
  }

  private void modified(Reply reply) {
    state = State.STANDING;
    Refusal refusal = setup.refusalIn(reply).orElse(null);
    if (refusal != null
        && (setup.takeApart(reply) || yieldEvents(refusal.mayBeOfFormats() && !rtp.hasEvents()))) {
      signals.undone();
      proceed();
    } else if (refusal != null) {
      modifyRefused(refusal, reply.refusal(FIRST).isEmpty());
    } else if (setup.noteStream(reply)) {
      settle(reply);
    } else {
      unusable("Modify");
    }
  }

  private void modifyRefused(Refusal refusal, boolean ofStream) {
    String reason = "Modify refused with " + refusal.describe();
    controller.count(Counter.REFUSALS);
    signals.undone();
    if (refusal.meansNotThere()) {
      fail(reason);
    } else if (refusal.barsAll() || (!ofStream && refusal.mayPass())) {
      controller.doubt();
      repeatLater(reason);
    } else if (ofStream && setup.changesFormat()) {
      refuseChange(reason);
    } else if (!(hasInheritedChange() && setup.isUnknown()) && setup.overlookRefusal()) {
      proceed();
    } else if (setup.isUnknown()) {
      handBack(setup.sent(), reason);
    } else {
      fail(reason);
    }
  }

  private void settle(Reply reply) {
    state = State.STANDING;
    if (reply.refusal().isPresent()) {
      controller.count(Counter.REFUSALS);
    }
    setup.settle(reply);
    proceed();
  }

  private void refuseChange(String reason) {
    fallBack(setup.inForce(), reason);
    proceed();
  }

  private void subtracted(Reply reply) {
    figures.note(reply.statistics());
    // A refusal ends the transaction, so the success of the last command speaks for all.
    if (reply.refusal(removal().items().size() - 1).isEmpty()) {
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
    } else if (controller.isSought()) {
      // The call's record does not wait for the gateway to return.
      figures.settle();
    } else {
      send(State.SUBTRACTING, removal());
    }
  }

  private Item removal() {
    boolean silence = test != null || signals.needsSilencing();
    return resource
        ? Commands.resourceRemoval(context, stream())
        : Commands.removal(context, termination, stream(), silence);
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
