package org.isupgw.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.isupgw.bench.RestartResult.Outage;
import org.isupgw.lab.load.Load;
import org.isupgw.lab.load.LoadGenerator;
import org.isupgw.lab.load.Run;

/** The course of {@code bench-restart}, as docs/performance.md describes it. */
final class RestartBench {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Duration POLL = Duration.ofMillis(2);

  /** Lets the probes and audits of one restart end before the next. */
  private static final Duration REST = Duration.ofSeconds(1);

  private static final int CALLS_PER_SECOND_OF_REST = 1000;

  /** New calls from each side, and so the precision of {@code newCallsMs}. */
  private static final int PROBES_PER_SECOND = 20;

  private final OwnGateway gateway;
  private final LoadGenerator generator;
  private final Consumer<String> progress;
  private long start;
  private long lost;

  RestartBench(OwnGateway gateway, Consumer<String> progress) {
    this.gateway = gateway;
    this.progress = progress;
    generator = gateway.generator();
  }

  RestartResult run(int calls, int restarts, boolean kill)
      throws IOException, InterruptedException {
    gateway.awaitService();
    gateway.awaitFirstCalls(PATIENCE);
    progress.accept("setting up " + calls + " calls");
    StandingCalls standing = new StandingCalls();
    standing.setUp(gateway, calls, Search.HIGHEST_RATE, Duration.ZERO);
    List<Outage> outages = new ArrayList<>();
    for (int i = 0; i < restarts; i++) {
      Thread.sleep(REST.multipliedBy(1 + calls / CALLS_PER_SECOND_OF_REST).toMillis());
      gateway.awaitStandby();
      Outage outage = restart(kill);
      progress.accept(outage.text());
      outages.add(outage);
    }
    progress.accept("hanging up");
    lost += standing.release();
    return new RestartResult(
        standing.count(), gateway.isPair(), kill, outages, lost, gateway.audit().clean());
  }

  /** Two further calls are hung up as soon as the links are back, to prove that signalling is. */
  private Outage restart(boolean kill) throws IOException, InterruptedException {
    Run witnesses = generator.start(Load.of(1000, 2).standing());
    if (witnesses.awaitSetUp().answered() < 2) {
      throw new IOException("the gateway takes no call: " + witnesses.result().failures());
    }
    gateway.catchUp();
    BooleanSupplier linksAreBack = generator.watchForReturn();
    start = System.nanoTime();
    gateway.handOver(kill);
    long gone = when("lose its links", () -> !generator.reachable() || linksAreBack.getAsBoolean());
    long links = when("bring its links up", linksAreBack);
    lost += 2 - witnesses.stop().await().completed();
    long signalling = elapsed();

    Load probes = Load.of(PROBES_PER_SECOND, PATIENCE);
    Run bySip = generator.start(probes.from(Load.Origin.SIP));
    Run byIsup = generator.start(probes.from(Load.Origin.ISUP));
    long newCalls =
        when("take new calls", () -> bySip.result().answered() * byIsup.result().answered() > 0);
    bySip.stop();
    byIsup.stop().await();
    bySip.await();
    return new Outage(gone, links, signalling, newCalls);
  }

  private long when(String what, BooleanSupplier condition)
      throws IOException, InterruptedException {
    while (!condition.getAsBoolean()) {
      gateway.requireAlive();
      if (elapsed() > PATIENCE.toMillis()) {
        throw new IOException("the gateway did not " + what + " in " + PATIENCE.toSeconds() + " s");
      }
      Thread.sleep(POLL.toMillis());
    }
    return elapsed();
  }

  private long elapsed() {
    return (System.nanoTime() - start) / 1_000_000;
  }
}
