package org.isupgw.console.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.awaitility.Awaitility.await;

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
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isupgw.config.RestartConfig;
import org.isupgw.console.access.Role;
import org.isupgw.console.http.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class DetachTest {
  private static final String ROUTE = "/api/v1/node/detach";

  @TempDir Path folder;
  private final Ending keeping = Ending.of(() -> RestartConfig.DEFAULT);
  private final Ending off = Ending.of(() -> new RestartConfig(Optional.empty()));
  private final List<String> audited = new CopyOnWriteArrayList<>();
  private final StringWriter errors = new StringWriter();

  @Test
  void anAdminDetachesByTheApiAndIsAudited() throws IOException {
    try (TestServer server = TestServer.start(new NodeResource(keeping, Optional.empty()))) {
      assertThat(server.send(Role.OPERATOR, "POST", ROUTE, "").statusCode()).isEqualTo(403);
      assertThat(keeping.isDecided()).isFalse();
      assertThat(server.send(Role.ADMIN, "POST", ROUTE, "").statusCode()).isEqualTo(202);
      await().until(keeping::isDecided);
      assertThat(keeping.await()).isEqualTo(Ending.Way.DETACH);
      assertThat(server.json(Role.ADMIN, "/api/v1/audit").at("/entries/0").toString())
          .contains("admin", "POST " + ROUTE, "202");
    }
  }

  @Test
  void theApiRefusesIfNoCallsAreKept() throws IOException {
    try (TestServer server = TestServer.start(new NodeResource(off, Optional.empty()))) {
      HttpResponse<String> answer = server.send(Role.ADMIN, "POST", ROUTE, "");
      assertThat(answer.statusCode()).isEqualTo(409);
      assertThat(answer.body()).contains("restart.keepCalls is off");
      assertThat(off.isDecided()).isFalse();
    }
  }

  @Test
  void theFirstEndingStands() {
    assertThat(keeping.detach()).isEmpty();
    keeping.drained();
    assertThat(keeping.detach()).isEmpty();
    assertThat(keeping.await()).isEqualTo(Ending.Way.DETACH);
    Ending late = Ending.of(() -> RestartConfig.DEFAULT);
    late.drained();
    assertThat(late.detach()).get().asString().contains("has ended its calls");
  }

  @Test
  void theGatewayAnswersWhenItHasDetachedAndASilentClientHoldsNoneUp() throws IOException {
    NodeSocket server = serve(keeping);
    try (SocketChannel silent = NodeSocket.in(dataDir()).connect().orElseThrow();
        SocketChannel client = NodeSocket.in(dataDir()).connect().orElseThrow()) {
      new DataOutputStream(Channels.newOutputStream(client)).writeUTF("detach");
      await().until(keeping::isDecided);
      server.stopListening();
      server.detached();
      assertThat(new DataInputStream(Channels.newInputStream(client)).readUTF()).isEqualTo("done");
      assertThat(silent.isConnected()).isTrue();
    }
    assertThat(audited).containsExactly("accepted");
    assertThat(dataDir().resolve("run")).isEmptyDirectory();
  }

  @Test
  void theCommandPassesARefusalOn() throws IOException {
    NodeSocket server = serve(off);
    assertThat(detach().join()).isOne();
    server.stopListening();
    assertThat(errors.toString()).contains("restart.keepCalls is off");
    assertThat(audited).containsExactly("refused");
  }

  @Test
  void theCommandSaysIfNoGatewayRunsAlsoWhereOneHasLeftItsSocket() throws IOException {
    NodeSocket.in(dataDir()).listen().close();
    assertThat(detach().join()).isOne();
    assertThat(errors.toString()).contains("No gateway that can detach is running in " + dataDir());
  }

  @Test
  void theCommandSucceedsOnlyIfTheGatewayWasDoneBeforeItWent() throws IOException {
    try (ServerSocketChannel gateway = NodeSocket.in(dataDir()).listen()) {
      for (boolean done : List.of(true, false)) {
        CompletableFuture<Integer> status = detach();
        try (SocketChannel client = gateway.accept()) {
          assertThat(new DataInputStream(Channels.newInputStream(client)).readUTF())
              .isEqualTo("detach");
          if (done) {
            new DataOutputStream(Channels.newOutputStream(client)).writeUTF("done");
          }
        }
        assertThat(status.join()).isEqualTo(done ? 0 : 1);
      }
    }
    assertThat(errors.toString()).contains("broke off");
  }

  private NodeSocket serve(Ending ending) {
    return NodeSocket.serve(
        dataDir(),
        ending,
        Optional.empty(),
        () -> fail("no reload is asked for"),
        (action, outcome) -> audited.add(outcome));
  }

  private Path dataDir() {
    return folder.resolve("store");
  }

  /** The file has a variable that is not set, and a key of some later release. */
  private CompletableFuture<Integer> detach() throws IOException {
    Path file = folder.resolve("gw.yaml");
    Files.writeString(file, "dataDir: store\nnode:\n  name: ${NOT_SET_HERE}\nnovelty: 1\n");
    CommandLine command =
        new CommandLine(new DetachCommand())
            .setOut(new PrintWriter(new StringWriter()))
            .setErr(new PrintWriter(errors, true));
    return CompletableFuture.supplyAsync(() -> command.execute(file.toString()));
  }
}
