package org.isupgw.bench.demo;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.isupgw.db.CallRecord;
import org.isupgw.db.PostgresLogin;
import org.isupgw.db.RecordText;
import org.isupgw.lab.UnmetExpectation;

/** Two members of a pair, which share the rig's addresses on loopback. */
final class DemoPair implements DemoGateway {
  /** Ample for a process to start and warm up on a loaded machine. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final Duration POLL = Duration.ofMillis(25);

  private final String node;
  private final BooleanSupplier stopped;

  /** The one that was last seen to be active comes first. */
  private final List<DemoMember> members = new ArrayList<>();

  private DemoPair(String node, BooleanSupplier stopped) {
    this.node = node;
    this.stopped = stopped;
  }

  static Starter starter(DemoDatabase database, String password, BooleanSupplier stopped) {
    return blueprint -> {
      DemoPair pair = new DemoPair(database.node, stopped);
      try {
        pair.add("a", 8080, blueprint, database.login, password);
        pair.await(pair.active(), "come into service", status -> isInService(status, 0));
        pair.add("b", 8081, blueprint, database.login, password);
        pair.awaitStandby(0);
        return pair;
      } catch (IOException | RuntimeException | UnmetExpectation e) {
        pair.close();
        throw e;
      }
    };
  }

  /** The login goes by the environment, so that it is in no file. */
  private void add(
      String name, int usualPort, Blueprint blueprint, PostgresLogin login, String password)
      throws IOException {
    Map<String, String> values = new HashMap<>(Map.of("url", login.url()));
    values.compute("user", (key, none) -> login.user());
    values.compute("password", (key, none) -> login.password());
    Map<String, String> environment = new HashMap<>();
    StringBuilder ending = new StringBuilder("  database:\n");
    values.forEach(
        (key, value) -> {
          environment.put("ISUPGW_DEMO_" + key, value);
          ending.append("    %s: ${ISUPGW_DEMO_%1$s}\n".formatted(key));
        });
    ending.append("pair: {member: ").append(name).append("}\n");
    int port = blueprint.portFor().applyAsInt(usualPort);
    Path file = blueprint.write(name, node, port, ending.toString());
    members.add(new DemoMember(name, file, port, password, environment));
  }

  DemoMember active() {
    return members.get(0);
  }

  DemoMember standby() {
    return members.get(1);
  }

  /** Returns when the standby has become the active member. */
  JsonNode awaitTakeover() throws IOException {
    JsonNode status = await(standby(), "take over", now -> hasRole(now, "active"));
    members.add(members.remove(0));
    return status;
  }

  /** Returns when both say that the standby is ready, and it follows that many calls. */
  void awaitStandby(int calls) throws IOException {
    await(
        standby(),
        "become a ready standby",
        status ->
            hasRole(status, "standby")
                && status.at("/pair/unprotected").isNull()
                && status.at("/pair/savedCalls").asInt() == calls);
    await(active(), "see its standby", status -> status.at("/pair/unprotected").isNull());
  }

  /** Whether it is healthy, and all its circuits are idle but that many. */
  static boolean isInService(JsonNode status, int busy) {
    int notIdle = 0;
    for (JsonNode group : status.path("trunkGroups")) {
      notIdle +=
          group.path("busy").asInt()
              + group.path("blocked").asInt()
              + group.path("unavailable").asInt();
    }
    return status.path("healthy").asBoolean()
        && notIdle <= busy
        && status.path("scps").findValues("up").stream().allMatch(JsonNode::asBoolean);
  }

  private static boolean hasRole(JsonNode status, String role) {
    return status.at("/pair/role").asText().equals(role);
  }

  /** The member's first status that passes. */
  JsonNode await(DemoMember member, String what, Predicate<JsonNode> test) throws IOException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      if (stopped.getAsBoolean()) {
        throw new InterruptedIOException("stopped before the demo was through");
      }
      JsonNode status = member.status();
      if (test.test(status)) {
        return status;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new UnmetExpectation(
            "member %s did not %s: %s %s"
                .formatted(member.name, what, status.path("problems"), status.path("pair")));
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  @Override
  public List<CallRecord> recordsSince(Instant time) throws IOException {
    List<CallRecord> found = new ArrayList<>();
    active()
        .api
        .lines("cdrs?node=" + node + "&from=" + time, line -> found.add(RecordText.read(line)));
    return found;
  }

  @Override
  public List<String> directions(String login) {
    List<String> lines = new ArrayList<>();
    for (DemoMember member : members) {
      // A browser keeps one session cookie for a host, whatever the port.
      String host = member.equals(active()) ? "127.0.0.1" : "localhost";
      lines.add(
          "Console of %s: http://%s:%s/ (%s)"
              .formatted(member.name, host, member.consolePort, login));
      lines.add(
          "  Its process is %s, and its configuration %s".formatted(member.pid(), member.file));
    }
    lines.add(
        "To change roles, use Switch over in a console, or isupgw switchover with either file.");
    return lines;
  }

  /** The standby goes first, lest it take over. Nothing of theirs is kept, so they are killed. */
  @Override
  public void close() {
    while (!members.isEmpty()) {
      members.remove(members.size() - 1).close();
    }
  }
}
