package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.call.Calls;
import org.isupgw.gateway.core.Core;
import org.isupgw.gateway.loop.Counters;
import org.isupgw.gateway.loop.Environment;
import org.isupgw.gateway.reload.Revision;
import org.isupgw.gateway.routing.Router;
import org.isupgw.gateway.sip.wire.Flow;
import org.isupgw.gateway.sip.wire.SipWire;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.sigtran.Msu;

/** One run of {@link ShakeTest}: the core between two exchanges, two peers and a media gateway. */
final class Shake implements Calls.RecordSink, SipWire {
  private static final int STEPS = 500;

  final List<CallRecord> records = new ArrayList<>();
  private final Weather weather;
  private final FakeMedia media;
  private final Counters counters = new Counters();
  private final Config config;
  private final List<RandomExchange> exchanges;
  private final List<RandomPeer> peers;
  private final Core core;

  /** Whether messages may go missing, so that a party may never learn of its call's end. */
  private final boolean lossy;

  private boolean storeAccepts = true;

  /** The share of steps, in per cent, that a reload comes before. */
  int reloadPercent;

  private Revision running;

  Shake(Weather weather, String profile) throws ConfigException {
    this.weather = weather;
    lossy = weather.chance(50);
    String yaml = new RandomConfig(weather).yaml(profile);
    weather.note(() -> "configuration:\n" + yaml);
    config = ConfigLoader.load(yaml, Path.of("."));
    running = Revision.first(config);
    media = new FakeMedia(weather.clock);
    media.hasT38 = weather.chance(70);
    exchanges = config.trunkGroups().stream().map(t -> new RandomExchange(weather, t)).toList();
    peers =
        List.of(
            new RandomPeer(weather, "core", Flow.Transport.UDP, "127.0.0.2", weather.chance(60)),
            new RandomPeer(weather, "backup", Flow.Transport.TCP, "127.0.0.3", weather.chance(60)));
    Environment environment =
        new Environment(
            weather.clock,
            () -> FlowTest.START.plusNanos(weather.clock.nanos()),
            new Random(weather.random.nextLong()),
            counters);
    core =
        Core.of(
            config, environment, new Core.Ports(this::transfer, this, Map.of("mg1", media), this));
  }

  void run() throws ConfigException {
    peers.forEach(peer -> peer.connect(core.sip().receiver()));
    core.sip().start((name, answer) -> {});
    core.isup().setMediaGatewayUp("mg1", true);
    exchanges.forEach(exchange -> exchange.connect(core.isup()));
    pass(1);
    weather.faultPercent = lossy ? weather.oneOf(List.of(0, 3, 12)) : 0;
    weather.longestDelayMs = weather.oneOf(List.of(1, 100, 2000));
    int stopAt = weather.random.nextInt(STEPS * 6);
    for (int step = 0; step < STEPS; step++) {
      if (step == stopAt) {
        weather.note(() -> "calls.stop()");
        core.calls().stop();
        assertThat(core.calls().size()).as("calls after the stop").isZero();
        assertEachCallHasOneRecord();
      }
      if (reloadPercent > 0 && weather.chance(reloadPercent)) {
        String yaml = new RandomConfig(weather).revised(config);
        weather.note(() -> "reload:\n" + yaml);
        reload(ConfigLoader.load(yaml, Path.of(".")));
      }
      step();
    }
    if (reloadPercent > 0) {
      reload(config);
      assertThat(running.restartNeeded()).isEmpty();
    }
    settle();
    assertNothingIsLeft();
  }

  @Override
  public boolean isAccepting() {
    return storeAccepts;
  }

  @Override
  public void append(CallRecord record) {
    weather.note(() -> "record " + record.from() + " to " + record.to() + ": " + record.reason());
    assertThat(record.cause()).as("cause of %s", record).isNotNull();
    records.add(record);
  }

  @Override
  public void send(Flow flow, byte[] message, Consumer<String> failed) {
    peers.stream()
        .filter(peer -> peer.flow.remote().equals(flow.remote()))
        .findFirst()
        .orElseThrow()
        .take(message, failed);
  }

  private boolean transfer(Msu msu) {
    return exchanges.stream()
        .filter(exchange -> exchange.pointCode.equals(msu.dpc()))
        .findFirst()
        .orElseThrow()
        .take(msu);
  }

  private void reload(Config file) {
    exchanges.forEach(RandomExchange::expectReloads);
    int calls = core.calls().size();
    running = running.next(file);
    core.reconfigure(running.config(), new Router(running.config()));
    assertThat(core.calls().size()).as("calls after a reload").isEqualTo(calls);
  }

  private void step() {
    int roll = weather.random.nextInt(100);
    if (roll < 45) {
      weather.oneOf(exchanges).act();
    } else if (roll < 80) {
      weather.oneOf(peers).act();
    } else if (roll < 94) {
      stirMedia();
    } else if (roll < 96) {
      disturb();
    } else if (roll < 99) {
      mend();
    } else {
      pass(weather.random.nextInt(weather.chance(20) ? 200 : 20));
    }
    if (weather.chance(60)) {
      weather.clock.advance(Duration.ofMillis(weather.random.nextInt(200)));
    }
  }

  private void stirMedia() {
    media.delay = weather.delay();
    List.copyOf(media.checks.values()).stream().limit(1).forEach(Runnable::run);
    if (media.open.isEmpty()) {
      return;
    }
    FakeMedia.Connection connection = weather.oneOf(media.open);
    int roll = weather.random.nextInt(20);
    if (roll == 0 && weather.chance(50)) {
      weather.note(() -> "media failed on " + connection.channel);
      connection.close();
      connection.listener.failed("no reply");
    } else if (roll < 10 && connection.isChanging()) {
      weather.note(() -> "change refused on " + connection.channel);
      connection.listener.changeRefused("no resources");
    } else if (roll < 12 && media.hasT38) {
      weather.note(() -> "fax on " + connection.channel);
      connection.listener.faxDetected();
    } else if (connection.settings.signal() != null) {
      connection.listener.announcementEnded();
    }
  }

  private void disturb() {
    TrunkGroupConfig trunk = weather.oneOf(running.config().trunkGroups());
    TrunkGroup group = core.isup().trunkGroup(trunk.name());
    List<Cic> some =
        cics(trunk).stream().filter(group::has).filter(cic -> weather.chance(40)).toList();
    RandomExchange exchange = weather.oneOf(exchanges);
    switch (weather.random.nextInt(lossy ? 11 : 8)) {
      case 0 -> happen("block " + some, () -> group.block(some));
      case 1 -> happen("reset " + some, () -> group.reset(some));
      case 2 -> happen("check " + some, () -> group.checkContinuity(some));
      case 3 -> happen("span down " + some, () -> group.setBearerAvailable(some, false));
      case 4 -> happen("congestion", () -> core.isup().congested(exchange.pointCode));
      case 5 -> happen("store full", () -> storeAccepts = false);
      case 6, 7 -> exchange.disturb();
      case 8, 9 -> exchange.setLinkUp(false);
      default -> weather.oneOf(peers).setUp(false);
    }
  }

  private void happen(String what, Runnable action) {
    weather.note(() -> what);
    action.run();
  }

  private void mend() {
    weather.note(() -> "everything is mended");
    storeAccepts = true;
    peers.forEach(peer -> peer.setUp(true));
    exchanges.forEach(exchange -> exchange.setLinkUp(true));
    core.isup().setMediaGatewayUp("mg1", true);
    for (TrunkGroupConfig trunk : running.config().trunkGroups()) {
      TrunkGroup group = core.isup().trunkGroup(trunk.name());
      group.unblock(cics(trunk).stream().filter(group::has).toList());
    }
  }

  /** If nothing was lost only the exchanges hang up, and the peers must learn of it. */
  private void settle() {
    weather.faultPercent = 0;
    weather.longestDelayMs = 1;
    mend();
    if (!lossy) {
      assertCallsAreWhole();
      if (weather.chance(50)) {
        assertPeersEndTheirCalls();
      }
    }
    for (int round = 0; round < 6; round++) {
      exchanges.forEach(RandomExchange::unblock);
      exchanges.forEach(RandomExchange::hangUp);
      if (lossy) {
        peers.forEach(RandomPeer::hangUp);
      }
      passQuietly(200);
    }
    core.sip().stop();
    pass(120);
  }

  /** Once all that was under way has arrived, no request is open and answered calls have media. */
  private void assertCallsAreWhole() {
    media.delay = Duration.ZERO;
    for (int round = 0; round < 5; round++) {
      passQuietly(5);
      peers.forEach(peer -> peer.live().forEach(RandomDialog::answerChange));
    }
    passQuietly(5);
    peers.forEach(peer -> assertThat(peer.unanswered()).as("open requests").isEmpty());
    for (FakeMedia.Connection connection : media.open) {
      if (exchanges.stream().anyMatch(e -> e.isInAnsweredCall(connection.channel))) {
        assertThat(connection.settings.remote()).as("RTP of %s", connection.channel).isNotNull();
      }
    }
  }

  /** Then only transit calls stay, with two circuits and two connections each. */
  private void assertPeersEndTheirCalls() {
    for (int round = 0; round < 10; round++) {
      peers.forEach(RandomPeer::hangUp);
      passQuietly(200);
    }
    assertThat(core.sip().sessions().size()).as("sessions after the peers hung up").isZero();
    assertThat(media.open).as("transit connections").hasSize(2 * core.calls().size());
  }

  private void passQuietly(int seconds) {
    for (int second = 0; second < seconds; second++) {
      List.copyOf(media.checks.values()).forEach(Runnable::run);
      pass(1);
    }
  }

  private void assertNothingIsLeft() {
    assertThat(core.calls().size()).as("calls").isZero();
    assertThat(core.isup().circuits())
        .as("circuits")
        .hasSize(7)
        .allMatch(c -> c.state() == CircuitState.IDLE);
    exchanges.forEach(e -> assertThat(e.notIdle()).as("at the exchange").isEmpty());
    assertThat(core.sip().sessions().size()).as("sessions").isZero();
    assertThat(core.sip().sessions().transactions().size()).as("transactions").isZero();
    assertThat(media.open).as("media connections").isEmpty();
    assertThat(media.loops).as("continuity loops").isEmpty();
    assertThat(media.checks).as("check tones").isEmpty();
    assertThat(weather.clock.pending()).as("timers").isZero();
    assertEachCallHasOneRecord();
    peers.forEach(
        peer -> assertThat(peer.live()).as("at the peer").noneMatch(RandomDialog::awaitsUs));
  }

  private void assertEachCallHasOneRecord() {
    assertThat(records.stream().map(CallRecord::id))
        .as("records")
        .doesNotHaveDuplicates()
        .hasSize(counters.named("calls.begun").intValue());
  }

  private void pass(int seconds) {
    weather.clock.advance(Duration.ofSeconds(seconds));
  }

  private static List<Cic> cics(TrunkGroupConfig trunk) {
    return trunk.circuits().stream().map(TrunkGroupConfig.Circuit::cic).toList();
  }
}
