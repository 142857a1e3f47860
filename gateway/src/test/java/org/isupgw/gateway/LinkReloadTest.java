package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.ReloadedSite.NUMBER;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.console.http.CircuitView;
import org.isupgw.console.monitor.Status.DrainView;
import org.isupgw.console.monitor.Status.LinkView;
import org.isupgw.console.reload.Report;
import org.isupgw.gateway.ReloadedSite.Call;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A reload adds, changes and removes links, exchanges and our own point codes under calls. */
@Tag("slow")
class LinkReloadTest {
  private static final String EAST = group("east", 200, 1, "");

  @TempDir Path folder;
  private final int sip = FreePorts.next();
  private final int peer = FreePorts.next();
  private final int first = FreePorts.next();
  private final int second = FreePorts.next();
  private final int third = FreePorts.next();
  private final List<AutoCloseable> opened = new ArrayList<>();
  private ReloadedSite site;
  private TestPhone phone;

  @BeforeEach
  void open() throws IOException {
    site = new ReloadedSite(folder);
    phone = TestPhone.open(TestPhone.Transport.UDP, loopback(peer), loopback(sip));
    opened.addAll(List.of(site, phone));
  }

  @AfterEach
  void close() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  @Test
  void linksComeMoveAndGoWhileTheCallsOfTheirExchangeGoOn() throws Exception {
    TestExchange east = exchange(200, 2, List.of(100), first, second, third).get(0);
    site.start(keys(link("a", first, ""), EAST));
    List<Call> calls = new ArrayList<>();

    for (String links :
        List.of(
            link("a", first, "") + link("b", second, ""),
            link("main", first, "priority: 1, heartbeat: 5s") + link("b", second, ""),
            link("b", second, ""),
            link("b", third, ""),
            link("c", first, "routingContext: 4"),
            link("c", first, "routingContext: 5"))) {
      calls.add(site.callFrom(phone, NUMBER, east));
      site.reload(keys(links, EAST));
      calls.add(site.callTo(phone, east));
      awaitDraining();
      Await.until(() -> links().allMatch(LinkView::up), () -> links().toList().toString());
    }

    assertThat(links().map(LinkView::name)).containsExactly("c");
    calls.forEach(Call::exchangeHangsUp);
    assertThat(east.routeLosses()).isZero();
    assertThat(site.gateway.counters().getOrDefault("isup.unsent", 0L)).isZero();
  }

  @Test
  void aRemovedInterconnectKeepsItsLinkUntilItsCallsHaveEnded() throws Exception {
    TestExchange east = exchange(200, 2, List.of(100), first).get(0);
    TestExchange paris = exchange(200, 0, List.of(4100), second).get(0);
    String home = keys(link("a", first, "network: default"), EAST);
    site.start(home);
    Call national = site.callTo(phone, east);

    site.reload(
        keys(
                link("a", first, "network: default") + link("b", second, "network: abroad"),
                EAST + group("paris", 200, 2, "network: abroad,"))
            + "networks: {name: abroad, pointCode: 4100, networkIndicator: international}\n");
    awaitIdle("paris");
    List<Call> calls = List.of(site.callTo(phone, paris), site.callTo(phone, paris));
    site.reload(home);

    assertThat(site.gateway.status().draining()).contains(new DrainView("link", "b", 2));
    assertThat(links().map(LinkView::name)).containsExactly("a");
    calls.get(0).exchangeHangsUp();
    assertThat(paris.routeLosses()).isZero();
    calls.get(1).phoneHangsUp();
    Await.until(() -> paris.routeLosses() == 1, () -> "the link is still up");
    awaitDraining();
    national.phoneHangsUp();
  }

  @Test
  void aLinkWhoseHeirIsDownStaysForItsCallsAndCanBeTakenBack() throws Exception {
    TestExchange east = exchange(200, 2, List.of(100), first).get(0);
    site.start(keys(link("a", first, ""), EAST));
    List<Call> calls = List.of(site.callTo(phone, east), site.callTo(phone, east));

    site.reload(keys(link("b", second, ""), EAST));
    assertThat(site.gateway.status().draining()).containsExactly(new DrainView("link", "a", 2));
    calls.get(0).phoneHangsUp();
    site.reload(keys(link("a", first, ""), EAST));

    assertThat(site.gateway.status().draining()).isEmpty();
    calls.get(1).phoneHangsUp();
    assertThat(east.routeLosses()).isZero();
  }

  @Test
  void ourFormerPointCodeIsServedUntilItsCallHasEnded() throws Exception {
    List<TestExchange> sides = exchange(200, 2, List.of(100, 101), first);
    site.start(keys(link("a", first, ""), EAST));
    Call before = site.callTo(phone, sides.get(0));

    site.reload(
        keys(link("a", first, ""), EAST)
            + "node: {name: pc100, pointCode: 101, countryCode: 49}\n");

    Await.until(
        () -> count("east", CircuitView.State.IDLE) == 14,
        () -> site.gateway.circuits().toString());
    site.callFrom(phone, NUMBER, sides.get(1)).exchangeHangsUp();
    before.phoneHangsUp();
    awaitDraining();
  }

  @Test
  void aPortThatIsTakenRefusesTheWholeReload() throws Exception {
    TestExchange east = exchange(200, 2, List.of(100), first).get(0);
    site.start(keys(link("a", first, ""), EAST));
    Call call = site.callTo(phone, east);
    String listening = "{name: in, transport: tcp, listen: '127.0.0.1:%d'},".formatted(first);

    Report report = site.tryReload(keys(listening, EAST + group("west", 201, 2, "")));

    assertThat(report.applied()).isFalse();
    assertThat(report.errors().toString()).contains("signalling link in: cannot listen on");
    assertThat(links().map(LinkView::name)).containsExactly("a");
    assertThat(count("west", CircuitView.State.UNAVAILABLE)).isZero();
    call.phoneHangsUp();
  }

  private String keys(String links, String groups) {
    return """
        signalling: [%s]
        trunkGroups: [%s]
        routes: [%s{from: core, to: east}]
        sip: {listen: "udp:127.0.0.1:%d", peers: {name: core, address: "udp:127.0.0.1:%d"}}
        """
        .formatted(
            links,
            groups,
            "{from: east, to: core}, "
                + (groups.contains("paris") ? "{from: paris, to: core}, " : ""),
            sip,
            peer);
  }

  private static String link(String name, int port, String more) {
    return "{name: %s, transport: tcp, connect: '127.0.0.1:%d', %s},".formatted(name, port, more);
  }

  private static String group(String name, int pointCode, int span, String more) {
    return "{name: %s, pointCode: %d, hunting: ascending, %s circuits: {cics: 1-15, endpoint: 'ds/%d/{timeslot}@mg'}},"
        .formatted(name, pointCode, more, span);
  }

  private List<TestExchange> exchange(
      int pointCode, int network, List<Integer> gateways, int... ports) throws IOException {
    List<TestExchange> sides =
        TestExchange.open(
            new SignallingPoint(new Spc(pointCode), network),
            gateways.stream().map(Spc::new).toList(),
            IntStream.of(ports)
                .mapToObj(
                    port ->
                        LinkSettings.listen("" + port, loopback(port))
                            .transport(LinkSettings.Transport.TCP)
                            .build())
                .toArray(LinkSettings[]::new));
    opened.add(sides.get(0));
    return sides;
  }

  private Stream<LinkView> links() {
    return site.gateway.status().links().stream();
  }

  private long count(String group, CircuitView.State state) {
    return site.gateway.circuits().stream()
        .filter(circuit -> circuit.trunkGroup().equals(group) && circuit.state() == state)
        .count();
  }

  private void awaitIdle(String group) {
    Await.until(
        () -> count(group, CircuitView.State.IDLE) == 15, () -> site.gateway.circuits().toString());
  }

  private void awaitDraining() {
    Await.until(
        () -> site.gateway.status().draining().isEmpty(),
        () -> site.gateway.status().draining().toString());
  }
}
