package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.isupgw.lab.Await;
import org.isupgw.lab.load.EndedCall;
import org.isupgw.lab.load.Load;
import org.isupgw.lab.load.LoadGenerator;
import org.isupgw.lab.load.Run;

/**
 * The calls of one interconnect, in both directions: a stream of short ones, and some that stand.
 */
final class LiveTraffic implements AutoCloseable {
  private static final double RATE = 20;
  private static final int STANDING = 6;

  private final Queue<EndedCall> ended = new ConcurrentLinkedQueue<>();
  private final List<Run> standing = new ArrayList<>();
  private final LoadGenerator generator;
  private Run stream;

  LiveTraffic(org.isupgw.lab.load.Site neighbours) throws IOException {
    generator = LoadGenerator.open(neighbours, ended::add);
  }

  void begin() throws InterruptedException {
    Await.until(generator::reachable, () -> "the exchange does not reach the gateway");
    stream = generator.start(Load.of(RATE, Duration.ofMinutes(20)).ringing(Duration.ofMillis(100)));
    goesOn();
  }

  /** Waits for some more short calls to end, and leaves some more standing. None has failed. */
  void goesOn() throws InterruptedException {
    Run more = generator.start(Load.of(RATE, STANDING).standing());
    standing.add(more);
    more.awaitSetUp();
    int wanted = ended.size() + STANDING;
    Await.until(() -> ended.size() >= wanted, () -> "the short calls have stopped");
    assertNoneFailed();
  }

  void endShortCalls() throws InterruptedException {
    stream.stop().await();
    assertNoneFailed();
  }

  /** Hangs up the standing calls, each of which must still be up at both ends. */
  void hangUp() throws InterruptedException {
    standing.forEach(Run::stop);
    for (Run run : standing) {
      assertThat(run.await().completed()).as("%s", run.result()).isEqualTo(STANDING);
    }
    standing.clear();
    assertNoneFailed();
  }

  /** The calling numbers of all its calls, once the gateway holds nothing at these neighbours. */
  List<String> callers() {
    Await.until(
        () -> generator.held().equals(LoadGenerator.Held.NOTHING), () -> "" + generator.held());
    return ended.stream().map(EndedCall::calling).toList();
  }

  @Override
  public void close() {
    generator.close();
  }

  private void assertNoneFailed() {
    assertThat(ended).filteredOn(call -> call.failure() != null).isEmpty();
  }
}
