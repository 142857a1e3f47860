package org.isupgw.call.core;

import java.time.Duration;
import org.isupgw.runtime.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A graceful stop: turns new calls away, lets the others go on for a time, releases the rest, and
 * waits for the replies as long as they keep coming. It belongs to the call loop.
 */
public final class Shutdown {
  private static final Logger LOG = LoggerFactory.getLogger(Shutdown.class);

  /** How long the neighbours may make no progress at all. */
  private static final Duration FOR_REPLIES = Duration.ofSeconds(3);

  /** Longer than SIP's T2, so that each message that may have been lost is sent once more. */
  private static final Duration FOR_SIP_REPLIES = Duration.ofSeconds(5);

  private static final Duration POLL = Duration.ofMillis(50);

  private final Core core;
  private final Scheduler clock;
  private final Runnable withLastCalls;
  private Duration wait;
  private boolean begun;
  private boolean hurried;

  /** {@code withLastCalls} ends what else has a far end to tell, as service filters do. */
  public Shutdown(Core core, Scheduler clock, Duration wait, Runnable withLastCalls) {
    this.withLastCalls = withLastCalls;
    this.core = core;
    this.clock = clock;
    this.wait = wait;
  }

  /** It also counts for a stop that has begun. */
  public void setWait(Duration next) {
    wait = next;
  }

  /**
   * Begins the stop, at whose end {@code done} runs. A further request only cuts the wait short.
   */
  public void request(Runnable done) {
    if (begun) {
      hurried = true;
      return;
    }
    begun = true;
    LOG.info(
        "Stopping: waiting up to {} s for {} calls; a second signal ends them at once",
        wait.toSeconds(),
        core.calls().size());
    core.calls().refuseNew();
    blockCircuits();
    awaitCalls(clock.nanos(), done);
  }

  /**
   * A maintenance block lets calls go on, and makes the exchange hunt elsewhere. It is not stored,
   * so the reset at the next start removes it at the far end.
   */
  private void blockCircuits() {
    core.isup().trunks().forEach(trunk -> trunk.group().drain());
  }

  private void awaitCalls(long since, Runnable done) {
    if (hurried || core.calls().isIdle() || clock.nanos() - since >= wait.toNanos()) {
      release(done);
    } else {
      var unused = clock.schedule(POLL, () -> awaitCalls(since, done));
    }
  }

  private void release(Runnable done) {
    if (core.calls().size() > 0) {
      LOG.warn("Stopping: releasing {} calls", core.calls().size());
    }
    Remains remains = new Remains(core);
    core.calls()
        .releaseInSlices(
            () -> {
              withLastCalls.run();
              awaitReplies(remains, remains.count(), Duration.ZERO, done);
            });
  }

  /**
   * Time is counted in polls, so that a pause of our own process is not held against a neighbour.
   *
   * @param fewest the least that has been outstanding so far
   * @param quiet for how long that has not fallen
   */
  private void awaitReplies(Remains remains, int fewest, Duration quiet, Runnable done) {
    Duration patience = remains.includeFarewells() ? FOR_SIP_REPLIES : FOR_REPLIES;
    if (fewest == 0 || quiet.compareTo(patience) >= 0) {
      remains.describe().forEach(line -> LOG.warn("Stopping: {}", line));
      done.run();
      return;
    }
    Runnable lookAgain =
        () -> {
          int left = remains.count();
          awaitReplies(
              remains, Math.min(left, fewest), left < fewest ? POLL : quiet.plus(POLL), done);
        };
    var unused = clock.schedule(POLL, lookAgain);
  }
}
