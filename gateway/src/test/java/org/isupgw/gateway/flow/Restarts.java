package org.isupgw.gateway.flow;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.SavedForms;
import org.isupgw.config.Config;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.flow.Wiretap.Outage;

/** Starts the processes of a {@link Run}, and ends them at random moments. */
final class Restarts {
  /** By then a process has made up for the gap, and each neighbour has repeated what was lost. */
  static final Duration RECOVERY = Duration.ofSeconds(45);

  /** The longest time between the old member's last message and the new one's first. */
  private static final Duration TAKEOVER = Duration.ofSeconds(1);

  /** The calls that the journal never knew of, since a kill came first. */
  long cutShort;

  /** How a process has ended. */
  private enum Parting {
    DETACH,
    KILL,
    /** The other member of its pair has taken over. */
    TAKEOVER
  }

  private final Run run;
  private final Weather weather;
  private boolean allowed;
  private Parting parting = Parting.KILL;

  /** No process ends before this time of the clock. */
  private long sparedUntil;

  /** How many calls the journal had known of when this process began. */
  private long known;

  Restarts(Run run) {
    this.run = run;
    weather = run.weather;
    allowed = weather.restarts;
  }

  void start(Config config) {
    Incarnation process = new Incarnation(run, config);
    Duration gap = Duration.between(run.journal.lastSign(), weather.now());
    List<Adoption.Left> left = new ArrayList<>();
    run.journal.reopen().forEach(open -> left.add(read(open)));
    weather.process = process;
    weather.tap.set(Outage.PROCESS, "", false);
    weather.startedAt = weather.clock.nanos();
    run.operator.takeOver(process);
    run.survival.starting(config, gap, left);
    process.adoption.restore(
        left, parting == Parting.DETACH, parting == Parting.TAKEOVER, () -> gap, id -> {});
    run.peers.forEach(peer -> peer.connect(process.core.sip().receiver()));
    process.adoption.activate(run.journal.farewells());
    process.core.sip().start((name, answer) -> {});
    run.media.connect(process.core.isup());
    run.survival.started(process.core.calls().saved());
    run.journal.adopted(process.core.calls().saved().keySet());
    process.core.calls().startup().begin();
    boolean isFirst = weather.startedAt == 0;
    process.life.schedule(
        isFirst ? Duration.ZERO : upTo(weather.oneOf(List.of(1, 100, 3000))),
        () -> {
          run.exchanges.forEach(exchange -> connect(exchange, process));
          process.life.unlessOver(() -> run.scp.connect(process.core.isup()));
        });
    if (!isFirst) {
      process.life.schedule(RECOVERY, this::assertRecovered);
      if (weather.chance(15)) {
        weather.count("restarts in quick succession");
        process.life.schedule(upTo(weather.oneOf(List.of(1, 50, 2000))), this::strike);
      }
    }
  }

  /** Ends the process now, or at one of the moments that matter. */
  void strike() {
    Incarnation process = weather.process;
    if (process == null || !mayEnd(process)) {
      return;
    }
    switch (weather.random.nextInt(8)) {
      case 6 -> partition(process);
      case 0 -> end(process, true);
      case 1 -> end(process, false);
      case 2 -> process.life.schedule(upTo(200), () -> end(process, weather.chance(50)));
      case 3, 7 -> run.journal.atNextWrite(() -> end(process, false));
      default -> killWhileSending(process, weather.random.nextInt(8));
    }
  }

  /** The process that runs, or else the next, is the last. */
  void cease() {
    allowed = false;
    run.journal.atNextWrite(null);
  }

  /** How many calls must have a record once none is in progress. */
  long callsBegun() {
    return known + weather.process.callsBegun();
  }

  private static void connect(RandomExchange exchange, Incarnation process) {
    process.life.unlessOver(() -> exchange.connect(process.core.isup()));
  }

  private void killWhileSending(Incarnation process, int further) {
    process.afterSending =
        further == 0 ? () -> end(process, false) : () -> killWhileSending(process, further - 1);
  }

  /** The process goes on, and the next one will know nothing of that. */
  private void partition(Incarnation process) {
    if (!mayEnd(process) || weather.hasRestartedWithin(Duration.ofSeconds(1))) {
      return;
    }
    Partition partition = new Partition(run);
    run.journal.partition = partition;
    weather.happen("partitions", "");
    weather.tap.set(Outage.PARTITION, "", true);
    sparedUntil = Long.MAX_VALUE;
    weather.clock.schedule(
        upTo(2000),
        () -> {
          weather.happen("takeovers", "");
          weather.tap.set(Outage.PARTITION, "", false);
          boolean wasBusy = run.journal.isBusy();
          partition.end(process);
          run.journal.partition = null;
          leave(process, Parting.TAKEOVER, wasBusy);
          weather.clock.schedule(TAKEOVER.plus(upTo(10_000)), () -> handOver(partition));
        });
  }

  /** A second fault before the peers have had their BYEs is not made up for. */
  private void handOver(Partition partition) {
    partition.handOver(weather.process);
    sparedUntil = weather.clock.nanos() + Duration.ofSeconds(10).toNanos();
  }

  /** Whether a partition has begun, and its strays have yet to be handed over. */
  boolean isPartitioned() {
    return sparedUntil == Long.MAX_VALUE;
  }

  private boolean mayEnd(Incarnation process) {
    return allowed && !process.life.isOver() && weather.clock.nanos() >= sparedUntil;
  }

  private void end(Incarnation process, boolean detach) {
    if (!mayEnd(process)) {
      return;
    }
    weather.happen(detach ? "detaches" : "kills", "");
    boolean wasBusy = !detach && run.journal.isBusy();
    if (detach) {
      process.afterSending = null;
      process.detach();
      run.journal.close();
    } else {
      run.journal.cutOff();
    }
    leave(process, detach ? Parting.DETACH : Parting.KILL, wasBusy);
  }

  private void leave(Incarnation process, Parting how, boolean wasBusy) {
    parting = how;
    weather.process = null;
    weather.tap.set(Outage.PROCESS, "", true);
    process.die();
    run.ledger.restarted();
    run.media.disconnect();
    run.exchanges.forEach(exchange -> exchange.disconnect(how != Parting.DETACH));
    run.peers.forEach(RandomPeer::disconnect);
    run.scp.disconnect();
    int longest = weather.oneOf(List.of(20, 20, 1000, 1000, 3000, 3000, 10_000, 40_000, 120_000));
    Duration gap = upTo(how == Parting.TAKEOVER ? (int) TAKEOVER.toMillis() - 1 : longest);
    weather.clock.schedule(gap.plusMillis(1), () -> startAfter(process, wasBusy));
  }

  private void startAfter(Incarnation last, boolean wasBusy) {
    weather.happen("restarts", "");
    long begun = known + last.callsBegun();
    known = run.ledger.size();
    Check.RECORDS.that(
        parting != Parting.DETACH || known == begun,
        "",
        begun + " calls, " + known + " in the journal");
    cutShort += begun - known;
    run.mediaWitness.restarted(wasBusy);
    boolean changes = weather.reloads && weather.chance(50);
    start(run.operator.configuration(changes ? run.revisedConfiguration() : null));
  }

  private void assertRecovered() {
    weather.count("restarts recovered from");
    run.peers.forEach(peer -> peer.witness.assertNoneLeftRinging());
    if (!weather.lossy) {
      run.survival.assertHangUpsNoticed();
      run.mediaWitness.assertOffersRenewed();
    }
  }

  /** As the store hands a call over: its record reaches to the last sign of life. */
  private Adoption.Left read(SimulatedJournal.Open open) {
    Instant alive = run.journal.lastSign();
    Duration quiet = Duration.between(open.noted(), alive);
    CallRecord record = open.record().lengthened(quiet.toMillis());
    return new Adoption.Left(
        record,
        Optional.ofNullable(open.state()).flatMap(state -> stored(open.record(), state)),
        quiet);
  }

  private Optional<SavedCall> stored(CallRecord record, SavedCall state) {
    ObjectNode json = SavedForms.write(state);
    if (weather.chance(2)) {
      weather.happen("states damaged", record.id());
      json.put(weather.oneOf(List.of("v", "incoming", "outgoing")), 99);
      run.journal.damage(record.id());
      run.survival.damaged(record);
      return SavedForms.call(record.id(), json);
    }
    Optional<SavedCall> read = SavedForms.call(record.id(), SimulatedJournal.asText(json));
    Check.JOURNAL.that(
        read.equals(Optional.of(state)),
        record.id(),
        () -> "is\n" + state + "\nand read as\n" + read);
    return read;
  }

  private Duration upTo(int ms) {
    return Duration.ofMillis(weather.random.nextInt(ms));
  }
}
