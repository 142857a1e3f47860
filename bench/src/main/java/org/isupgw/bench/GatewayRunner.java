package org.isupgw.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.isupgw.gateway.cli.Main;
import org.isupgw.lab.FreePorts;

/** A single gateway or one member of a pair, as one process after another. */
final class GatewayRunner {
  /** A standby that follows no new calls takes far less of a second than this. */
  private static final Duration IDLE_CPU = Duration.ofMillis(100);

  private static final int MOST_WARMING_SECONDS = 120;

  private final Workspace workspace;
  private final String name;
  private final String password;
  private final List<String> jvmOptions;
  private final Path file;
  private final GatewayApi api;
  private Child child;

  /** Starts its first process, on a database with so many records. */
  GatewayRunner(
      Workspace workspace,
      Layout layout,
      Deployment deployment,
      String name,
      String password,
      int stored)
      throws IOException, InterruptedException {
    this.workspace = workspace;
    this.name = name;
    this.password = password;
    jvmOptions = deployment.jvmOptionsOf(name);
    int http = FreePorts.next();
    file = workspace.folder().resolve(name + ".yaml");
    Files.writeString(file, layout.configuration() + deployment.configuration(name, http));
    if (stored > 0) {
      StoredRecords.fill(file, stored);
    }
    api = new GatewayApi(http, password);
    child = launch();
  }

  GatewayApi api() {
    return api;
  }

  Child child() {
    return child;
  }

  /** Starts the next process, without waiting for it. */
  void start() throws IOException {
    child = launch();
  }

  /** Waits until it could take over, and then until it has ended its rehearsal and compiling. */
  void awaitWarmStandby() throws IOException, InterruptedException {
    child.await("become a ready standby", this::isReadyStandby);
    for (int second = 0; second < MOST_WARMING_SECONDS; second++) {
      Duration before = cpu();
      Thread.sleep(1000);
      if (cpu().minus(before).compareTo(IDLE_CPU) < 0 && isReadyStandby()) {
        return;
      }
      child.requireAlive();
    }
    throw new IOException("the standby did not come to rest in " + MOST_WARMING_SECONDS + " s");
  }

  private boolean isReadyStandby() {
    try {
      return api.isReadyStandby();
    } catch (IOException notYetListening) {
      return false;
    }
  }

  private Duration cpu() {
    return child.handle().info().totalCpuDuration().orElse(Duration.ZERO);
  }

  private Child launch() throws IOException {
    return workspace.start(
        name, jvmOptions, password, Main.class.getName(), "run", file.toString());
  }
}
