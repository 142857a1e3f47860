package org.isupgw.media.control;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A removal, which holds up its endpoint until the gateway has obeyed or it is given up. */
public abstract class Cleanup implements Occupant {
  private enum State {
    WAITING,
    UNDER_WAY,
    DONE
  }

  /** How often it is tried while the gateway refuses for a reason that may pass. */
  private static final int MAX_FAILURES = 5;

  private final GatewayController<?> controller;
  private final String endpoint;
  private final Consumer<Occupant> done;
  private @Nullable Runnable tried;
  private State state = State.WAITING;
  private int failures;
  private long outagesAtAttempt;

  /** {@code tried} runs once, when the first attempt has ended in whatever way. */
  protected Cleanup(
      GatewayController<?> controller, String endpoint, Consumer<Occupant> done, Runnable tried) {
    this.controller = controller;
    this.endpoint = endpoint;
    this.done = done;
    this.tried = tried;
  }

  /** Sends the first command of an attempt. */
  protected abstract void attempt();

  /** Whether it would remove what another gateway of ours may have made on the same device. */
  protected abstract boolean mayHarmOthers();

  /** Its turn has come while the gateway is down. Unless it finishes, it waits for the next. */
  protected void outOfReach() {}

  @Override
  public final String endpoint() {
    return endpoint;
  }

  public final boolean isWaiting() {
    return state == State.WAITING;
  }

  @Override
  public final void takeTurn() {
    if (isWaiting() && controller.isReachable() && mayHarmOthers()) {
      // In a task of its own, as whoever waits for it may have many more like it.
      state = State.UNDER_WAY;
      controller.wiring().loop().execute(this::finish);
    } else if (isWaiting() && controller.isReachable()) {
      state = State.UNDER_WAY;
      outagesAtAttempt = controller.outages();
      attempt();
    } else if (isWaiting()) {
      outOfReach();
    }
  }

  @Override
  public final void giveUpWaiting() {
    Runnable told = tried;
    tried = null;
    if (told != null) {
      told.run();
    }
  }

  /** See {@link Outcome#urgency}. */
  public Urgency urgency() {
    return controller.urgencyOfRemoval(endpoint, Urgency.BULK);
  }

  /** A command of the attempt has never left, which does not count against it. */
  public void unsent() {
    if (controller.isReachable()) {
      later();
    } else {
      state = State.WAITING;
      takeTurn();
      giveUpWaiting();
    }
  }

  /** A command of the attempt went unanswered. It is tried for as long as the gateway is up. */
  public void unanswered() {
    controller.doubt();
    if (controller.isUp() && controller.outages() != outagesAtAttempt) {
      // It was lost in an outage that is over, so a call that waits behind it need not fail.
      state = State.WAITING;
      takeTurn();
    } else {
      later();
    }
  }

  protected final void refused(boolean mayPass) {
    controller.count(Counter.REFUSALS);
    failed(mayPass);
  }

  /** Counts against the attempts that it has. */
  protected final void failed(boolean mayPass) {
    if (mayPass && ++failures < MAX_FAILURES) {
      later();
    } else {
      controller.count(Counter.DELETIONS_ABANDONED);
      finish();
    }
  }

  protected final void finish() {
    state = State.DONE;
    done.accept(this);
    giveUpWaiting();
  }

  private void later() {
    state = State.WAITING;
    controller.removals().stuck(this);
    giveUpWaiting();
  }
}
