package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.List;
import org.isupgw.call.core.IsupSide.CircuitStatus;
import org.isupgw.config.Config;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sip.wire.Flow;

/**
 * One seed of the simulation: the gateway between two exchanges, two peers, a media gateway and an
 * SCP.
 */
final class Run {
  final Weather weather;
  final Ladders ladders = new Ladders();
  final SimulatedJournal journal;
  final Survival survival;
  final Restarts restarts;
  final MediaWitness mediaWitness;
  final Ledger ledger;
  final RandomMedia media;
  final List<RandomExchange> exchanges;
  final List<RandomPeer> peers;
  final InWitness inWitness;
  final RandomScp scp;
  final Operator operator;
  private final RandomConfig lots;
  private final Config config;

  Run(long seed, boolean logs) {
    weather = new Weather(seed, logs);
    ledger = new Ledger(weather);
    survival = new Survival(this);
    journal = new SimulatedJournal(weather, ledger, survival::told);
    lots = new RandomConfig(weather);
    String profile = RandomConfig.PROFILES.get(Math.floorMod(seed, RandomConfig.PROFILES.size()));
    String yaml = lots.yaml(profile);
    weather.happen("runs in " + profile, "\n" + yaml);
    config = Operator.load(yaml);
    media = weather.chance(50) ? new MgcpMedia(weather, config) : new DirectMedia(weather);
    mediaWitness = new MediaWitness(weather, media);
    inWitness = new InWitness(weather);
    scp = new RandomScp(weather, inWitness);
    exchanges =
        config.trunkGroups().stream()
            .map(
                t ->
                    new RandomExchange(
                        weather, t, inWitness, mediaWitness, lots.allowsInParameters(t)))
            .toList();
    peers =
        List.of(
            new RandomPeer(
                weather, mediaWitness, "core", Flow.Transport.UDP, "127.0.0.2", weather.chance(60)),
            new RandomPeer(
                weather,
                mediaWitness,
                "backup",
                Flow.Transport.TCP,
                "127.0.0.3",
                weather.chance(60)));
    operator = new Operator(weather, lots, config);
    restarts = new Restarts(this);
    weather.whenSettled(this::assertAllIsSaved);
  }

  /** Throws what the gateway throws, or a {@link Fault}. */
  void run() {
    restarts.start(config);
    weather.pass(1);
    weather.faultPercent = weather.lossy ? weather.oneOf(List.of(0, 3, 12)) : 0;
    weather.longestDelayMs = weather.oneOf(List.of(1, 100, 2000));
    journal.longestWriteMs = weather.restarts ? weather.oneOf(List.of(0, 3, 40)) : 0;
    int steps = weather.oneOf(List.of(300, 1000, 2000));
    int stopAt = weather.chance(15) ? steps - 1 - weather.random.nextInt(100) : -1;
    for (int step = 0; step < steps; step++) {
      if (step == stopAt) {
        lastProcess();
        operator.stop(weather.process.timers, this::assertRecorded);
      }
      step();
    }
    lastProcess();
    if (weather.reloads) {
      operator.restore();
    }
    new Aftermath(this).check();
    weather.process.die();
  }

  void assertRecorded() {
    journal.flush();
    ledger.assertComplete(restarts.callsBegun());
  }

  void mend() {
    weather.note(() -> "everything is mended");
    journal.accepts = true;
    peers.forEach(peer -> peer.setUp(true));
    exchanges.forEach(exchange -> exchange.setLinkUp(true));
    media.mend();
    scp.mend();
    if (weather.process != null) {
      operator.unblock(false);
    }
  }

  RandomPeer peerAt(Flow flow) {
    return peers.stream()
        .filter(peer -> peer.flow.remote().equals(flow.remote()))
        .findFirst()
        .orElseThrow();
  }

  RandomExchange exchangeFor(Msu msu) {
    Destination to =
        new Destination(new SignallingPoint(msu.opc(), msu.networkIndicator()), msu.dpc());
    return exchanges.stream()
        .filter(exchange -> exchange.destination.equals(to))
        .findFirst()
        .orElseThrow();
  }

  RandomExchange exchangeOf(Cic cic) {
    return exchanges.stream().filter(exchange -> exchange.has(cic)).findAny().orElseThrow();
  }

  String revisedConfiguration() {
    exchanges.forEach(exchange -> exchange.witness.expectReloads());
    return lots.revised(config);
  }

  private void reload() {
    Runnable reload = () -> operator.reload(revisedConfiguration());
    media
        .twin()
        .filter(any -> weather.chance(90))
        .ifPresentOrElse(twin -> weather.process.replaceMediaGateway(twin, reload), reload);
  }

  private void lastProcess() {
    restarts.cease();
    while (weather.process == null || restarts.isPartitioned()) {
      weather.pass(1);
    }
  }

  private void step() {
    int roll = weather.random.nextInt(200);
    boolean runs = weather.process != null;
    if (roll < 90) {
      weather.oneOf(exchanges).act();
    } else if (roll < 160) {
      weather.oneOf(peers).act();
    } else if (roll < 185) {
      media.act();
    } else if (roll < 187 && runs) {
      operator.act();
    } else if (roll < 191) {
      disturb();
    } else if (roll < 197) {
      mend();
    } else if (roll < 199) {
      weather.pass(weather.random.nextInt(weather.chance(20) ? 200 : 20));
    } else if (weather.reloads && runs) {
      reload();
    }
    if (weather.process != null && weather.chance(2)) {
      operator.trace();
    }
    if (weather.intelligent && weather.chance(10)) {
      scp.act();
    }
    if (weather.random.nextInt(survival.hasAnsweredCalls() ? 300 : 2000) == 0) {
      media.slowDown();
    }
    if (weather.restarts) {
      restartAtTimes();
    }
    if (weather.chance(60)) {
      weather.clock.advance(Duration.ofMillis(weather.random.nextInt(200)));
      if (weather.isupIsExact && weather.longestDelayMs == 1) {
        assertNoCallIsForgotten();
      }
    }
  }

  /** Mostly when there is a call to adopt. At times the parties then keep still, and only wait. */
  private void restartAtTimes() {
    if (weather.process == null) {
      weather.clock.advance(Duration.ofMillis(weather.chance(10) ? 5000 : 0));
    } else if (weather.random.nextInt(survival.hasAnsweredCalls() ? 60 : 400) == 0) {
      restarts.strike();
    } else if (weather.hasRestartedWithin(Duration.ofSeconds(1))
        && weather.chance(survival.hasDesertedCalls() ? 50 : 2)) {
      weather.clock.advance(Restarts.RECOVERY);
    }
  }

  private void assertAllIsSaved() {
    journal.assertHas(weather.process.core.calls().saved());
  }

  /** With nothing under way, and before the exchange's next message can put it right. */
  private void assertNoCallIsForgotten() {
    if (weather.hasRestartedWithin(Duration.ofSeconds(4)) || weather.process.isHolding()) {
      return;
    }
    for (CircuitStatus ours : weather.process.core.isup().circuits()) {
      Cic cic = RandomConfig.channel(ours.trunkGroup(), ours.cic());
      Check.AGREEMENT.that(
          ours.state() == CircuitState.BUSY
              || exchanges.stream().noneMatch(far -> far.isAlertingOrAnswered(cic)),
          cic,
          "has a call only at the exchange");
    }
  }

  private void disturb() {
    if (weather.intelligent && weather.chance(20)) {
      scp.disturb();
    }
    RandomExchange exchange = weather.oneOf(exchanges);
    RandomPeer peer = weather.oneOf(peers);
    switch (weather.random.nextInt(weather.lossy ? 10 : 6)) {
      case 0, 1 -> media.disturb();
      case 2 -> exchange.congest();
      case 3 -> {
        weather.happen("store full", "");
        journal.accepts = false;
      }
      case 4, 5 -> exchange.disturb();
      case 6, 7 -> exchange.setLinkUp(false);
      case 8 -> peer.freeze(Duration.ofSeconds(weather.random.nextInt(50)));
      default -> peer.setUp(false);
    }
  }
}
