package org.isupgw.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DrainsTest {
  private final FakeClock clock = new FakeClock();
  private final Drains drains = new Drains(clock);
  private final AtomicInteger users = new AtomicInteger(2);
  private final AtomicInteger closings = new AtomicInteger();

  @Test
  void itIsClosedOnceAfterItsLastUser() {
    Drains.Drain drain = add();
    clock.advance(Duration.ofHours(1));
    assertThat(drains.status()).containsExactly(new Drains.Status("link", "sg1", 2));
    assertThat(closings).hasValue(0);

    users.set(0);
    clock.advance(Duration.ofMinutes(1));
    assertThat(closings).hasValue(1);
    assertThat(drains.status()).isEmpty();
    assertThat(drain.takeBack()).isFalse();
  }

  @Test
  void whatNobodyUsesIsClosedAtOnce() {
    users.set(0);
    add();
    assertThat(closings).hasValue(1);
  }

  @Test
  void whatIsTakenBackStaysOpen() {
    assertThat(add().takeBack()).isTrue();
    users.set(0);
    clock.advance(Duration.ofMinutes(1));
    assertThat(closings).hasValue(0);
  }

  private Drains.Drain add() {
    return drains.add("link", "sg1", users::get, closings::incrementAndGet);
  }
}
