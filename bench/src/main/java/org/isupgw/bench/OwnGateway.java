package org.isupgw.bench;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.isupgw.gateway.cli.Main;
import org.isupgw.lab.load.LoadGenerator;
import org.isupgw.sigtran.Mtp;
import org.slf4j.LoggerFactory;

/** This program's gateway in a process of its own. */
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
  private final GatewayApi api;
  private final LoadGenerator generator;
  private final Workspace workspace;
  private final List<String> jvmOptions;
  private final Path file;
  private final String password = UUID.randomUUID().toString();
  private Child child;

  OwnGateway(Workspace workspace, Layout layout, int stored, List<String> jvmOptions)
      throws IOException, InterruptedException {
    this.layout = layout;
    this.workspace = workspace;
    this.jvmOptions = jvmOptions;
    // That the generator's links come and go with the gateway is no news.
    if (LoggerFactory.getLogger(Mtp.class) instanceof Logger log) {
      log.setLevel(Level.ERROR);
    }
    file = Files.writeString(workspace.folder().resolve("bench.yaml"), layout.configuration());
    if (stored > 0) {
      StoredRecords.fill(file, stored);
    }
    api = new GatewayApi(layout.httpPort(), password);
    child = launch();
    generator = LoadGenerator.open(layout.site(), ledger::call);
  }

  /** Ends the process and leaves its calls up, by SIGKILL or by a detach. */
  void end(boolean kill) throws IOException, InterruptedException {
    if (kill) {
      child.kill();
    } else {
      api.detach();
      child.awaitExit();
    }
  }

  /** Starts the next process, without waiting for it. */
  void start() throws IOException {
    child = launch();
  }

  void requireAlive() throws IOException {
    child.requireAlive();
  }

  void awaitService() throws IOException, InterruptedException {
    child.await("bring its circuits into service", () -> generator.reachable() && inService());
    catchUp();
  }

  long heap() throws IOException, InterruptedException {
    return child.heap();
  }

  Audit audit() throws IOException, InterruptedException {
    long start = System.nanoTime();
    child.await("clear", () -> clear() || System.nanoTime() - start > CLEARING.toNanos());
    catchUp();
    api.callingNumbers(started, ledger::recordOf);
    int notIdle = layout.circuits() - api.status().idleCircuits();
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
    return Optional.of(child.handle());
  }

  @Override
  void catchUp() throws IOException, InterruptedException {
    child.requireAlive();
    child.await("store its records", () -> api.status().backlog() == 0);
  }

  @Override
  public void close() {
    child.close();
    generator.close();
  }

  private Child launch() throws IOException {
    return workspace.start(
        "gateway", jvmOptions, password, Main.class.getName(), "run", file.toString());
  }

  private boolean inService() {
    try {
      return api.status().idleCircuits() == layout.circuits();
    } catch (IOException notYetListening) {
      return false;
    }
  }

  private boolean clear() throws IOException {
    GatewayApi.Status status = api.status();
    return status.calls() == 0
        && status.idleCircuits() == layout.circuits()
        && generator.held().equals(LoadGenerator.Held.NOTHING);
  }
}
