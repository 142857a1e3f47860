package org.isupgw.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.isupgw.db.PostgresLogin;
import org.isupgw.lab.FreePorts;

/** One member of a pair that shares a {@link Site}, with a way to the database of its own. */
final class LoopbackMember implements AutoCloseable {
  final String name;
  final Api api = new Api(FreePorts.next(), Program.PASSWORD);
  final TcpRelay database;
  final Path file;
  Program program;

  /** The lease is long, as a busy machine must not cause a takeover. A kill takes a third of it. */
  LoopbackMember(Site site, String name, PostgresLogin login) throws IOException {
    this.name = name;
    int port = URI.create(login.url().substring("jdbc:".length())).getPort();
    database = new TcpRelay(FreePorts.loopback(port));
    String url = login.url().replace(":" + port + "/", ":" + database.near.getPort() + "/");
    file = Files.createDirectory(site.folder.resolve(name)).resolve("isupgw.yaml");
    Files.writeString(
        file,
        site.configuration().replace(":" + site.api.port() + "\n", ":" + api.port() + "\n")
            + """
            pair: {member: %s, lease: 6s}
            records:
              database: {url: "%s", user: %s, password: "%s"}
            """
                .formatted(name, url, login.user(), login.password()));
  }

  LoopbackMember launch() throws IOException {
    program = Program.isupgw(file.getParent(), "run", "isupgw.yaml");
    return this;
  }

  /** What its status says of the pair. */
  JsonNode pair() throws Exception {
    return new ObjectMapper().readTree(api.get("/api/v1/status").body()).path("pair");
  }

  void awaitService() {
    program.runsUntil(name + " is in service", () -> api.health() == 200);
  }

  void awaitRole(String role) {
    awaitPair(role, pair -> pair.path("role").asText().equals(role));
  }

  /** Waits until it stands by for an active member, with so many calls. */
  void awaitReady(int calls) {
    awaitPair(
        "ready with " + calls + " calls",
        pair ->
            pair.path("role").asText().equals("standby")
                && pair.path("savedCalls").asInt() == calls
                && !pair.path("unprotected").isTextual());
  }

  void awaitAlarm(String words) {
    program.prints("is raised.*" + words);
  }

  private void awaitPair(String what, Predicate<JsonNode> condition) {
    program.runsUntil(name + " is " + what, () -> api.health() != 0 && condition.test(pair()));
  }

  @Override
  public void close() throws IOException {
    if (program != null) {
      program.close();
    }
    database.close();
  }
}
