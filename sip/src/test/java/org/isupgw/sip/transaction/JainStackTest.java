package org.isupgw.sip.transaction;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.isupgw.runtime.FakeClock;
import org.junit.jupiter.api.Test;

class JainStackTest {
  @Test
  void noThreadOutlivesTheMakingOfAStack() throws Exception {
    ThreadGroup started = new ThreadGroup("stacks");
    FutureTask<Void> making =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 50; i++) {
                JainStack.on(new FakeClock());
              }
              return null;
            });
    new Thread(started, making).start();
    making.get();
    await().atMost(Duration.ofSeconds(30)).until(() -> started.activeCount() == 0);
  }
}
