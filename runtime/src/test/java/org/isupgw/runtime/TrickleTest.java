package org.isupgw.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class TrickleTest {
  private final FakeClock clock = new FakeClock();
  private long busyNanos;
  private int done;

  /** Its time also passes while a task works. */
  private final Trickle trickle =
      new Trickle(
          new Scheduler() {
            @Override
            public Timeout schedule(Duration delay, Runnable task) {
              return clock.schedule(delay, task);
            }

            @Override
            public long nanos() {
              return clock.nanos() + busyNanos;
            }
          });

  @Test
  void quickTasksGoAtAThousandASecond() {
    add(2000, Duration.ZERO);
    clock.advance(Duration.ofSeconds(1));
    assertThat(done).isEqualTo(1000);
    clock.advance(Duration.ofSeconds(1));
    assertThat(done).isEqualTo(2000);
    assertThat(clock.pending()).isZero();
  }

  @Test
  void slowOnesLeaveTheLoopThreeTimesWhatTheyTake() {
    add(2000, Duration.ofMillis(2));
    clock.advance(Duration.ofSeconds(3));
    assertThat(Duration.ofNanos(busyNanos)).isEqualTo(Duration.ofSeconds(1));
    trickle.finish();
    assertThat(done).isEqualTo(2000);
    assertThat(clock.pending()).isZero();
  }

  private void add(int tasks, Duration each) {
    for (int i = 0; i < tasks; i++) {
      trickle.add(
          () -> {
            done++;
            busyNanos += each.toNanos();
          });
    }
  }
}
