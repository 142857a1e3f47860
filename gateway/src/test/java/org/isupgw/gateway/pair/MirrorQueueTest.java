package org.isupgw.gateway.pair;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.isupgw.db.CallRecord;
import org.isupgw.db.pair.PairRow;
import org.junit.jupiter.api.Test;

class MirrorQueueTest {
  private final MirrorQueue queue = new MirrorQueue();
  private final AtomicInteger told = new AtomicInteger();

  @Test
  void onlyTheLatestChangeOfACallIsWritten() {
    queue.put(key(1), open(1));
    queue.put(key(1), open(2));
    assertThat(take().rows()).containsExactly(Map.entry(key(1), open(2)));
    assertThat(take().rows()).isEmpty();
  }

  @Test
  void aWaiterGoesWithTheLastOfTheChangesBeforeIt() {
    IntStream.rangeClosed(0, MirrorQueue.AT_ONCE).forEach(i -> queue.put(key(i), open(i)));
    queue.whenWritten(told::incrementAndGet);
    assertThat(take().waiters()).isEmpty();
    assertThat(take().waiters()).hasSize(1);
  }

  @Test
  void anOutageHoldsNobodyUpAndQueuesNothingOfCallsWithinIt() {
    queue.put(key(0), open(0));
    queue.whenWritten(told::incrementAndGet);
    queue.suspend();
    for (int i = 1; i <= 1000; i++) {
      queue.put(key(i), open(i));
      queue.put(key(i), new Saved.Ended(Optional.empty(), i));
    }
    queue.whenWritten(told::incrementAndGet);
    assertThat(told).hasValue(2);
    assertThat(queue.has(key(1))).isFalse();

    queue.doubtAll();
    assertThat(queue.hasDoubts()).isTrue();
    assertThat(take().rows()).containsOnlyKeys(key(0));
    assertThat(queue.hasDoubts()).isFalse();
  }

  @Test
  void theEndsOfCallsThatTheDatabaseHasOutlastAnOutage() {
    IntStream.rangeClosed(1, 3).forEach(i -> queue.know(key(i), open(i)));
    queue.put(key(1), ended(1));
    assertThat(take().rows()).as("the batch that fails").containsOnlyKeys(key(1));
    queue.put(key(2), ended(2));
    queue.suspend();
    queue.put(key(3), ended(3));
    queue.suspend();

    queue.doubtAll();
    assertThat(take().rows())
        .isEqualTo(Map.of(key(1), ended(1), key(2), ended(2), key(3), ended(3)));
    assertThat(take().rows()).isEmpty();
  }

  @Test
  void aChangeDoesNotWaitForWhatIsWrittenAgain() {
    IntStream.range(0, 1000).forEach(i -> queue.know(key(i), open(i)));
    queue.doubtAll();
    queue.put(key(999), new Saved.Ended(Optional.empty(), 0));
    queue.whenWritten(told::incrementAndGet);
    MirrorQueue.Batch first = take();
    assertThat(first.rows().get(key(999)).hasEnded()).isTrue();
    assertThat(first.waiters()).hasSize(1);
    while (queue.hasDoubts()) {
      assertThat(take().rows()).doesNotContainKey(key(999));
    }
  }

  private MirrorQueue.Batch take() {
    return queue.take(Duration.ZERO);
  }

  private static PairRow.Key key(int number) {
    return Saved.ofCall("call " + number);
  }

  private static Saved ended(long atMs) {
    return new Saved.Ended(Optional.of(CallRecord.builder("id", Instant.EPOCH).build()), atMs);
  }

  private static Saved open(long atMs) {
    return new Saved.Open(CallRecord.builder("id", Instant.EPOCH).build(), Optional.empty(), atMs);
  }
}
