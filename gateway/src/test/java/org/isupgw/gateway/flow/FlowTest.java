package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.isupgw.call.Calls;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedHold;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Core;
import org.isupgw.call.routing.Router;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.FakeClock;
import org.isupgw.runtime.Restart;
import org.isupgw.sdp.Media;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sip.transaction.SavedFarewell;
import org.isupgw.ssp.Ssp;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * The real call logic between a scripted exchange and scripted phones, on a fake clock. After every
 * test nothing may be left: no call, busy circuit, session, transaction, timer or media connection,
 * and no message that the test did not expect; and each call has one record.
 */
abstract class FlowTest {
  private final Map<Core, Ssp> ssps = new HashMap<>();
  static final Instant START = Instant.parse("2026-03-01T10:00:00Z");
  static final SignallingPoint HOME = FakeExchange.HOME;
  static final String CONFIG =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      signalling:
        - {name: sg1, transport: tcp, connect: "127.0.0.1:2905"}
      mediaGateways:
        - {name: mg1}
      trunkGroups:
        - name: exchange
          pointCode: 200
          profile: etsi-v2
          timers: {t7: 25s, t9: 90s}
          circuits: [{cics: 1-2}]
      sip:
        listen: ["udp:127.0.0.1:5060", "tcp:127.0.0.1:5060"]
        peers:
          - {name: core, address: "udp:127.0.0.2:5080", trusted: true}
          - {name: backup, address: "tcp:127.0.0.3:5080"}
      routes:
        - {from: exchange, prefix: "+49", to: core}
        - {from: exchange, prefix: "+4989", to: [core, backup]}
        - {from: exchange, prefix: "+36", to: backup}
        - {from: core, prefix: "+49", to: exchange}
        - {from: backup, to: exchange}
      """;

  final FakeClock clock = new FakeClock();
  final Counters counters = new Counters();
  final List<CallRecord> records = new ArrayList<>();
  final List<CallRecord> interims = new ArrayList<>();
  final FakeJournal journal = new FakeJournal(clock);
  final Map<String, CallRecord> notes = journal.notes;
  final FakeMedia media = new FakeMedia(clock);
  final FakeSipNetwork network = new FakeSipNetwork(clock);
  final FakePhone phone = network.phone("udp", "127.0.0.2", 5080);
  final FakePhone backup = network.phone("tcp", "127.0.0.3", 5080);
  final FakeExchange exchange = new FakeExchange(clock);
  boolean storeAccepts = true;
  boolean storeIsBehind;
  Core core;

  /** That of the latest restart. */
  Adoption adoption;

  /** Runs in a restart, between the restoring and the activation. */
  Runnable restored = () -> {};

  private final Map<Core, Core.Ports> portsOf = new HashMap<>();
  private Lifetime process;
  private Environment latest;
  private Config loaded;
  private long lastSign;
  private boolean detached;

  /** Tests that need another configuration override this. */
  String config() {
    return CONFIG;
  }

  /** By their names in the configuration. */
  Map<String, MediaGateway> mediaGateways(FakeMedia first) {
    return Map.of("mg1", first);
  }

  /** Where messages to MTP go. */
  Predicate<Msu> mtp(FakeExchange to) {
    return to::take;
  }

  @BeforeEach
  void start() throws ConfigException {
    core = startCore(config(), newProcess(), exchange, network, media, records);
  }

  /** The next process is to take this time of the clock for the last sign of life. */
  void lastSignAt(long nanos) {
    lastSign = nanos;
  }

  /** As kill -9: what the neighbours send from now on is lost. */
  void kill() {
    process.end();
    lastSign = clock.nanos();
    detached = false;
    network.connect(null);
    exchange.disconnect();
    media.orphanAll();
  }

  void detach() {
    core.detach(portsOf.get(core));
    kill();
    detached = true;
  }

  /** Starts the next process. The exchange acknowledges its resets, and keeps all else. */
  void restart() {
    restart(config());
  }

  void restart(String yaml) {
    standBy(yaml);
    open(false);
    linkAndMediaComeUp();
  }

  /** Constructs the next process. */
  void standBy(String yaml) {
    try {
      loaded = ConfigLoader.load(yaml, Path.of("."));
    } catch (ConfigException e) {
      throw new AssertionError(e);
    }
    core = construct(loaded, newProcess(), exchange, network, media, records);
  }

  /** Has that process adopt the calls. Its media gateway and its link are not up yet. */
  void open(boolean mayBeBehind) {
    adoption = new Adoption(core, portsOf.get(core), latest, loaded.restart().keepCalls());
    Duration gap = Duration.ofNanos(clock.nanos() - lastSign);
    adoption.restore(journal.left(lastSign), detached, mayBeBehind, () -> gap, id -> {});
    adoption.restoreHolds(
        List.copyOf(journal.holds.values()),
        new Restart(detached, gap, Duration.ZERO, mayBeBehind));
    restored.run();
    adoption.activate(new HashMap<>(journal.farewells));
    media.sweep();
    clock.advance(Duration.ZERO);
  }

  void linkAndMediaComeUp() {
    core.isup().setMediaGatewayUp("mg1", true);
    exchange.reconnect(core.isup());
  }

  private Environment newProcess() {
    process = new Lifetime(clock);
    Random random = new Random(1 + ssps.size());
    latest = new Environment(process, () -> START.plusNanos(clock.nanos()), random, counters);
    return latest;
  }

  Core startCore(
      String yaml,
      Environment environment,
      FakeExchange exchange,
      FakeSipNetwork network,
      FakeMedia media,
      List<CallRecord> records)
      throws ConfigException {
    Config config = ConfigLoader.load(yaml, Path.of("."));
    Core core = construct(config, environment, exchange, network, media, records);
    core.isup().setMediaGatewayUp("mg1", true);
    exchange.connect(core.isup(), config.trunkGroups().get(0).profile().dialect());
    return core;
  }

  private Core construct(
      Config config,
      Environment environment,
      FakeExchange exchange,
      FakeSipNetwork network,
      FakeMedia media,
      List<CallRecord> records) {
    Calls.RecordSink sink =
        new Calls.RecordSink() {
          @Override
          public boolean isAccepting() {
            return storeAccepts;
          }

          @Override
          public boolean isBehind() {
            return storeIsBehind;
          }

          @Override
          public void append(CallRecord record) {
            records.add(record);
            journal.close(record.id());
          }

          @Override
          public void appendInterim(CallRecord record) {
            interims.add(record);
          }

          @Override
          public void note(CallRecord record, SavedCall state) {
            journal.note(record, state);
          }

          @Override
          public void keep(String id, SavedFarewell farewell) {
            journal.keep(id, farewell);
          }

          @Override
          public void keepHold(String id, SavedHold hold) {
            journal.keepHold(id, hold);
          }

          @Override
          public void whenWritten(Runnable task) {
            journal.whenWritten(task, process);
          }
        };
    Core.Ports ports = new Core.Ports(mtp(exchange), network, mediaGateways(media), sink);
    Core core = Core.of(config, environment, ports);
    ssps.put(core, Ssp.on(core, config, environment, ports));
    portsOf.put(core, ports);
    network.connect(core.sip().receiver());
    return core;
  }

  Ssp ssp() {
    return ssps.get(core);
  }

  void reconfigure(Config next) {
    core.reconfigure(next, new Router(next, latest.wallClock()));
    ssp().configure(next);
  }

  @AfterEach
  void nothingIsLeft() {
    exchange.expectsNothing();
    phone.expectsNothing();
    backup.expectsNothing();
    assertThat(core.calls().size()).as("calls").isZero();
    assertThat(media.open).as("media connections").isEmpty();
    assertThat(media.loops).as("continuity loops").isEmpty();
    assertThat(media.checks).as("check tones").isEmpty();
    assertThat(core.isup().circuits()).noneMatch(c -> c.state() == CircuitState.BUSY);
    clock.advance(Duration.ofMinutes(2));
    exchange.expectsNothing();
    assertThat(core.sip().sessions().size()).as("sessions").isZero();
    assertThat(core.sip().sessions().transactions().size()).as("transactions").isZero();
    assertThat(core.calls().tracer().indexed()).as("entries in the trace indexes").isZero();
    assertThat(clock.pending()).as("timers").isZero();
    assertThat(notes).as("calls open in the journal").isEmpty();
    assertThat(journal.holds).as("holds kept in the journal").isEmpty();
    assertThat(journal.farewells).as("releases kept in the journal").isEmpty();
    assertThat(records).hasSize(counters.named("calls.begun").intValue());
  }

  /** A call from the exchange rings and is answered. */
  void answeredBy(FakePhone callee, IsupMessage iam) {
    exchange.sends(iam);
    callee.expects("INVITE");
    callee.replies(180);
    exchange.expects(MessageType.ACM);
    callee.answers();
    exchange.expects(MessageType.ANM);
  }

  /** A call from the phone rings and is answered. */
  void answeredByTheExchange(String number) {
    phone.invites(number);
    exchange.expects(MessageType.IAM);
    exchange.sends(Messages.acm());
    phone.expects(180);
    exchange.sends(Messages.anm());
    phone.expects(200);
    phone.acks();
  }

  /** The phone takes our re-INVITE with that answer. */
  SipMessage phoneAnswersOffer(Media answer) {
    SipMessage offer = phone.expects("INVITE");
    phone.sends(phone.response(offer, 200).withSdp(answer)).expects("ACK");
    return offer;
  }

  void advance(int seconds) {
    clock.advance(Duration.ofSeconds(seconds));
  }

  /** The record of the latest call. */
  CallRecord record() {
    return records.get(records.size() - 1);
  }
}
