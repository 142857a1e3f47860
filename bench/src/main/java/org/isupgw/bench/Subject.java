package org.isupgw.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.isupgw.lab.load.Load;
import org.isupgw.lab.load.LoadGenerator;
import org.isupgw.lab.load.LoadResult;
import org.jspecify.annotations.Nullable;

/** A program under load, and the generator that is aimed at it. */
abstract class Subject implements AutoCloseable {
  abstract LoadGenerator generator();

  abstract Optional<ProcessHandle> process();

  /** The other member of a pair. */
  Optional<ProcessHandle> standby() {
    return Optional.empty();
  }

  /** Waits until the work that past calls have left is done. */
  abstract void catchUp() throws IOException, InterruptedException;

  @Override
  public abstract void close();

  final Trial measure(Load load) throws IOException, InterruptedException {
    Duration before = cpu(process());
    Duration standbyBefore = cpu(standby());
    Duration ownBefore = cpu(Optional.of(ProcessHandle.current()));
    CpuTicks ticks = CpuTicks.now();
    long begun = System.nanoTime();
    LoadResult result = generator().start(load).await();
    Duration own = since(ownBefore, Optional.of(ProcessHandle.current()));
    long ended = System.nanoTime();
    catchUp();
    return new Trial(
        (int) Math.round(load.rate()),
        Duration.ofMillis(Math.round(load.calls() * 1000 / load.rate())),
        result,
        since(before, process()),
        since(standbyBefore, standby()),
        own == null ? Duration.ZERO : own,
        Duration.ofNanos(System.nanoTime() - ended),
        Duration.ofNanos(System.nanoTime() - begun),
        CpuTicks.now().stolenPercentSince(ticks));
  }

  /** Makes a call from each side until both succeed. */
  final void awaitFirstCalls(Duration patience) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Load probe = Load.of(4, 2).waiting(Duration.ofSeconds(3));
    for (Trial trial = measure(probe); trial.result().failed() > 0; trial = measure(probe)) {
      if (System.nanoTime() - start > patience.toNanos()) {
        throw new IOException(
            "no call got through in " + patience.toSeconds() + " s: " + trial.result().failures());
      }
    }
  }

  private static @Nullable Duration cpu(Optional<ProcessHandle> process) {
    return process.flatMap(handle -> handle.info().totalCpuDuration()).orElse(null);
  }

  private static @Nullable Duration since(
      @Nullable Duration before, Optional<ProcessHandle> process) {
    Duration now = cpu(process);
    return before == null || now == null ? null : now.minus(before);
  }
}
