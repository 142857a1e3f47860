package org.isupgw.bench;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.isupgw.lab.load.LoadGenerator;
import org.isupgw.sigtran.Mtp;
import org.slf4j.LoggerFactory;

/** This program's gateway in a process of its own, or a pair in two. */
final class OwnGateway extends Subject {
  /** Longer than a CANCEL and then a BYE take to time out. */
  private static final Duration CLEARING = Duration.ofSeconds(70);

  /** What is left after the last call. */
  record Audit(Ledger.Balance records, int circuitsNotIdle, int notReleased) {
    boolean clean() {
      return records.missing() == 0
          && records.surplus() == 0
          && circuitsNotIdle == 0
          && notReleased == 0;
    }
  }

  private final Layout layout;
  private final Instant started = Instant.now();
  private final Ledger ledger = new Ledger();
  private final LoadGenerator generator;

  /** The one that carries the calls comes first. */
  private final List<GatewayRunner> members = new ArrayList<>();

  OwnGateway(Workspace workspace, Layout layout, int stored, Deployment deployment)
      throws IOException, InterruptedException {
    this.layout = layout;
    // That the generator's links come and go with the gateway is no news.
    if (LoggerFactory.getLogger(Mtp.class) instanceof Logger log) {
      log.setLevel(Level.ERROR);
    }
    String password = UUID.randomUUID().toString();
    generator = LoadGenerator.open(layout.site(), ledger::call);
    try {
      for (String name : deployment.members()) {
        members.add(new GatewayRunner(workspace, layout, deployment, name, password, stored));
        // The second starts only then, so that it is known which of them is active.
        await("bring its circuits into service", () -> generator.reachable() && inService());
      }
    } catch (IOException | InterruptedException | RuntimeException e) {
      close();
      throw e;
    }
  }

  boolean isPair() {
    return members.size() > 1;
  }

  /**
   * Has the process give up its calls: by SIGKILL, or else by a detach or a switchover. The next
   * process or the standby then takes them, which is not waited for.
   */
  void handOver(boolean kill) throws IOException, InterruptedException {
    GatewayRunner leaving = active();
    if (kill) {
      leaving.child().kill();
    } else if (isPair()) {
      leaving.api().switchover();
    } else {
      leaving.api().detach();
      leaving.child().awaitExit();
    }
    if (isPair()) {
      Collections.reverse(members);
    } else {
      leaving.start();
    }
  }

  /** Waits for a pair to have a warm standby, and first starts one that was killed. */
  void awaitStandby() throws IOException, InterruptedException {
    if (isPair()) {
      GatewayRunner standby = members.get(1);
      if (!standby.child().handle().isAlive()) {
        standby.start();
      }
      standby.awaitWarmStandby();
    }
  }

  void requireAlive() throws IOException {
    active().child().requireAlive();
  }

  void awaitService() throws IOException, InterruptedException {
    catchUp();
    if (isPair()) {
      members.get(1).awaitWarmStandby();
    }
  }

  long heap() throws IOException, InterruptedException {
    return active().child().heap();
  }

  Audit audit() throws IOException, InterruptedException {
    long start = System.nanoTime();
    await("clear", () -> clear() || System.nanoTime() - start > CLEARING.toNanos());
    catchUp();
    active().api().callingNumbers(layout.node(), started, ledger::recordOf);
    int notIdle = layout.circuits() - active().api().status().idleCircuits();
    LoadGenerator.Held held = generator.held();
    return new Audit(
        ledger.balance(), notIdle, held.circuits() + held.dialogs() + held.connections());
  }

  @Override
  LoadGenerator generator() {
    return generator;
  }

  @Override
  Optional<ProcessHandle> process() {
    return Optional.of(active().child().handle());
  }

  @Override
  Optional<ProcessHandle> standby() {
    return members.stream().skip(1).findFirst().map(member -> member.child().handle());
  }

  @Override
  void catchUp() throws IOException, InterruptedException {
    requireAlive();
    await("store its records", () -> active().api().status().backlog() == 0);
  }

  @Override
  public void close() {
    // The standby goes first, or it would take over.
    for (int i = members.size() - 1; i >= 0; i--) {
      members.get(i).child().close();
    }
    generator.close();
  }

  private GatewayRunner active() {
    return members.get(0);
  }

  private void await(String what, Child.Condition condition)
      throws IOException, InterruptedException {
    active().child().await(what, condition);
  }

  private boolean inService() {
    try {
      return active().api().status().idleCircuits() == layout.circuits();
    } catch (IOException notYetListening) {
      return false;
    }
  }

  private boolean clear() throws IOException {
    GatewayApi.Status status = active().api().status();
    return status.calls() == 0
        && status.idleCircuits() == layout.circuits()
        && generator.held().equals(LoadGenerator.Held.NOTHING);
  }
}
