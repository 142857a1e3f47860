package org.isupgw.media.control;

import io.netty.util.NetUtil;
import java.time.Duration;
import java.util.OptionalInt;
import org.isupgw.runtime.Timer;

/**
 * Whether the gateway is in service, as audits show. A protocol adds what an audit is, and what a
 * response to it means. While it is out of service, it is audited every second, and its calls are
 * kept until there is proof that they are gone or their {@link Grace} is over.
 *
 * @param <R> a response
 */
public abstract class Supervision<R> implements Outcome<R> {
  protected enum State {
    /** It is yet to be found, and cleared of what was left on it. */
    DOWN,
    /** It was up, and any message brings it back. */
    SILENT,
    /** It was up, and refuses audits. One that it takes brings it back. */
    REFUSING,
    /** It has taken itself out of service, so a response to an audit does not bring it back. */
    WITHDRAWN,
    /** It responds, and what was left on it is being removed before it takes calls. */
    SURVEYING,
    UP
  }

  private static final Duration SEARCH_INTERVAL = Duration.ofSeconds(1);

  /** Just after an address has moved, the first messages may be lost, and calls are waiting. */
  private static final Duration TAKEOVER_INTERVAL = Duration.ofMillis(100);

  private static final int TAKEOVER_AUDITS = 50;

  private final GatewayController<?> controller;
  private final String silence;
  private final Timer timer;
  private final Grace grace;
  private State state = State.DOWN;
  private boolean auditing;

  /** The audits sent so far in a takeover, which ends when the gateway is up; else empty. */
  private OptionalInt takeover = OptionalInt.empty();

  /** Whether anything has come since the latest audit was sent. */
  private boolean alive;

  /** {@code silence} says, in the protocol's words, that nothing comes back. */
  protected Supervision(GatewayController<?> controller, String silence) {
    this.controller = controller;
    this.silence = silence;
    timer = controller.newTimer();
    grace =
        new Grace(
            controller.newTimer(),
            () -> controller.settings().keepCalls(),
            this::isReachable,
            this::giveUp);
  }

  /** Sends an audit, with this as its outcome. */
  protected abstract void ask(Patience patience);

  /** Takes the response to the latest audit. */
  protected abstract void heard(R response);

  /** Whether a response says that the gateway is in service. */
  protected abstract boolean showsService(R response);

  /** A gateway that was down has responded. */
  protected abstract void found(R response);

  public final boolean isUp() {
    return state == State.UP;
  }

  public final boolean isReachable() {
    return state == State.UP || state == State.SURVEYING;
  }

  /** Whether it is out of reach without having said so. */
  public final boolean isSought() {
    return !isReachable() && state != State.WITHDRAWN;
  }

  /** A message has come, and has been acted on. */
  public final void signOfLife() {
    alive = true;
    if (state == State.SILENT) {
      comeUp();
    }
  }

  /** Audits now, unless an audit is under way. */
  public final void audit() {
    if (!auditing) {
      auditing = true;
      alive = false;
      timer.stop();
      ask(isSought() ? Patience.once(searchInterval()) : Patience.NORMAL);
      takeover.ifPresent(sent -> takeover = OptionalInt.of(sent + 1));
    }
  }

  @Override
  public final Urgency urgency() {
    return Urgency.AT_ONCE;
  }

  @Override
  public final void answered(R response) {
    auditing = false;
    auditAfter(controller.settings().auditInterval());
    answeredLate(response);
    heard(response);
  }

  @Override
  public final void unanswered() {
    auditing = false;
    if (!alive) {
      lose(State.SILENT, silence + " to audits from " + address());
    }
    audit();
  }

  @Override
  public final void answeredLate(R response) {
    if (state == State.DOWN && showsService(response)) {
      found(response);
    } else if (hasPaused() && showsService(response)) {
      comeUp();
    }
  }

  /** Whether it was up, and has since said nothing that would make us clear it anew. */
  protected final boolean hasPaused() {
    return state == State.SILENT || state == State.REFUSING;
  }

  protected final State state() {
    return state;
  }

  /** Whether another member of a pair may have had it a moment ago, and we have not had it yet. */
  protected final boolean isTakingOver() {
    return takeover.isPresent();
  }

  /** The time between audits while it is out of service. */
  protected final Duration searchInterval() {
    return takeover.orElse(TAKEOVER_AUDITS) < TAKEOVER_AUDITS ? TAKEOVER_INTERVAL : SEARCH_INTERVAL;
  }

  protected final void auditAfter(Duration pause) {
    timer.start(pause, this::audit);
  }

  protected final void beginSurvey() {
    state = State.SURVEYING;
    controller.reached();
  }

  protected final void comeUp() {
    state = State.UP;
    takeover = OptionalInt.empty();
    grace.stop();
    controller.up();
  }

  /** Says that it is SILENT or REFUSING. One that has not been up is down. */
  protected final void lose(State how, String reason) {
    suspend(isUp() || hasPaused() ? how : State.DOWN, reason);
  }

  /** The gateway takes no commands for now, and its connections are kept. */
  protected final void suspend(State next, String reason) {
    boolean wasUp = isUp();
    // A gateway that has refused is not brought back by its next refusal.
    state = state == State.REFUSING && next == State.SILENT ? state : next;
    breakOff();
    if (wasUp) {
      grace.start();
    }
    controller.silent(wasUp, reason);
  }

  /** The gateway is down or withdrawn, and its connections are lost. */
  protected final void leave(State next, String reason) {
    down(next, isUp() || grace.isRunning(), reason);
  }

  /** It has gone out of service, so whatever was to bring it up ends. */
  protected void breakOff() {}

  final void expectTakeover() {
    takeover = OptionalInt.of(0);
  }

  final void start(boolean hasCalls) {
    if (hasCalls) {
      grace.start();
    }
    audit();
  }

  final void connectionLost() {
    if (isReachable()) {
      lose(
          State.SILENT,
          "the connection from " + controller.settings().address().getHostString() + " is lost");
      audit();
    }
  }

  final void stop() {
    state = State.DOWN;
    breakOff();
    grace.stop();
    timer.stop();
  }

  private void giveUp() {
    long seconds = controller.settings().keepCalls().toSeconds();
    down(State.DOWN, true, address() + " has been out of service for " + seconds + " s");
  }

  private void down(State next, boolean isNews, String reason) {
    state = next;
    breakOff();
    grace.stop();
    controller.down(isNews, reason);
  }

  private String address() {
    return NetUtil.toSocketAddressString(controller.settings().address());
  }
}
