package org.isupgw.media.control;

import io.netty.util.NetUtil;
import java.time.Duration;
import org.isupgw.runtime.Timer;

/**
 * Whether the gateway is in service, as audits show. A protocol adds what an audit is, and what a
 * response to it means.
 *
 * @param <R> a response
 */
public abstract class Supervision<R> implements Outcome<R> {
  protected enum State {
    /** Audited every second. */
    DOWN,
    /** It has taken itself out of service, so a response to an audit does not bring it back. */
    WITHDRAWN,
    /** It responds, and what was left on it is being removed before it takes calls. */
    SURVEYING,
    UP
  }

  private final GatewayController<?> controller;
  private final String silence;
  private final Timer timer;
  private State state = State.DOWN;
  private boolean auditing;
  private boolean heardLate;

  /** {@code silence} says, in the protocol's words, that nothing comes back. */
  protected Supervision(GatewayController<?> controller, String silence) {
    this.controller = controller;
    this.silence = silence;
    timer = controller.newTimer();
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

  /** Audits now, unless an audit is under way. */
  public final void audit() {
    if (!auditing) {
      auditing = true;
      heardLate = false;
      timer.stop();
      ask(state == State.DOWN ? Patience.ONE_SECOND : Patience.NORMAL);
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
    if (state == State.DOWN && showsService(response)) {
      found(response);
    }
    heard(response);
  }

  @Override
  public final void unanswered() {
    auditing = false;
    if (state != State.DOWN && !heardLate) {
      String address = NetUtil.toSocketAddressString(controller.settings().address());
      leave(State.DOWN, silence + " to audits from " + address);
    }
    audit();
  }

  /** A slow gateway is there all the same, whatever becomes of the audit now under way. */
  @Override
  public final void answeredLate(R response) {
    if (showsService(response)) {
      heardLate = true;
      if (state == State.DOWN) {
        found(response);
      }
    }
  }

  protected final State state() {
    return state;
  }

  protected final void auditAfter(Duration pause) {
    timer.start(pause, this::audit);
  }

  protected final void beginSurvey() {
    state = State.SURVEYING;
  }

  protected final void comeUp() {
    state = State.UP;
    controller.up();
  }

  /** The gateway is down or withdrawn, and its connections are lost. */
  protected void leave(State next, String reason) {
    boolean wasUp = isUp();
    state = next;
    controller.down(wasUp, reason);
  }

  protected void stop() {
    state = State.DOWN;
    timer.stop();
  }
}
