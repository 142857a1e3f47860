package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import org.isupgw.console.monitor.Status.DrainView;
import org.isupgw.console.reload.Report;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.media.H248Model;
import org.isupgw.lab.media.TestH248Gateway;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.sdp.Codec;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Reloads of the outside media gateways of a running gateway, with calls up. */
@Tag("slow")
class MediaGatewayReloadTest extends MediaReloadSite {
  private final InetSocketAddress first = loopback(FreePorts.next());
  private final InetSocketAddress second = loopback(FreePorts.next());
  @AutoClose private final TestMgcpGateway a = new TestMgcpGateway();
  @AutoClose private final TestMgcpGateway b = new TestMgcpGateway();
  @AutoClose private final TestH248Gateway megaco = new TestH248Gateway();

  MediaGatewayReloadTest() throws IOException {}

  @Test
  void oneIsAddedAndSweptAndAnotherDrainsAndLeavesNothing() throws Exception {
    start(mgcp("mg1", a, first), on("mg1", "1-2"));
    Call old = call(1);
    reload(mgcp("mg1", a, first) + mgcp("mg2", b, second), on("mg1", "1-2") + on("mg2", "3-4"));
    Call added = call(3);
    awaitEndpoints(b, "ds/3@mg");
    Await.until(() -> swept(b).containsAll(List.of("ds/3@mg", "ds/4@mg")), () -> "no sweep");

    reload(mgcp("mg2", b, second), on("mg2", "3-4"));
    assertThat(mediaGateways()).containsExactly("mg2");
    assertThat(gateway.counters().keySet()).noneMatch(name -> name.startsWith("media.mg1"));
    assertThat(gateway.status().draining()).contains(new DrainView("media gateway", "mg1", 1));
    old.hangsUp();
    awaitFree(first);
    awaitEndpoints(a);
    added.hangsUp();
    assertThat(gateway.alarms().active()).isEmpty();
  }

  @Test
  void aPortInUseRefusesAllOfTheReload() throws Exception {
    start(mgcp("mg1", a, first), on("mg1", "1-2"));
    Call call = call(1);
    try (DatagramSocket taken = new DatagramSocket(loopback(0))) {
      InetSocketAddress address = loopback(taken.getLocalPort());
      Report report =
          tryReload(
              mgcp("mg2", b, second) + mgcp("mg3", a, address), on("mg2", "1") + on("mg3", "2"));
      assertThat(report.applied()).isFalse();
      assertThat(report.toString()).contains("mg3 cannot bind MGCP to 127.0.0.1");
    }
    assertThat(isFree(second)).isTrue();
    assertThat(b.commands("AUEP")).isEmpty();
    assertThat(mediaGateways()).containsExactly("mg1");
    call(2).hangsUp();
    call.hangsUp();
  }

  @Test
  void otherKeysAndAnotherNameSweepAndResetNothing() throws Exception {
    start(mgcp("mg1", a, first), on("mg1", "1-2"));
    Call before = call(1);
    call(2).hangsUp();
    exchange.answersResets(false);
    String keys = ", codecs: PCMA, t38: true, auditInterval: 1s, keepCalls: 1m}";
    reload(mgcp("tdm", a, first).replace("}", keys), on("tdm", "1-2"));

    Call after = call(2);
    assertThat(before.offer().codecs()).contains(Codec.PCMU);
    assertThat(after.offer().codecs()).containsExactly(Codec.PCMA);
    assertThat(swept(a)).containsExactly("ds/1@mg", "ds/2@mg");
    assertThat(mediaGateways()).containsExactly("tdm");
    before.hangsUp();
    after.hangsUp();
  }

  @Test
  void twoGatewaysSwapTheirSocketsAndSweepNoCall() throws Exception {
    String circuits = on("mg1", "1-2") + on("mg2", "3-4");
    start(mgcp("mg1", a, first) + mgcp("mg2", b, second), circuits);
    List<Call> calls = List.of(call(1), call(3));
    reload(mgcp("mg1", a, second) + mgcp("mg2", b, first), circuits);

    call(2).hangsUp();
    call(4).hangsUp();
    awaitEndpoints(a, "ds/1@mg");
    awaitEndpoints(b, "ds/3@mg");
    calls.forEach(Call::hangsUp);
    awaitEndpoints(a);
  }

  @Test
  void anotherDeviceOnTheSameSocketGetsEachCircuitWhenItIsFree() throws Exception {
    start(mgcp("mg1", a, first), on("mg1", "1-2"));
    Call old = call(1);
    reload(mgcp("mg1", b, first), on("mg1", "1-2"));
    Call moved = call(2);
    awaitEndpoints(b, "ds/2@mg");
    awaitEndpoints(a, "ds/1@mg");

    hangUpAndAwaitReset(old);
    awaitEndpoints(a);
    call(1).hangsUp();
    assertThat(swept(b)).containsExactly("ds/2@mg", "ds/1@mg");
    moved.hangsUp();
  }

  @Test
  void aGatewayThatDrainsIsTakenBack() throws Exception {
    start(mgcp("mg1", a, first), on("mg1", "1-2"));
    Call old = call(1);
    reload(h248(second), terminations("1-2"));
    Call between = call(2);
    assertThat(inContexts()).containsExactly("tdm/2");

    reload(mgcp("mg1", a, first), on("mg1", "1-2"));
    old.hangsUp();
    call(1).hangsUp();
    assertThat(swept(a)).containsOnlyOnce("ds/1@mg");
    between.hangsUp();
    awaitFree(second);
    assertThat(inContexts()).isEmpty();
  }

  @Test
  void theSurveyOfTheSameH248DeviceSparesTheCalls() throws Exception {
    start(h248(first), terminations("1-2"));
    Call old = call(1);
    reload(h248(second), terminations("1-2"));
    Call moved = call(2);
    assertThat(inContexts()).containsExactlyInAnyOrder("tdm/1", "tdm/2");
    hangUpAndAwaitReset(old);
    awaitFree(first);
    call(1).hangsUp();
    moved.hangsUp();
  }

  @Test
  void twoHostsShareAListeningSocketUntilOneHasDrained() throws Exception {
    String entry = "{name: mg1, protocol: h248, transport: tcp, address: '%s:2944', listen: %s}";
    start(entry.formatted("127.0.0.1", at(first)), terminations("1-2"));
    try (Socket old = connectFrom("127.0.0.1")) {
      assertThat(old.getInputStream().read()).as("an audit in TPKT").isEqualTo(3);
      reload(entry.formatted("127.0.0.2", at(first)), terminations("1-2"));
      old.getInputStream().readAllBytes();
    }
    try (Socket next = connectFrom("127.0.0.2");
        Socket stranger = connectFrom("127.0.0.1")) {
      assertThat(next.getInputStream().read()).isEqualTo(3);
      assertThat(stranger.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void callsOutliveARestartAfterAChangeOfNameOrSocket() throws Exception {
    start(mgcp("mg1", a, first), on("mg1", "1-2"));
    Call renamed = call(1);
    reload(mgcp("tdm", a, first), on("tdm", "1-2"));
    Call draining = call(2);
    reload(mgcp("tdm", a, second), on("tdm", "1-2"));
    gateway.detach();
    start(mgcp("tdm", a, second), on("tdm", "1-2"));

    Await.until(() -> gateway.problems().isEmpty(), () -> gateway.problems().toString());
    assertThat(gateway.counters()).containsEntry("restart.adopted", 2L);
    awaitEndpoints(a, "ds/1@mg", "ds/2@mg");
    renamed.hangsUp();
    draining.hangsUp();
  }

  @Test
  void aRestartEndsTheCallsOfAGatewayThatStillDrains() throws Exception {
    start(mgcp("mg1", a, first), on("mg1", "1-2"));
    Call call = call(1);
    reload(mgcp("mg2", b, second), on("mg2", "3-4"));
    gateway.detach();
    awaitEndpoints(a);
    start(mgcp("mg2", b, second), on("mg2", "3-4"));

    call.sip().expectsBye();
    call.isup().expectsRelease(TEMPORARY_FAILURE);
    assertThat(gateway.counters()).containsEntry("restart.ended", 1L);
  }

  /** Until its reset, the circuit may show as idle on the gateway that it leaves. */
  private void hangUpAndAwaitReset(Call call) {
    exchange.answersResets(false);
    call.hangsUp();
    exchange.send(exchange.expect(RSC).cic(), rlc());
  }

  private Socket connectFrom(String host) throws IOException {
    Socket socket = new Socket(first.getAddress(), first.getPort(), InetAddress.getByName(host), 0);
    socket.setSoTimeout((int) Inbox.PATIENCE.toMillis());
    return socket;
  }

  private static String mgcp(String name, TestMgcpGateway device, InetSocketAddress listen) {
    return "{name: %s, protocol: mgcp, address: %s, listen: %s}, "
        .formatted(name, at(device.address()), at(listen));
  }

  private String h248(InetSocketAddress listen) {
    return "{name: mg1, protocol: h248, address: %s, listen: %s}"
        .formatted(at(megaco.address()), at(listen));
  }

  private static String on(String name, String cics) {
    return "{cics: %s, mediaGateway: %s, endpoint: 'ds/{cic}@mg'}, ".formatted(cics, name);
  }

  private static String terminations(String cics) {
    return "{cics: %s, endpoint: 'tdm/{cic}'}".formatted(cics);
  }

  private List<String> inContexts() {
    return megaco.terminations().stream()
        .filter(each -> each.context() != 0)
        .map(H248Model.Termination::name)
        .filter(name -> name.startsWith("tdm"))
        .toList();
  }

  private static List<String> swept(TestMgcpGateway device) {
    return device.commands("DLCX").stream()
        .filter(command -> command.parameters().isEmpty())
        .distinct()
        .map(command -> command.endpoint())
        .toList();
  }

  private static void awaitEndpoints(TestMgcpGateway device, String... endpoints) {
    Await.until(
        () ->
            device.connections().stream()
                .map(TestMgcpGateway.Connection::endpoint)
                .sorted()
                .toList()
                .equals(List.of(endpoints)),
        () -> "the gateway has " + device.connections());
  }
}
