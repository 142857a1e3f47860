package org.isupgw.media.mgcp;

import java.util.Optional;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.control.ControlledConnection;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Formats;
import org.isupgw.media.control.Outcome;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.media.mgcp.Terms.Fax;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** One connection, from CRCX until it is known to be gone from the gateway. */
final class Connection extends ControlledConnection implements Outcome<Response> {
  private enum State {
    /** Nothing sent; the endpoint may still be busy with an earlier connection. */
    NEW,
    CREATING,
    /** Deleting what is in the way on the endpoint, before CRCX is tried again. */
    CLEARING,
    STANDING,
    MODIFYING,
    REQUESTING,
    /** Asking whether the gateway still has it. */
    PROBING,
    DELETING,
    GONE
  }

  private final transient CallAgent agent;
  private final transient Abilities abilities;
  @Saved private final Identity identity;
  private final transient Signals signals;
  @Saved private final StreamTerms terms;
  private transient State state = State.NEW;
  private transient @Nullable Deletion deletion;
  private transient boolean cleared;

  /** An audit has listed its id and no other. A later call's connection may have the same id. */
  private transient boolean alone;

  Connection(CallAgent agent, Identity identity, MediaSettings wanted, Listener listener) {
    super(agent, wanted, listener, identity.isResource());
    this.agent = agent;
    this.identity = identity;
    abilities = identity.isResource() ? agent.resourceEndpoints().abilities() : agent.abilities();
    boolean relays = test == null && !identity.isResource() && agent.hasT38();
    terms = new StreamTerms(identity, abilities, relays ? Fax.RELAY : Fax.UNSAID, wanted());
    signals =
        new Signals(identity, abilities, interaction, reporter, playout, terms::cannotHearFax);
  }

  /** Makes it the connection that was saved. */
  Connection from(SavedConnection saved) {
    state = State.STANDING;
    terms.restore(saved);
    signals.adopt(agent.newIdentifier());
    return this;
  }

  @Override
  protected SavedConnection save() {
    return terms.save();
  }

  @Override
  public String endpoint() {
    return identity.endpoint();
  }

  @Override
  public void takeTurn() {
    if (state == State.DELETING && deletion != null) {
      deletion.takeTurn();
    } else if (state == State.NEW && !ended()) {
      describe(State.CREATING, "CRCX");
    }
  }

  @Override
  public void giveUpWaiting() {
    if (!ended()) {
      fail("the endpoint's last connection could not be deleted");
    }
  }

  boolean wasMade() {
    return identity.wasMade();
  }

  void foundAlone() {
    alone = true;
  }

  /** Takes a DLCX from the gateway for this endpoint, which may mean another connection. */
  void deleted(Command command) {
    if (identity.isMeantBy(command)) {
      ConnectionParameters.read(command.parameter(MgcpMessage.CONNECTION_PARAMETERS))
          .ifPresent(figures::note);
      fail(("deleted by the gateway " + command.parameter(MgcpMessage.REASON_CODE)).trim());
    }
  }

  /** Takes an NTFY for this endpoint. */
  void notified(Command notification) {
    if (test != null && ContinuityCommands.tellsOfTone(notification, identity.callId())) {
      test.toneReturned();
    } else if (test == null && signals.notified(notification)) {
      wake();
    }
  }

  boolean isForCall() {
    return test == null;
  }

  /** Whether it can be audited at once. */
  boolean isQuiet() {
    return isAtRest() && isForCall() && !ended();
  }

  @Override
  protected boolean stands() {
    return wasMade() && state != State.NEW && state != State.DELETING && state != State.GONE;
  }

  @Override
  protected boolean isAtRest() {
    return state == State.STANDING;
  }

  @Override
  protected void audit() {
    state = State.PROBING;
    new Probe(agent, this, abilities, terms.unchanged(wanted()), this::verified).ask();
  }

  @Override
  protected void forget() {
    terms.forget();
    signals.forget();
  }

  @Override
  protected Optional<Media> inForce() {
    return terms.meet(wanted()) ? terms.granted(wanted()) : Optional.empty();
  }

  /** A request is the endpoint's, so it is put right whichever connection is there by now. */
  @Override
  protected void overtaken() {
    if (identity.isResource()) {
      agent.resources().at(endpoint()).ifPresent(Connection::refresh);
    } else {
      agent.unsettled(endpoint());
    }
  }

  @Override
  protected void gatewayDown(String reason) {
    lose("the gateway is down");
  }

  /** Ends a connection that is lost, perhaps with many others: a sweep makes sure of it. */
  void lose(String reason) {
    figures.settle();
    if (state == State.STANDING) {
      state = State.NEW;
      agent.sweeps().mark(identity.sweep(), leavesSignal());
    }
    fail(reason);
  }

  @Override
  protected void abandon(boolean stays) {
    state = State.GONE;
    if (stays) {
      return;
    }
    if (leavesSignal() && isForCall()) {
      agent.transactions().sendOnce(Signals.nothing(endpoint(), agent.newIdentifier()), tap());
    }
    agent.transactions().sendOnce(removal(), tap());
  }

  @Override
  public void answered(Response response) {
    State was = state;
    state = was == State.CREATING || was == State.CLEARING ? State.NEW : State.STANDING;
    switch (was) {
      case CREATING -> created(response);
      case CLEARING -> createAgain();
      case MODIFYING -> modified(response);
      case REQUESTING -> requested(response);
      default -> throw new IllegalStateException("a response in state " + was);
    }
  }

  @Override
  public void unanswered() {
    agent.doubt();
    State was = state;
    // Whether the command took effect is unknown, so the connection is taken to exist.
    state = was == State.CLEARING ? State.NEW : State.STANDING;
    switch (was) {
      case CREATING -> {
        agent.sweeps().suspect(identity.sweep(), leavesSignal());
        fail("no response to CRCX");
      }
      case CLEARING -> fail("no response to DLCX");
      case MODIFYING -> {
        terms.undo();
        missed("no response to MDCX");
      }
      default -> {
        signals.unanswered();
        missed("no response to RQNT");
      }
    }
  }

  @Override
  public boolean isWanted() {
    return switch (state) {
      case CREATING -> !ended();
      case MODIFYING -> !ended() && wanted().equals(terms.sent());
      case REQUESTING -> !ended() || signals.askedForSilence();
      default -> true;
    };
  }

  @Override
  public void unsent() {
    boolean needed = isWanted();
    if (state == State.MODIFYING) {
      terms.undo();
    } else if (state == State.REQUESTING) {
      signals.undone();
    }
    state = state == State.CREATING || state == State.CLEARING ? State.NEW : State.STANDING;
    notSent(needed);
  }

  @Override
  public void answeredLate(Response response) {
    if (response.isSuccess() && wasMade()) {
      // The gateway need not describe the stream again when the change is repeated (2.3.6).
      if (isStale() || terms.wereUnknown()) {
        terms.note(response);
      }
      overtaken();
    } else if (response.isSuccess() && identity.note(response)) {
      // A CRCX that was held up on its way may have been carried out after our DLCX.
      agent.lines().add(new Deletion(agent, removal(), false, figures, tap(), agent::gone));
    }
  }

  @Override
  protected void advance() {
    if (state == State.NEW && ended()) {
      vanish();
    } else if (state == State.STANDING && ended()) {
      // An RQNT names no connection, and a resource's endpoint may be another call's by now.
      boolean silencesFirst = agent.isReachable() && !isStale() && !identity.isResource();
      (silencesFirst ? signals.silence() : Optional.<Command>empty())
          .ifPresentOrElse(stop -> send(State.REQUESTING, stop), this::delete);
    } else if (state == State.STANDING && isForCall() && terms.meet(wanted())) {
      judge();
    } else if (state == State.STANDING && isForCall()) {
      describe(State.MODIFYING, "MDCX");
    }
  }

  private void describe(State next, String verb) {
    terms.settle();
    if (!Formats.haveCodec(wanted())) {
      fail("no codec in common with the far end");
    } else if (!terms.canCarry(wanted())) {
      refuseChange(wanted(), "the gateway has no T.38");
    } else {
      Command asked = terms.ask(verb, wanted());
      send(
          next, test == null ? asked : ContinuityCommands.creation(test, asked, identity.callId()));
    }
  }

  /** The gateway has taken the terms; what it made of them decides how to go on. */
  private void judge() {
    Optional<Media> granted = terms.granted(wanted());
    if (granted.isPresent()) {
      terms.standFor(wanted());
      terms.settle();
      signals
          .next(terms.listensForFax(wanted()))
          .ifPresentOrElse(request -> send(State.REQUESTING, request), () -> ready(granted.get()));
    } else if (terms.showMisreadList()) {
      describe(State.MODIFYING, "MDCX");
    } else {
      refuseChange(wanted(), "the gateway chose none of the codecs asked for");
    }
  }

  /** A change of format can be done without; all else that is refused ends the connection. */
  private void refuseChange(MediaSettings refused, String reason) {
    if (wasMade() && Terms.changeFormat(terms.former(), refused)) {
      if (wanted().equals(refused)) {
        fallBack(terms.former(), reason);
      }
      // Should the way back be refused too, that is no change that can be done without.
      terms.standFor(terms.former());
      proceed();
    } else if (terms.wereUnknown()) {
      terms.undo();
      handBack(refused, reason);
    } else {
      fail(reason);
    }
  }

  private void createAgain() {
    proceed();
    takeTurn();
  }

  private void created(Response response) {
    if (response.isSuccess()) {
      state = State.STANDING;
      terms.created();
      boolean usable = identity.note(response) && (test != null || terms.note(response));
      agent.made(this, identity);
      proceedIf(usable, "CRCX");
    } else if (response.code() == Response.CONNECTION_LIMIT && !cleared && !identity.isResource()) {
      // We have no connection there, so it is a stray one. The bare name deletes them all (2.3.9).
      cleared = true;
      agent.count(Counter.REFUSALS);
      send(State.CLEARING, identity.sweep());
    } else if (yieldEvents(response.mayBeOfFormats())) {
      createAgain();
    } else if (terms.yieldOnCreation(response)) {
      askForEventsAgain();
      createAgain();
    } else {
      fail(refusal("CRCX", response));
    }
  }

  private void modified(Response response) {
    if (response.isSuccess()) {
      if (alone) {
        // The gateway has taken the call id too.
        alone = false;
        agent.sweeps().spare(endpoint());
      }
      proceedIf(response.sdp().isEmpty() || terms.note(response), "MDCX");
    } else if (response.saysGone()) {
      fail(refusal("MDCX", response));
    } else if (yieldEvents(response.mayBeOfFormats() && !terms.hasEvents())) {
      terms.undo();
      proceed();
    } else if (terms.yieldOnMode(response)) {
      proceed();
    } else if (terms.overlook(response, hasInheritedChange())) {
      agent.count(Counter.REFUSALS);
      proceed();
    } else {
      MediaSettings refused = terms.sent();
      terms.undo();
      refuseChange(refused, refusal("MDCX", response));
    }
  }

  private void requested(Response response) {
    if (response.isSuccess()) {
      signals.accepted();
    } else {
      String reason = refusal("RQNT", response);
      if (!signals.refused(response)) {
        fail(reason);
        return;
      }
    }
    proceed();
  }

  private void verified(boolean stands) {
    state = State.STANDING;
    if (stands || ended()) {
      proceed();
    } else {
      lose("the gateway no longer has the connection");
      agent.verifyOldest();
    }
  }

  private String refusal(String verb, Response response) {
    agent.count(Counter.REFUSALS);
    return (verb + " refused with " + response.code() + " " + response.comment()).trim();
  }

  private void proceedIf(boolean usable, String verb) {
    if (usable) {
      proceed();
    } else {
      agent.count(Counter.MALFORMED);
      fail("the response to " + verb + " has no usable connection id or description");
    }
  }

  private void delete() {
    state = State.DELETING;
    deletion =
        new Deletion(
            agent, removal(), isForCall() && leavesSignal(), figures, tap(), done -> vanish());
    deletion.takeTurn();
  }

  private void vanish() {
    state = State.GONE;
    figures.settle();
    agent.gone(this);
  }

  private void send(State next, Command command) {
    state = next;
    agent.send(command, this);
  }

  /** Whether the endpoint of a B-channel may go on playing or listening without the connection. */
  private boolean leavesSignal() {
    return test == null
        ? !identity.isResource() && (isStale() || signals.areActive())
        : !test.loops();
  }

  private Command removal() {
    if (test != null) {
      return ContinuityCommands.deletion(test, identity.removal(), identity.callId());
    }
    return identity.isResource() ? signals.silencing(identity.removal()) : identity.removal();
  }
}
