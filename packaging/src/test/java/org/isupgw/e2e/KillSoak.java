package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.Stream;
import org.isupgw.lab.load.Load;
import org.isupgw.lab.load.LoadResult;
import org.isupgw.lab.load.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code kill -9} under load, again and again on one data folder. {@link Witness} judges each call.
 */
class KillSoak {
  private static final int KILLS = Integer.getInteger("soak.kills", 50);
  private static final long SEED = Long.getLong("soak.seed", 1);

  /** Longer than a restart, and than the repetitions of a request that was sent into it. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Lasts into the restart, but not so long that a slow start piles up calls. */
  private static final Load LOAD =
      Load.of(FaultSite.RATE, Duration.ofSeconds(6))
          .holding(Duration.ofMillis(500))
          .waiting(PATIENCE);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final Random random = new Random(SEED);
  private long startMs;

  @Test
  void everyAnsweredCallIsKeptAndBilledOnceAndNothingStaysSeized() throws Exception {
    System.out.printf("seed %d, in %s%n", SEED, folder);
    try (FaultSite site = new FaultSite(folder, FaultSite.Setup.USUAL)) {
      site.start();
      Run throughAll = site.standingCalls(20);
      for (int round = 1; round <= KILLS; round++) {
        killAndRestart(site, round);
        assertThat(throughAll.result().failures()).as("after kill %d", round).isEmpty();
        site.awaitOnly(20);
      }
      assertThat(throughAll.stop().await().completed()).isEqualTo(20);
      site.settle();
    }
  }

  private void killAndRestart(FaultSite site, int round) throws Exception {
    Run endedInTheGap = site.standingCalls(4);
    Run endedAfterIt = site.standingCalls(4);
    Run load = site.offer(LOAD);
    Thread.sleep(600 + random.nextInt(2500));
    kill(site);
    System.out.printf("kill %d left %s%n", round, site.generator.held());
    endedInTheGap.stop();
    if (round % 5 == 0) {
      site.launch();
      Thread.sleep((long) (random.nextDouble() * startMs));
      kill(site);
    }
    boolean torn = round % 5 == 2;
    if (torn) {
      tearJournal();
    }
    long launched = System.nanoTime();
    site.launch();
    site.awaitHealth();
    site.witness.back();
    startMs = (System.nanoTime() - launched) / 1_000_000;
    if (torn) {
      assertThat(site.gateway.output()).contains("octets of a half-written entry");
    }
    LoadResult after = endedAfterIt.stop().await();
    assertThat(after.completed()).as("after kill %d: %s", round, after).isEqualTo(4);
    endedInTheGap.await();
    load.stop().await();
  }

  private static void kill(FaultSite site) {
    Instant sent = site.gateway.kill();
    site.witness.killed(sent);
    site.checkLog();
  }

  /** A kill seldom splits a write, as a power cut does; so this adds the start of an entry. */
  private void tearJournal() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("data/journal"))) {
      Path last = files.max(Comparator.naturalOrder()).orElseThrow();
      String entry =
          Files.readAllLines(last).stream().max(Comparator.comparing(String::length)).orElseThrow();
      String start = entry.substring(0, 2 + random.nextInt(entry.length() - 2));
      Files.write(last, start.getBytes(UTF_8), APPEND);
    }
  }
}
