package org.isupgw.bench.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.isupgw.bench.Child;
import org.isupgw.bench.GatewayApi;
import org.isupgw.gateway.cli.Main;

/** One member of the demo's pair: {@code isupgw run} in a process of its own. */
final class DemoMember implements AutoCloseable {
  final String name;
  final Path file;
  final int consolePort;
  final GatewayApi api;

  private final String password;
  private final Map<String, String> environment;
  private Child process;

  /** Starts it, and does not wait. */
  DemoMember(
      String name, Path file, int consolePort, String password, Map<String, String> environment)
      throws IOException {
    this.name = name;
    this.file = file;
    this.consolePort = consolePort;
    this.password = password;
    this.environment = environment;
    api = new GatewayApi(consolePort, password);
    process = launch();
  }

  long pid() {
    return process.handle().pid();
  }

  /** SIGKILL. */
  void kill() {
    process.kill();
  }

  void startAgain() throws IOException {
    process = launch();
  }

  /**
   * Its {@code /api/v1/status}, which is empty while it does not answer yet.
   *
   * @throws IOException with the end of its log, if the process has ended
   */
  JsonNode status() throws IOException {
    process.requireAlive();
    try {
      return api.json("status");
    } catch (IOException starting) {
      return MissingNode.getInstance();
    }
  }

  @Override
  public void close() {
    process.kill();
  }

  private Child launch() throws IOException {
    List<String> run = List.of(Main.class.getName(), "run", file.toString());
    return new Child(
        "member " + name,
        file.resolveSibling(""),
        Child.ownJvmOptions(),
        password,
        environment,
        run);
  }
}
