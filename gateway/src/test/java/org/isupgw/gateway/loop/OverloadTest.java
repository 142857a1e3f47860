package org.isupgw.gateway.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.circuit.FakeClock;
import org.isupgw.isup.circuit.Scheduler;
import org.junit.jupiter.api.Test;

class OverloadTest {
  private final FakeClock clock = new FakeClock();
  private final List<Integer> levels = new ArrayList<>();
  private Duration lateness = Duration.ZERO;

  private final Scheduler loop =
      new Scheduler() {
        @Override
        public Timeout schedule(Duration delay, Runnable task) {
          return clock.schedule(delay.plus(lateness), task);
        }

        @Override
        public long nanos() {
          return clock.nanos();
        }
      };

  @Test
  void theLevelFollowsALastingDelayAndIgnoresOnePause() {
    new Overload(loop, levels::add).watch();
    run(5000, 5);
    run(0, 5);
    assertThat(levels).isEmpty();
    run(150, 6);
    run(600, 15);
    run(0, 3);
    assertThat(levels).containsExactly(1, 2, 0);
  }

  private void run(int lateMillis, int seconds) {
    lateness = Duration.ofMillis(lateMillis);
    clock.advance(Duration.ofSeconds(seconds));
  }
}
