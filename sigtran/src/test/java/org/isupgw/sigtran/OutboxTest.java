package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OutboxTest {
  @Test
  void fourMebibytesWaitForTheIoThreadAndTheRestIsRefused() {
    Queue<Runnable> ioThread = new ArrayDeque<>();
    List<Msu> sent = new ArrayList<>();
    Outbox outbox = new Outbox(ioThread::add, sent::add);

    List<Msu> taken =
        Stream.generate(OutboxTest::fourKibibytes).limit(1100).filter(outbox::offer).toList();
    assertThat(taken).hasSize(1024);

    while (!ioThread.isEmpty()) {
      ioThread.remove().run();
    }
    assertThat(sent).isEqualTo(taken);
    assertThat(outbox.offer(fourKibibytes())).isTrue();
  }

  /** With the 160 octets that each message is charged. */
  private static Msu fourKibibytes() {
    return new Msu(US, THEM, Msu.ISUP, NATIONAL, 0, new byte[4096 - 160]);
  }
}
