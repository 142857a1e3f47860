package org.isupgw.e2e;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.FaultSite.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.SoftAssertions;
import org.awaitility.core.ConditionTimeoutException;
import org.isupgw.e2e.PairOutages.Fault;
import org.isupgw.e2e.PairOutages.Outage;
import org.isupgw.lab.load.Load;
import org.isupgw.lab.load.Run;

/** Takes a {@link PairSite} under load through its faults. It runs in {@link Lan#isolate}. */
final class PairTrial {
  /** The sizes of a trial. The properties "soak.*" change them. */
  enum Form {
    FULL(50, 1000, 20, 10, 1500, "-ea -Xmx512m"),
    /** For a slow and busy machine, on which a short lease would pass by itself. */
    SHORT(6, 20, 1, 1, 4000, "-ea -Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC");

    final int rate;
    final int standing;
    final int kills;
    final int switchovers;
    final int leaseMs;
    final String jvmOptions;

    Form(int rate, int standing, int kills, int switchovers, int leaseMs, String jvmOptions) {
      this.rate = Integer.getInteger("soak.rate", rate);
      this.standing = Integer.getInteger("soak.standing", standing) / 2 * 2;
      this.kills = Integer.getInteger("soak.kills", kills);
      this.switchovers = Integer.getInteger("soak.switchovers", switchovers);
      this.leaseMs = Integer.getInteger("soak.leaseMs", leaseMs);
      this.jvmOptions = jvmOptions;
    }
  }

  /** Long enough for some calls to be answered by one member and released by the other. */
  private static final Duration HOLD = Duration.ofSeconds(3);

  private static final Duration PATIENCE = Duration.ofSeconds(40);

  /** Three of the example's heartbeats close a link. */
  private static final Duration LINKS_FAIL = Duration.ofSeconds(10);

  private final Form form;
  private final PairSite site;
  private final Random random = new Random(Long.getLong("soak.seed", 1));
  private final Witness witness = new Witness();
  private final List<Outage> outages = new ArrayList<>();
  private PairMember active;

  private PairTrial(Form form, PairSite site) {
    this.form = form;
    this.site = site;
  }

  public static void main(String[] arguments) throws Exception {
    Lan.endWithTheTest();
    Form form = Form.valueOf(arguments[0]);
    if (form == Form.SHORT) {
      // Messages may be late by seconds on such a machine.
      System.getProperties().putIfAbsent("soak.windowMs", "2000");
      System.getProperties().putIfAbsent("soak.transitMs", "15000");
    }
    Path folder = Path.of("").toAbsolutePath();
    System.out.println("a pair in " + folder);
    int circuits = Math.min(4000, form.standing + 100 + 20 * form.rate);
    try (PairSite site =
        new PairSite(folder, circuits, Duration.ofMillis(form.leaseMs), form.jvmOptions)) {
      new PairTrial(form, site).run(new PairWire(folder));
    }
  }

  private void run(PairWire wire) throws Exception {
    for (PairMember member : site.members) {
      member.launch();
    }
    active = site.awaitProtection();
    site.awaitOnly(active, 0);
    eventually(() -> assertThat(site.generator.reachable()).isTrue());
    Run guests = site.generator.answerGuests(form.rate, FaultSite.PATIENCE);
    List<Run> standing = standingCalls();

    double each = form.rate / 2.0;
    Load load = Load.of(each, Long.MAX_VALUE).from(Load.Origin.ISUP);
    Run fromExchange = site.generator.start(load.holding(HOLD).waiting(PATIENCE));
    Program fromSipp = site.sipp.call(each, Integer.MAX_VALUE, HOLD);
    for (Fault fault : faults()) {
      if (form == Form.FULL && fault != Fault.EARLY_KILL) {
        site.other(active).awaitWarmth();
      }
      awaitCalls(fromExchange);
      Thread.sleep(random.nextInt(1000));
      suffer(fault, fromExchange);
      assertThat(standing.stream().flatMap(run -> run.result().failures().keySet().stream()))
          .as("standing calls, after %s", fault)
          .noneMatch(failure -> failure.startsWith("dropped"));
    }
    awaitCalls(fromExchange);

    System.out.printf("%tT the calls end%n", System.currentTimeMillis());
    fromSipp.signal("USR1");
    fromExchange.stop().await();
    SoftAssertions all = new SoftAssertions();
    softly(all, () -> site.awaitOnly(active, form.standing));
    standing.forEach(Run::stop);
    guests.stop().await();
    for (Run run : standing) {
      run.await();
    }
    softly(all, () -> site.awaitOnly(active, 0));
    judge(wire, all);
    all.assertAll();
  }

  /**
   * Half of them from each side. The exchange will hang up all. A cold gateway on a busy machine
   * sheds some as overload, and those are made up for at half the rate.
   */
  private List<Run> standingCalls() throws Exception {
    List<Run> runs = new ArrayList<>();
    int fromExchange = form.standing / 2;
    int fromSipp = form.standing / 2;
    for (int round = 0; fromExchange + fromSipp > 0; round++) {
      assertThat(round).as("tries to set up the standing calls").isLessThan(10);
      double rate = form.rate / (round == 0 ? 2.0 : 4.0);
      Instant began = Instant.now();
      if (fromSipp > 0) {
        site.sipp.call(rate, fromSipp, Duration.ofDays(1));
      }
      if (fromExchange > 0) {
        Load load = Load.of(rate, fromExchange).from(Load.Origin.ISUP);
        Run run = site.generator.start(load.standing().waiting(FaultSite.PATIENCE));
        runs.add(run);
        fromExchange -= (int) run.awaitSetUp().answered();
      }
      long placed = fromSipp;
      eventually(() -> assertThat(site.sipp.settledSince(began)).isEqualTo(placed));
      fromSipp -= (int) site.sipp.answeredSince(began);
    }
    site.awaitOnly(active, form.standing);
    return runs;
  }

  private List<Fault> faults() {
    String chosen = System.getProperty("soak.faults");
    if (chosen != null) {
      return List.of(chosen.split(",")).stream().map(Fault::valueOf).toList();
    }
    List<Fault> faults = new ArrayList<>(List.of(Fault.values()));
    faults.removeAll(List.of(Fault.KILL, Fault.EARLY_KILL, Fault.SWITCHOVER));
    faults.addAll(Collections.nCopies(form.kills, Fault.KILL));
    faults.addAll(Collections.nCopies(form.switchovers, Fault.SWITCHOVER));
    Collections.shuffle(faults, random);
    for (int i = 0, kills = 0; i < faults.size(); i++) {
      if (faults.get(i) == Fault.KILL && ++kills % 4 == 0) {
        faults.add(i + 1, Fault.EARLY_KILL);
      }
    }
    return faults;
  }

  /** Returns when the pair is whole again. */
  private void suffer(Fault fault, Run traffic) throws Exception {
    PairMember victim = active;
    PairMember heir = fault == Fault.DATABASE_RESTART ? victim : site.other(victim);
    long epoch = victim.pair().path("epoch").asLong() + (heir == victim ? 0 : 1);
    System.out.printf(
        "%tT.%<tL %s, with %s active%n", System.currentTimeMillis(), fault, victim.host);
    boolean unsaved = form == Form.SHORT && victim.hasOutrunItsDatabase();
    Instant began = Instant.now();
    strike(fault, victim);
    if (heir != victim) {
      witness.killed(began);
      site.awaitService(heir);
      witness.back();
    }
    if (fault.isPartition()) {
      witness.unmirrored(began.minus(Witness.WINDOW), Instant.now());
    } else if (unsaved && (fault.isKill() || fault == Fault.FREEZE)) {
      witness.unmirrored(began.minus(Witness.WINDOW), began.plus(Witness.WINDOW));
    }
    mend(fault, victim, traffic);
    if (fault.isIsolation()) {
      victim.gateway.runsUntil("it stands down", () -> victim.is("standby"));
    }
    Instant yielded = Instant.now();
    if (fault.isPartition()) {
      witness.deposed(began, yielded);
    }
    active = site.awaitProtection();
    outages.add(new Outage(fault, began, yielded, Instant.now(), victim.host, heir.host));
    assertThat(active.host).as("the active member").isEqualTo(heir.host);
    assertThat(active.pair().path("epoch").asLong()).as("the epoch").isEqualTo(epoch);
  }

  private void strike(Fault fault, PairMember victim) throws Exception {
    switch (fault) {
      case KILL, EARLY_KILL -> victim.gateway.kill();
      case SWITCHOVER -> {
        PairMember asked = site.members.get(random.nextInt(2));
        assertThat(asked.api.post("/api/v1/node/switchover")).isEqualTo(202);
      }
      case FREEZE -> victim.gateway.signal("STOP");
      case NO_DATABASE -> site.lan.cutFromDatabase(victim.host);
      case SHORT_ISOLATION, LONG_ISOLATION -> site.lan.unplug(victim.host);
      case DATABASE_RESTART -> site.postgres.crash();
    }
  }

  private void mend(Fault fault, PairMember victim, Run traffic) throws Exception {
    switch (fault) {
      case KILL, EARLY_KILL -> {
        // A start takes a core, which on a host of its own would not be the other member's.
        awaitCalls(traffic);
        victim.launch();
      }
      case SWITCHOVER -> {}
      case FREEZE -> {
        awaitCalls(traffic);
        victim.gateway.signal("CONT");
      }
      case NO_DATABASE -> {
        victim.gateway.runsUntil("it stands down", () -> victim.is("standby"));
        awaitCalls(traffic);
        site.lan.joinDatabase();
      }
      case SHORT_ISOLATION -> site.lan.plugIn(victim.host);
      case LONG_ISOLATION -> {
        Thread.sleep(LINKS_FAIL.toMillis());
        site.lan.plugIn(victim.host);
      }
      case DATABASE_RESTART -> {
        // Beyond the lease, so that the member has to go on without it.
        Thread.sleep(form.leaseMs + 1000);
        victim.gateway.runsUntil(
            "it misses its standby", () -> victim.pair().hasNonNull("unprotected"));
        awaitCalls(traffic);
        site.postgres.start();
      }
    }
  }

  /** Returns once further calls have been answered each way. */
  private void awaitCalls(Run fromExchange) {
    Instant now = Instant.now();
    long before = fromExchange.result().answered();
    eventually(
        () -> {
          assertThat(fromExchange.result().answered()).isGreaterThan(before + form.rate / 2);
          assertThat(site.sipp.answeredSince(now)).isGreaterThan(form.rate / 2);
        });
  }

  private void judge(PairWire wire, SoftAssertions all) throws Exception {
    site.awaitProtection();
    softly(all, () -> eventually(this::checkAllAreFiled));
    List<JsonNode> records = active.api.records();
    PairOutages verdict = new PairOutages(outages, wire.end(), records);
    verdict.print();
    site.sipp.testify(witness);
    all.check(() -> witness.check(records.stream().map(JsonNode::toString), site.billing));
    all.assertThat(site.other(active).api.records().equals(records))
        .as("both export alike")
        .isTrue();
    all.assertThat(verdict.outOfTurn().stream().collect(groupingBy(s -> s, counting())))
        .as("messages of a member that was not the active one")
        .isEmpty();
    for (PairMember member : site.members) {
      all.assertThat(member.output().lines().filter(FaultSite::isAlarming).limit(20))
          .as("the log of %s", member.host)
          .isEmpty();
    }
  }

  private void checkAllAreFiled() throws Exception {
    assertThat(Witness.filedCount(site.billing)).as("filed").isEqualTo(active.api.records().size());
  }

  /** A long run is to tell all that is wrong, and not just the first wait that was in vain. */
  private static void softly(SoftAssertions all, Runnable wait) {
    try {
      wait.run();
    } catch (ConditionTimeoutException e) {
      all.fail(e.getMessage());
    }
  }
}
