package org.isupgw.media.control;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.media.ControlTap;
import org.isupgw.media.Interaction;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Reporter;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.Statistics;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * A connection as its call sees it: what is wanted of it, and what the call is still to be told. A
 * protocol adds the commands that lead there. It lives until it is known to be gone from the
 * gateway, which can be long after its call has ended. What is not saved is about commands under
 * way, which the audit after an adoption replaces.
 */
public abstract class ControlledConnection implements MediaConnection, Occupant {
  /** What the call has yet to hear. */
  private enum Owed {
    NOTHING,
    /** That the adopted connection is there. Nobody waits for it. */
    CONFIRMATION,
    /** That its latest settings are in force. */
    OUTCOME
  }

  /** The most that one round takes: a command that goes unanswered, and the pause after it. */
  private static final Duration ROUND = Duration.ofSeconds(8);

  private static final int MIN_ROUNDS = 3;

  protected final transient Reporter reporter;
  protected final transient Interaction interaction;
  protected final transient Figures figures;
  protected final transient Playout playout;

  /** Null unless it is for a continuity test. */
  protected final transient @Nullable Continuity test;

  private final transient GatewayController<?> owner;
  private final transient boolean isOfChannel;
  private final transient TelephoneEvents events;

  /** As the call gave them. */
  private transient MediaSettings given;

  @Saved private MediaSettings wanted;
  private transient Owed owed = Owed.OUTCOME;
  @Saved private @Nullable SavedConnection saved;

  /** It sends nothing until its audit, a change or the end of a pause wakes it. */
  private transient boolean dormant;

  /** Its turn among the audits has come. */
  private transient boolean auditDue;

  /** What the gateway has of its settings is not known, so all of them are to be sent. */
  private transient boolean stale;

  /** It was adopted in the middle of a change, and has not been ready since. */
  private transient boolean inheritedChange;

  /** The commands in a row that a gateway in service has not carried out. */
  private transient int misses;

  protected ControlledConnection(
      GatewayController<?> controller, MediaSettings wanted, Listener listener, boolean resource) {
    events = new TelephoneEvents(controller);
    given = wanted;
    this.wanted = events.toAsk(wanted);
    playout = new Playout(controller.wiring().clock(), this::proceed);
    owner = controller;
    test = listener instanceof Continuity continuity ? continuity : null;
    reporter = new Reporter(controller.wiring().loop(), listener);
    figures = new Figures(controller.wiring().loop());
    interaction = new Interaction(reporter, resource);
    interaction.want(wanted);
    isOfChannel = !resource && test == null;
  }

  /** Sends the command that leads to what is wanted, unless one is under way. */
  protected abstract void advance();

  /** Whether the gateway has made it, and is not known to have lost it. */
  protected abstract boolean stands();

  /** Whether it stands, and has no command under way. */
  protected abstract boolean isAtRest();

  /** Asks whether the gateway still has it. Only proof that it does not may fail it. */
  protected abstract void audit();

  /** From now on, nothing is taken to be in force at the gateway. */
  protected abstract void forget();

  /** Its stream, if the gateway has the one that is wanted without another command. */
  protected abstract Optional<Media> inForce();

  /** Called when it is ready. */
  protected abstract SavedConnection save();

  /** We are stopping: it is gone, and unless it {@code stays} sends, once, what removes it. */
  protected abstract void abandon(boolean stays);

  /** See {@link Outcome#urgency}. */
  public final Urgency urgency() {
    if (ended()) {
      return owner.urgencyOfRemoval(endpoint(), Urgency.RELEASE);
    }
    if (!stands()) {
      return Urgency.NEW_CALL;
    }
    return owed != Owed.OUTCOME && playout.nextKey() == null && owner.audits().isUnderWay(this)
        ? Urgency.BULK
        : Urgency.CHANGE;
  }

  @Override
  public final Optional<SavedConnection> saved() {
    return isOfChannel ? Optional.ofNullable(saved) : Optional.empty();
  }

  /** Has it audited in its turn, if it is a call's and stands. */
  public final void verify() {
    if (stands() && !ended() && test == null) {
      owner.audits().add(this);
    }
  }

  /** Sends all its settings again, since the gateway may have been given others. */
  public final void refresh() {
    stale = test == null;
    wake();
  }

  public final ControlTap tap() {
    return reporter.tap();
  }

  @Override
  public final void modify(MediaSettings settings) {
    if (saved != null && changesStream(given, settings)) {
      saved = saved.changing();
    }
    given = settings;
    wanted = events.toAsk(settings);
    interaction.want(settings);
    owed = Owed.OUTCOME;
    dormant = false;
    reporter.modified();
    if (!ended()) {
      // An audit of the connection that waits among many would hold up the change.
      review(stands() ? Urgency.CHANGE : Urgency.BULK);
    }
    proceed();
  }

  @Override
  public final boolean press(Key key) {
    if (ended() || !owner.isReachable() || !playout.add(key)) {
      return false;
    }
    if (stands()) {
      review(Urgency.CHANGE);
      wake();
    }
    return true;
  }

  @Override
  public final void close() {
    end(reporter::closed);
  }

  @Override
  public final void close(Consumer<Statistics> report) {
    close();
    figures.reportTo(report);
  }

  /** Whether no call needs it any more. */
  public final boolean ended() {
    return reporter.ended();
  }

  /** Ends the connection, and removes whatever may be left of it. */
  public final void fail(String reason) {
    end(() -> reporter.failed(naming(reason)));
  }

  /** Ends a connection that is lost with its gateway. */
  protected void gatewayDown(String reason) {
    fail(reason);
  }

  /** Does whatever is due next. Called after every event. */
  protected final void proceed() {
    if (ended() || !isAtRest()) {
      advance();
    } else if (!owner.isReachable()) {
      misses = 0;
      if (!stale) {
        inForce().ifPresent(this::ready);
      }
    } else if (!dormant) {
      goOn();
    }
    if (ended()) {
      owner.audits().remove(this);
    } else if (isAtRest()) {
      owner.audits().rests(this);
    }
  }

  protected final void wake() {
    dormant = false;
    proceed();
  }

  /** Whether the gateway may have any settings, as since an adoption or an unanswered command. */
  protected final boolean isStale() {
    return stale;
  }

  /** Whether the gateway may never have taken the settings that it was adopted with. */
  protected final boolean hasInheritedChange() {
    return inheritedChange;
  }

  /** A command has never left. If it was {@code needed}, it is repeated where that can be done. */
  protected final void notSent(boolean needed) {
    if (!needed) {
      proceed();
    } else if (stands()) {
      repeatLater("the command could not be sent");
    } else {
      fail("the command could not be sent");
    }
  }

  /** A command for a connection that stands went unanswered, and a copy may yet arrive. */
  protected final void missed(String reason) {
    owner.aftermath().add(this, this::overtaken);
    owner.doubt();
    repeatLater(reason);
  }

  /** A command that was given up may have been carried out after later ones. */
  protected void overtaken() {
    refresh();
  }

  /**
   * A command has come to nothing, which does not show that the connection is gone. It fails only
   * if a gateway that is in service goes on like this for as long as calls are kept.
   */
  protected final void repeatLater(String reason) {
    stale = true;
    if (++misses > Math.max(MIN_ROUNDS, owner.settings().keepCalls().dividedBy(ROUND))) {
      fail(reason);
      return;
    }
    if (!ended()) {
      dormant = true;
      owner.wiring().clock().schedule(Removals.PAUSE, this::wake);
    }
    proceed();
  }

  /**
   * The gateway does not take the settings, and those that it has are not known. The call decides
   * which to ask for instead.
   */
  protected final void handBack(MediaSettings refused, String reason) {
    stale = true;
    if (wanted.equals(refused)) {
      owed = Owed.NOTHING;
      dormant = true;
      reporter.changeRefused(naming(reason));
    }
    proceed();
  }

  /**
   * Takes the refusal of a stream; true if it is now wanted without telephone-event.
   *
   * @param mayBeOfEvents whether the error could be about a format that the stream lacks so far
   */
  protected final boolean yieldEvents(boolean mayBeOfEvents) {
    boolean yields = events.refused(mayBeOfEvents && TelephoneEvents.areIn(wanted.codecs()));
    wanted = yields ? wanted.withoutEvents() : wanted;
    return yields;
  }

  /** Something else may have been to blame. */
  protected final void askForEventsAgain() {
    wanted = events.toAsk(given);
  }

  protected final MediaSettings wanted() {
    return wanted;
  }

  /** Whether the call has yet to hear that its latest settings are in force. */
  protected final boolean owesReady() {
    return owed != Owed.NOTHING;
  }

  protected final void ready(Media local) {
    if (owesReady()) {
      owed = Owed.NOTHING;
      inheritedChange = false;
      events.granted(local);
      SavedConnection now = save();
      reporter.ready(local, () -> saved = now);
    }
  }

  /** The latest settings are refused, and these are wanted again. */
  protected final void fallBack(MediaSettings former, String reason) {
    given = former;
    wanted = former;
    owed = Owed.NOTHING;
    reporter.changeRefused(naming(reason));
  }

  final void adopted(SavedConnection from) {
    saved = from;
    inheritedChange = from.awaitsChange();
    owed = Owed.CONFIRMATION;
    dormant = true;
    // A change may have been under way when the earlier process ended.
    stale = true;
  }

  final void beginAudit() {
    auditDue = true;
    wake();
  }

  /** A call that has no connection yet is better off elsewhere. */
  final void gatewaySilent(String reason) {
    if (!stands() && !ended()) {
      fail(reason);
    }
  }

  /** Ends it without a word to the listener. */
  final void stop(boolean detached) {
    boolean stays = detached && !ended() && saved().isPresent();
    reporter.closed();
    playout.stop();
    abandon(stays);
    figures.settle();
  }

  private static boolean changesStream(MediaSettings from, MediaSettings to) {
    return from.direction() != to.direction()
        || from.t38() != to.t38()
        || !from.codecs().equals(to.codecs())
        || !Objects.equals(from.remote(), to.remote());
  }

  private void goOn() {
    if (stale) {
      stale = false;
      forget();
    }
    if (auditDue) {
      auditDue = false;
      audit();
      return;
    }
    advance();
    if (isAtRest() && !dormant) {
      misses = 0;
    }
  }

  private void end(Runnable report) {
    boolean wasNeeded = !ended();
    report.run();
    playout.stop();
    if (wasNeeded) {
      owner.removals().ending(this);
      review(Urgency.RELEASE);
    }
    proceed();
  }

  private void review(Urgency least) {
    owner.transactions().review(endpoint(), least);
  }

  private String naming(String reason) {
    return owner.settings().name() + " " + endpoint() + ": " + reason;
  }
}
