package org.isupgw.console.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.awaitility.Awaitility.await;
import static org.isupgw.console.pair.PairStatus.PairRole.ACTIVE;
import static org.isupgw.console.pair.PairStatus.PairRole.STANDBY;
import static org.isupgw.console.pair.PairStatus.PairRole.TAKING_OVER;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.http.HttpResponse;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.isupgw.config.RestartConfig;
import org.isupgw.console.access.Role;
import org.isupgw.console.http.TestServer;
import org.isupgw.console.pair.FakePair;
import org.isupgw.console.pair.Pair;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class SwitchoverTest {
  private static final String ROUTE = "/api/v1/node/switchover";

  @TempDir Path folder;
  private final Ending ending = Ending.of(() -> RestartConfig.DEFAULT);
  private final FakePair pair = new FakePair();
  private final List<String> audited = new CopyOnWriteArrayList<>();
  private final StringWriter said = new StringWriter();

  @Test
  void anAdminSwitchesOverByTheApiAndIsAudited() throws IOException {
    try (TestServer server = TestServer.start(new NodeResource(ending, Optional.of(pair)))) {
      assertThat(server.send(Role.OPERATOR, "POST", ROUTE, "").statusCode()).isEqualTo(403);
      for (String wrong : List.of("?force=yes", "?forced=true", "?force=true&force=false")) {
        assertThat(server.send(Role.ADMIN, "POST", ROUTE + wrong, "").statusCode()).isEqualTo(400);
      }
      assertThat(pair.asked).isEmpty();

      HttpResponse<String> answer = server.send(Role.ADMIN, "POST", ROUTE, "");
      assertThat(answer.statusCode()).isEqualTo(202);
      assertThat(answer.body()).isEqualTo("{\"action\":\"switchover\"}");
      server.send(Role.ADMIN, "POST", ROUTE + "?force=false", "");
      server.send(Role.ADMIN, "POST", ROUTE + "?force=true", "");
      assertThat(pair.asked).containsExactly(false, false, true);
      assertThat(server.json(Role.ADMIN, "/api/v1/audit").at("/entries/0").toString())
          .contains("admin", "POST " + ROUTE + " (force)", "202");

      pair.refusal = "Member b is absent.";
      answer = server.send(Role.ADMIN, "POST", ROUTE, "");
      assertThat(answer.statusCode()).isEqualTo(409);
      assertThat(answer.body()).contains("Member b is absent.");
    }
  }

  @Test
  void aSingleGatewayRefuses() throws IOException {
    try (TestServer server = TestServer.start(new NodeResource(ending, Optional.empty()))) {
      HttpResponse<String> answer = server.send(Role.ADMIN, "POST", ROUTE, "");
      assertThat(answer.statusCode()).isEqualTo(409);
      assertThat(answer.body()).contains("no member of a pair");
    }
    NodeSocket server = serve(Optional.empty());
    assertThat(run(new SwitchoverCommand()).join()).isOne();
    server.stopListening();
    assertThat(said.toString()).contains("no member of a pair");
    assertThat(audited).containsExactly("switchover refused");
  }

  @Test
  void theCommandNamesTheActiveMemberOnceTheRolesHaveChanged() throws IOException {
    NodeSocket server = serve(Optional.of(pair));
    CompletableFuture<Integer> status = run(new SwitchoverCommand());
    await().until(() -> !pair.asked.isEmpty());
    pair.is(STANDBY, ACTIVE, 2);
    assertThat(status.join()).isZero();
    status = run(new SwitchoverCommand(), "--force");
    await().until(() -> pair.asked.size() == 2);
    pair.is(ACTIVE, ACTIVE, 2);
    assertThat(status.join()).isZero();
    pair.refusal = "Member b is absent.";
    assertThat(run(new SwitchoverCommand()).join()).isOne();
    server.stopListening();

    assertThat(said.toString())
        .startsWith("Member b is active now.\nMember a is active now.\n")
        .contains("Member b is absent.");
    assertThat(pair.asked).containsExactly(false, true, false);
    assertThat(audited)
        .containsExactly(
            "switchover accepted", "switchover --force accepted", "switchover refused");
  }

  @Test
  void halfASwitchoverIsNotDone() {
    Switchover fromActive = new Switchover(pair);
    pair.is(STANDBY, TAKING_OVER, 1);
    assertThat(fromActive.await(Duration.ZERO).done()).isFalse();
    pair.is(STANDBY, ACTIVE, 1);
    assertThat(fromActive.await(Duration.ZERO).done()).isFalse();
    pair.is(ACTIVE, STANDBY, 2);
    assertThat(fromActive.await(Switchover.PATIENCE).text())
        .startsWith("The other member has not taken over. Member a is active.");

    pair.is(STANDBY, ACTIVE, 3);
    Switchover fromStandby = new Switchover(pair);
    pair.is(STANDBY, ACTIVE, 4);
    pair.problem = "Port 5060 is taken.";
    assertThat(fromStandby.await(Duration.ZERO))
        .isEqualTo(
            new Switchover.Outcome(
                false,
                "The roles have not changed within 0 s. Member a stands by. Port 5060 is taken."));
  }

  @Test
  void activeMemberThatIsForcedWithoutTheDatabaseHasNoRoleToChange() {
    pair.unprotected = "The database is out of reach.";
    assertThat(new Switchover(pair).awaitForced())
        .isEqualTo(new Switchover.Outcome(true, "Member a stays active, without the lease."));
  }

  @Test
  void theCommandSaysIfTheGatewayIsOfAReleaseWithoutIt() throws IOException {
    try (ServerSocketChannel gateway = NodeSocket.in(dataDir()).listen()) {
      CompletableFuture<Integer> status = run(new SwitchoverCommand());
      try (SocketChannel client = gateway.accept()) {
        new DataInputStream(Channels.newInputStream(client)).readUTF();
        new DataOutputStream(Channels.newOutputStream(client))
            .writeUTF("The gateway knows no such command.");
      }
      assertThat(status.join()).isOne();
    }
    assertThat(said.toString()).contains("of a release that cannot switch over");
  }

  @Test
  void aDetachTellsWhereTheCallsHaveGoneAfterItsOldAnswer() throws IOException {
    NodeSocket server = serve(Optional.of(pair));
    try (SocketChannel client = NodeSocket.in(dataDir()).connect().orElseThrow()) {
      new DataOutputStream(Channels.newOutputStream(client)).writeUTF("detach");
      await().until(ending::isDecided);
      server.stopListening();
      server.detached();
      DataInputStream in = new DataInputStream(Channels.newInputStream(client));
      assertThat(in.readUTF()).isEqualTo("done");
      assertThat(in.readUTF()).isEqualTo("It has left its calls to the other member.");
    }
  }

  private NodeSocket serve(Optional<Pair> of) {
    return NodeSocket.serve(
        dataDir(),
        ending,
        of,
        () -> fail("no reload is asked for"),
        (action, outcome) -> audited.add(action + " " + outcome));
  }

  private Path dataDir() {
    return folder.resolve("store");
  }

  private CompletableFuture<Integer> run(Object command, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("gw.yaml"), "dataDir: store\n");
    PrintWriter out = new PrintWriter(said, true);
    CommandLine line = new CommandLine(command).setOut(out).setErr(out);
    String[] all =
        Stream.concat(Stream.of(file.toString()), Stream.of(options)).toArray(String[]::new);
    return CompletableFuture.supplyAsync(() -> line.execute(all));
  }
}
