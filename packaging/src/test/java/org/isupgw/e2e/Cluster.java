package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.isupgw.db.Postgres;
import org.isupgw.db.PostgresLogin;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;

/**
 * The deployment of config/examples/cluster, with an exchange and a phone at its ends. The examples
 * get free ports, the database's login, links through {@link StpBridge}, and times that suit a test
 * on a slow machine.
 */
final class Cluster implements AutoCloseable {
  private static final Path EXAMPLES = Program.ROOT.resolve("config/examples/cluster");
  private static final Pattern PORT = Pattern.compile("\\b(2[479]|50|80)\\d\\d\\b");

  final Path folder;
  Postgres postgres;
  PostgresLogin database;
  Program kamailio;
  TestPhone phone;
  Node gw1;
  Node gw2;

  private final Map<Integer, Integer> ports = new HashMap<>();
  private final Deque<AutoCloseable> newestFirst = new ArrayDeque<>();

  /** One gateway, its media gateway, and the exchange's trunk group to it. */
  final class Node {
    final String name;
    final Api api;
    final TestExchange exchange;
    final TestMgcpGateway mediaGateway;
    Program program;

    private final String sip;

    private Node(int number, TestExchange exchange) throws IOException {
      this.exchange = exchange;
      name = "gw" + number;
      api = new Api(port(8080 + number), Program.PASSWORD);
      sip = "sip:127.0.0.1:" + port(5070 + number);
      mediaGateway =
          own(new TestMgcpGateway(loopback(port(2420 + number)), (from, to, data) -> {}));
      install(
          name + ".yaml",
          Map.of(
              "connect: 127.0.0.1:" + port(2905) + "\n    source:",
              "transport: tcp\n    connect:",
              "jdbc:postgresql://127.0.0.1:5432/isupgw",
              database.url(),
              "${DB_PASSWORD}",
              '"' + database.password() + '"',
              "heartbeat: 5s",
              "heartbeat: 60s",
              "wait: 60s",
              // What a node leaves when it stays away for longer than its calls are kept.
              "wait: 10m\nrestart: {keepCalls: off}",
              "period: 15m",
              "period: 2s"));
    }

    void launch() throws IOException {
      program = own(Program.isupgw(folder, "run", name + ".yaml"));
    }

    void awaitService() {
      program.runsUntil(name + " is in service", () -> api.health() == 200 && api.allIdle());
    }

    /** Waits until the dispatcher's latest word on this node is that. */
    void awaitDispatcher(boolean up) {
      kamailio.runsUntil(
          name + (up ? " is up" : " is down"),
          () -> {
            String log = kamailio.output();
            return (log.lastIndexOf(sip + " is up") >= log.lastIndexOf(sip + " is down")) == up;
          });
    }
  }

  Cluster(Path folder) {
    this.folder = folder;
  }

  /** The nodes start together, on an empty database. */
  void start() throws IOException {
    Files.createDirectory(folder.resolve("billing"));
    postgres = own(Postgres.create());
    database = postgres.newDatabase();
    // The port of its console is fixed, so it gets an address that no other test uses.
    install("osmo-stp.cfg", Map.of("bind 127.0.0.1", "bind 127.0.0.4"));
    own(new StpBridge(folder, port(2905))).open(port(2911), port(2912), port(2913));
    LinkSettings link =
        LinkSettings.connect("stp", loopback(port(2913)))
            .transport(LinkSettings.Transport.TCP)
            .routingContext(3)
            .build();
    List<TestExchange> sides =
        TestExchange.open(new Spc(200), List.of(new Spc(101), new Spc(102)), link);
    gw1 = new Node(1, own(sides.get(0)));
    gw2 = new Node(2, sides.get(1));
    phone =
        own(TestPhone.open(TestPhone.Transport.UDP, loopback(port(5080)), loopback(port(5060))));
    gw1.launch();
    gw2.launch();
    nodes().forEach(Node::awaitService);
    startKamailio();
  }

  List<Node> nodes() {
    return List.of(gw1, gw2);
  }

  /** What the programs have printed. */
  String output() {
    StringBuilder all = new StringBuilder();
    for (AutoCloseable part : newestFirst) {
      if (part instanceof Program program) {
        all.append(program.output()).append('\n');
      }
    }
    return all.toString();
  }

  @Override
  public void close() throws Exception {
    for (AutoCloseable part : newestFirst) {
      part.close();
    }
  }

  private void startKamailio() throws IOException {
    install("dispatcher.list", Map.of());
    install("kamailio.cfg", Map.of("SILENCE_MS 2000", "SILENCE_MS 10000"));
    String here = folder.toString();
    List<String> command =
        List.of(
            "/usr/sbin/kamailio",
            "-DD",
            "-E",
            "-f",
            here + "/kamailio.cfg",
            "-Y",
            here,
            "-w",
            here);
    kamailio = own(Program.start(folder, command));
    kamailio.runsUntil(
        "it answers",
        () -> phone.sends(phone.request("OPTIONS", "0")).next(Duration.ofSeconds(1)).isPresent());
  }

  private void install(String name, Map<String, String> edits) throws IOException {
    String text =
        PORT.matcher(Files.readString(EXAMPLES.resolve(name)))
            .replaceAll(found -> "" + port(Integer.parseInt(found.group())));
    Files.writeString(folder.resolve(name), edited(text, edits));
  }

  /** An example with these replacements, each of which must apply. */
  static String edited(String example, Map<String, String> edits) {
    String text = example;
    for (Map.Entry<String, String> edit : edits.entrySet()) {
      assertThat(text).contains(edit.getKey());
      text = text.replace(edit.getKey(), edit.getValue());
    }
    return text;
  }

  /** The free port that stands for one of the examples'. */
  private int port(int example) {
    return ports.computeIfAbsent(example, unused -> FreePorts.next());
  }

  private <T extends AutoCloseable> T own(T part) {
    newestFirst.addFirst(part);
    return part;
  }
}
