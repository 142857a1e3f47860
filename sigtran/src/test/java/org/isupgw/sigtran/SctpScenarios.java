package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.sigtran.Fixtures.HOME;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.await;
import static org.isupgw.sigtran.Fixtures.cic;
import static org.isupgw.sigtran.Fixtures.context;
import static org.isupgw.sigtran.Fixtures.loopback;
import static org.isupgw.sigtran.Fixtures.octets;
import static org.isupgw.sigtran.Fixtures.reaching;
import static org.isupgw.sigtran.Fixtures.rlc;

import com.sun.nio.sctp.MessageInfo;
import com.sun.nio.sctp.SctpChannel;
import com.sun.nio.sctp.SctpServerChannel;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;

/** What {@link SctpInterop} runs on a kernel with SCTP. Each scenario prints its name when done. */
final class SctpScenarios {
  private static final int MESSAGES = 160;

  private record End(Mtp mtp, RecordingUser user, List<Tap.Message> tapped)
      implements AutoCloseable {
    static End start(Spc own, Spc other, LinkSettings.Builder link) throws IOException {
      RecordingUser user = new RecordingUser();
      List<Tap.Message> tapped = new CopyOnWriteArrayList<>();
      Mtp mtp =
          new Mtp(
              Node.of(own, NATIONAL, Set.of(other)),
              List.of(link.build()),
              any -> user,
              tapped::add);
      mtp.start();
      return new End(mtp, user, tapped);
    }

    LinkStatus status() {
      return mtp.links().get(0);
    }

    void awaitDetail(String ending) {
      await(mtp, 0, status -> status.detail().endsWith(ending));
    }

    List<Integer> streamsReceived(int messageClass, int type) {
      return tapped.stream()
          .filter(m -> !m.sent() && m.octets()[2] == messageClass && m.octets()[3] == type)
          .map(Tap.Message::stream)
          .distinct()
          .toList();
    }

    @Override
    public void close() {
      mtp.close();
    }
  }

  private SctpScenarios() {}

  public static void main(String[] arguments) throws Exception {
    throughOsmoStp(Path.of(arguments[0]));
    pairBehindOsmoStp(Path.of(arguments[0]));
    twoApplicationServers(Path.of(arguments[0]));
    moveBehindOsmoStp(Path.of(arguments[0]));
    newAddress();
    multiHomed();
    badInput();
    m2pa();
  }

  private static void throughOsmoStp(Path folder) throws Exception {
    List<Integer> ports = freePorts(4);
    Path configuration = configure(folder, ports);
    InetSocketAddress stp = loopback(ports.get(0));
    LinkSettings.Builder ours =
        LinkSettings.connect("stp", stp)
            .from(List.of(loopback(ports.get(1))))
            .routingContext(1)
            .trafficMode(TrafficMode.OVERRIDE)
            .aspIdentifier(7)
            .heartbeat(Duration.ofSeconds(2));
    LinkSettings.Builder theirs =
        LinkSettings.connect("stp", stp).from(List.of(loopback(ports.get(2)))).routingContext(2);
    try (End gateway = End.start(US, THEM, ours)) {
      gateway.awaitDetail("connection refused by 127.0.0.1:" + stp.getPort());
      Process osmo = osmoStp(configuration);
      try {
        await(gateway.mtp, 0, status -> status.state() == State.ACTIVE);
        try (End exchange = End.start(THEM, US, theirs)) {
          exchange.awaitDetail("ASP active");
          await(
              gateway.mtp,
              0,
              s -> s.detail().endsWith("ASP active") && !gateway.streamsReceived(3, 6).isEmpty());
          exchangeMessages(gateway, exchange);
        }
        gateway.awaitDetail("the peer cannot reach [200]");
        assertThat(gateway.mtp.transfer(rlc(US, THEM, 1))).isFalse();
        try (End exchange = End.start(THEM, US, theirs)) {
          exchange.awaitDetail("ASP active");
          gateway.awaitDetail("ASP active");
          exchangeMessages(gateway, exchange);
        }
      } finally {
        osmo.destroyForcibly().waitFor();
      }
      await(gateway.mtp, 0, status -> status.state() == State.DOWN);
    }
    System.out.println("done: osmo-stp");
  }

  private static void pairBehindOsmoStp(Path folder) throws Exception {
    List<Integer> ports = freePorts(4);
    IntFunction<LinkSettings.Builder> from = parties(ports);
    Process osmo = osmoStp(configure(folder, ports));
    try (End exchange = End.start(THEM, US, from.apply(2))) {
      exchange.awaitDetail("ASP active");
      PairScenarios.override(exchange.mtp, from.apply(1), from.apply(3));
      PairScenarios.handOver(exchange.mtp, from.apply(1));
    } finally {
      osmo.destroyForcibly().waitFor();
    }
    System.out.println("done: pair");
  }

  /** Our point code 101 has routing context 3 on the same ASP, and is then removed and added. */
  private static void twoApplicationServers(Path folder) throws Exception {
    List<Integer> ports = freePorts(4);
    Path file = configure(folder, ports);
    Files.writeString(
        file,
        Files.readString(file)
            .replace(
                " route-table system\n",
                """
                 as second m3ua
                  asp gateway
                  routing-key 3 0.12.5
                 route-table system
                  update route 0.12.5 7.255.7 linkset second
                """));
    SignallingPoint second = new SignallingPoint(new Spc(101), NATIONAL);
    Destination fromSecond = new Destination(second, THEM);
    Node both = new Node(List.of(HOME, second), Set.of(new Destination(HOME, THEM), fromSecond));
    IntFunction<LinkSettings.Builder> from = parties(ports);
    List<LinkSettings> two =
        List.of(
            from.apply(1).routingContexts(List.of(context(1, HOME), context(3, second))).build());
    RecordingUser first = new RecordingUser();
    RecordingUser other = new RecordingUser();
    Process osmo = osmoStp(file);
    try (End exchange = End.start(THEM, US, from.apply(2));
        Mtp gateway = new Mtp(both, two, own -> own.equals(HOME) ? first : other, message -> {})) {
      exchange.mtp.retain(
          List.of(new Destination(new SignallingPoint(THEM, NATIONAL), second.pointCode())));
      exchange.awaitDetail("ASP active");
      gateway.start();
      for (int round = 0; round < 2; round++) {
        awaitPassage(gateway, rlc(second, THEM), exchange.user);
        awaitPassage(exchange.mtp, rlc(THEM, second.pointCode(), 1), other);
        gateway.stage(reaching(THEM), List.of(from.apply(1).build())).commit();
        gateway.drop(fromSecond);
        await(
            gateway,
            0,
            status -> gateway.leftovers().isEmpty() && !gateway.transfer(rlc(second, THEM)));
        awaitPassage(gateway, rlc(HOME, THEM), exchange.user);
        awaitPassage(exchange.mtp, rlc(THEM, US, 1), first);
        gateway.stage(both, two).commit();
      }
      assertThat(first.events()).containsExactly("resume 200");
      assertThat(gateway.links().get(0).count(Counter.CONNECTIONS)).isEqualTo(1);
    } finally {
      osmo.destroyForcibly().waitFor();
    }
    System.out.println("done: two application servers");
  }

  /** Sends until the message arrives, since the STP's routes follow a moment after ours. */
  private static void awaitPassage(Mtp from, Msu msu, RecordingUser to) {
    to.messages.clear();
    await(
        from,
        0,
        status -> {
          from.transfer(msu);
          return to.messages.stream().anyMatch(got -> got.opc().equals(msu.opc()));
        });
  }

  /** A reload gives the link another source port, with which it is another ASP of the same AS. */
  private static void moveBehindOsmoStp(Path folder) throws Exception {
    List<Integer> ports = freePorts(4);
    IntFunction<LinkSettings.Builder> from = parties(ports);
    Process osmo = osmoStp(configure(folder, ports));
    try (End exchange = End.start(THEM, US, from.apply(2))) {
      exchange.awaitDetail("ASP active");
      try (End gateway = End.start(US, THEM, from.apply(1))) {
        gateway.awaitDetail("ASP active");
        exchange.awaitDetail("ASP active");
        gateway.mtp.stage(reaching(THEM), List.of(from.apply(3).build())).commit();
        Leftover former = gateway.mtp.leftovers().get(0);
        do {
          exchangeMessages(gateway, exchange);
        } while (!former.needed().isEmpty());
        former.close();
        exchangeMessages(gateway, exchange);
        assertThat(gateway.status().local().getPort()).isEqualTo(ports.get(3));
        assertThat(gateway.user.events()).containsExactly("resume 200");
      }
    } finally {
      osmo.destroyForcibly().waitFor();
    }
    System.out.println("done: move");
  }

  /** A listening link gains a second address, and keeps its association. */
  private static void newAddress() throws Exception {
    int port = freePorts(1).get(0);
    InetSocketAddress second = new InetSocketAddress(alias(2).getAddress(), port);
    try (End gateway = End.start(US, THEM, LinkSettings.listen("in", loopback(port)));
        End exchange = End.start(THEM, US, LinkSettings.connect("out", loopback(port)))) {
      exchange.awaitDetail("ASP active");
      List<LinkSettings> both = List.of(LinkSettings.listen("in", loopback(port), second).build());
      gateway.mtp.stage(reaching(THEM), both).abandon();
      gateway.mtp.stage(reaching(THEM), both).commit();
      exchangeMessages(gateway, exchange);
      try (End other = End.start(THEM, US, LinkSettings.connect("out", second))) {
        other.awaitDetail("ASP active");
      }
      assertThat(exchange.status().count(Counter.CONNECTIONS)).isEqualTo(1);
    }
    System.out.println("done: new address");
  }

  /** The link of the party whose port has this place in the list. */
  private static IntFunction<LinkSettings.Builder> parties(List<Integer> ports) {
    return party ->
        LinkSettings.connect("stp", loopback(ports.get(0)))
            .from(List.of(loopback(ports.get(party))))
            .routingContext(party == 2 ? 2 : 1);
  }

  private static void multiHomed() throws Exception {
    try (End exchange = End.start(THEM, US, LinkSettings.listen("in", alias(1), alias(2)))) {
      InetSocketAddress second =
          new InetSocketAddress(alias(2).getAddress(), exchange.status().local().getPort());
      try (End gateway =
          End.start(
              US,
              THEM,
              LinkSettings.connect("out", second).from(List.of(alias(3), alias(4))).streams(5))) {
        gateway.user.nextEvent();
        exchange.user.nextEvent();
        exchangeMessages(gateway, exchange);
        assertThat(exchange.streamsReceived(1, 1)).containsExactlyInAnyOrder(1, 2, 3, 4);
        assertThat(gateway.streamsReceived(1, 1)).hasSize(16).doesNotContain(0);
        assertThat(Files.readString(Path.of("/proc/net/sctp/assocs")).replace("*", ""))
            .containsPattern("127.0.0.3 127.0.0.4 +<-> 127.0.0.[12] 127.0.0.[12]");
      }
      assertThatThrownBy(() -> End.start(US, THEM, LinkSettings.listen("twin", second)))
          .hasMessageContaining("address already in use");
    }
    System.out.println("done: multi-homing");
  }

  private static void badInput() throws Exception {
    try (End exchange = End.start(THEM, US, LinkSettings.listen("in", loopback(0)));
        SctpChannel peer = SctpChannel.open().bind(loopback(0))) {
      peer.connect(exchange.status().local());
      for (byte[] message :
          List.of(
              new byte[30_000],
              octets("010003"),
              octets("01000301 00000008"),
              octets("01000401 00000008"))) {
        peer.send(ByteBuffer.wrap(message), MessageInfo.createOutgoing(null, 0));
      }
      assertThat(exchange.user.nextEvent()).isEqualTo("resume 100");
      assertThat(exchange.status().count(Counter.MALFORMED)).isEqualTo(2);
      assertThat(peer.receive(ByteBuffer.allocate(100), null, null).payloadProtocolID())
          .isEqualTo(3);
    }
    System.out.println("done: bad input");
  }

  private static void m2pa() throws Exception {
    try (End exchange =
            End.start(THEM, US, LinkSettings.listen("in", loopback(0)).protocol(Protocol.M2PA));
        End gateway =
            End.start(
                US,
                THEM,
                LinkSettings.connect("out", exchange.status().local()).protocol(Protocol.M2PA))) {
      assertThat(gateway.user.nextEvent()).isEqualTo("resume 200");
      assertThat(exchange.user.nextEvent()).isEqualTo("resume 100");
      exchangeMessages(gateway, exchange);
      assertThat(gateway.streamsReceived(11, 1)).containsExactly(1);
      assertThat(gateway.streamsReceived(11, 2)).containsExactly(0);
    }
    System.out.println("done: M2PA");
  }

  private static void exchangeMessages(End gateway, End exchange) throws InterruptedException {
    for (int cic = 0; cic < MESSAGES; cic++) {
      assertThat(gateway.mtp.transfer(rlc(US, THEM, cic))).isTrue();
      assertThat(exchange.mtp.transfer(rlc(THEM, US, cic))).isTrue();
    }
    for (End end : List.of(gateway, exchange)) {
      List<Integer> cics = new ArrayList<>();
      while (cics.size() < MESSAGES) {
        cics.add(cic(end.user.nextMessage()));
      }
      assertThat(cics)
          .containsExactlyInAnyOrderElementsOf(IntStream.range(0, MESSAGES).boxed().toList());
      assertThat(cics.stream().filter(cic -> cic % 16 == 5).toList()).isSorted();
      assertThat(end.status().counters())
          .containsEntry(Counter.ERRORS, 0L)
          .containsEntry(Counter.MALFORMED, 0L);
    }
  }

  private static Process osmoStp(Path configuration) throws IOException {
    return new ProcessBuilder("osmo-stp", "-c", configuration.toString()).inheritIO().start();
  }

  private static Path configure(Path folder, List<Integer> ports) throws IOException {
    try (InputStream template = SctpScenarios.class.getResourceAsStream("/osmo-stp.cfg")) {
      String text =
          new String(template.readAllBytes(), StandardCharsets.UTF_8)
              .replace("@STP@", ports.get(0).toString())
              .replace("@GATEWAY@", ports.get(1).toString())
              .replace("@PARTNER@", ports.get(3).toString())
              .replace("@EXCHANGE@", ports.get(2).toString());
      return Files.writeString(folder.resolve("osmo-stp.cfg"), text);
    }
  }

  private static List<Integer> freePorts(int count) throws IOException {
    if (count == 0) {
      return new ArrayList<>();
    }
    try (SctpServerChannel held = SctpServerChannel.open().bind(loopback(0))) {
      List<Integer> ports = freePorts(count - 1);
      ports.add(((InetSocketAddress) held.getAllLocalAddresses().iterator().next()).getPort());
      return ports;
    }
  }

  private static InetSocketAddress alias(int host) throws IOException {
    return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) host}), 0);
  }
}
