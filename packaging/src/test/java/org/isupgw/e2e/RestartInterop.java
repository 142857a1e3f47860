package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.FreePorts.loopback;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.media.OsmoMgw;
import org.isupgw.lab.media.TestRtp;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.isupgw.sigtran.LinkSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/**
 * Calls through osmo-stp, a record-routing Kamailio and osmo-mgw, across {@code kill -9}. A second
 * RTP connection on each circuit's endpoint stands for its B-channel.
 */
class RestartInterop extends SharedSite {
  private static final int LEVEL = -10;

  private final Deque<AutoCloseable> newestFirst = new ArrayDeque<>();
  private OsmoMgw mgw;
  private int lastFrequency = 400;

  /** The two ends of a call's sound, and where each sends it. */
  private record Line(Call call, TestRtp handset, TestRtp channel, InetSocketAddress bridge) {}

  @Override
  void prepare() throws IOException {
    mgw = own(new OsmoMgw(site.folder));
    int gatewayPort = FreePorts.next();
    int exchangePort = FreePorts.next();
    startStp(gatewayPort, exchangePort);
    site.edit(":" + site.relay.port() + " ", ":" + gatewayPort + " ")
        .edit(
            ":" + site.mediaGateway.address().getPort() + "\n",
            ":" + mgw.address().getPort() + "\n")
        .edit("\"ds/e1-{span}/{timeslot}@mg1\"", "\"rtpbridge/{cic:x}@mgw\"")
        .edit(
            "trusted: true ",
            "auth: {user: gw, password: " + Program.PASSWORD + "}\n      trusted: true ")
        .withExchange(
            LinkSettings.connect("stp", loopback(exchangePort))
                .transport(LinkSettings.Transport.TCP)
                .routingContext(2)
                .build());
    site.phone = TestPhone.open(TestPhone.Transport.UDP, loopback(FreePorts.next()), site.peer);
    startKamailio();
  }

  @AfterAll
  void stopPeers() throws Exception {
    for (AutoCloseable part : newestFirst) {
      part.close();
    }
  }

  @Test
  void rtpFlowsAcrossAKillAndTheCallsAreHungUpAsUsual() throws Exception {
    TestRtp first = own(new TestRtp());
    TestRtp second = own(new TestRtp());
    Line in = line(Call.fromExchange(site, 26, "40555100", audioOf(first)).readyForACrash(), first);
    Line out = line(Call.fromPhone(site, "+4930123456", audioOf(second)), second);
    assertThat(in.call().sip().invite().header("X-Proxied")).isEqualTo("yes");
    talk(in, out);

    site.gateway.kill();
    talk(in, out);
    site.phone.trace().drain();
    site.launch().runsUntil("it is in service", () -> site.api.health() == 200);
    talk(in, out);
    assertThat(site.phone.trace().drain())
        .filteredOn(entry -> entry.label().startsWith("OPTIONS"))
        .as("probes, by the saved routes")
        .hasSizeGreaterThanOrEqualTo(2);

    in.call().phoneHangsUp();
    out.call().exchangeHangsUp();
    for (Line line : List.of(in, out)) {
      site.gateway.runsUntil(
          "the audio has stopped",
          () -> line.handset().heard().await(tone -> true, Duration.ofSeconds(1)).isSilence());
      JsonNode record = site.api.record("callId", line.call().id());
      assertThat(record.path("recordType").asText()).isEqualTo("final");
      assertThat(record.path("cause").asInt()).isEqualTo(16);
    }
  }

  private Line line(Call call, TestRtp handset) throws Exception {
    TestRtp channel = own(new TestRtp());
    String endpoint = "rtpbridge/%x@mgw".formatted(call.isup().cic().value());
    return new Line(call, handset, channel, mgw.bridge(endpoint, channel.address(), Codec.PCMA));
  }

  /** Each time with new tones, so that nothing from before can pass for them. */
  private void talk(Line... lines) throws Exception {
    for (Line line : lines) {
      passes(line.channel(), line.bridge(), line.handset());
      passes(line.handset(), loopback(line.call().gatewayAudio().port()), line.channel());
    }
  }

  private void passes(TestRtp from, InetSocketAddress by, TestRtp to) throws Exception {
    int frequency = lastFrequency += 50;
    from.play(by, Codec.PCMA, frequency, LEVEL);
    assertThat(to.heard().awaitTone(frequency, LEVEL, Inbox.PATIENCE))
        .as(mgw.log())
        .matches(tone -> tone.is(frequency, LEVEL), frequency + " Hz");
  }

  private void startStp(int gatewayPort, int exchangePort) throws IOException {
    int stpPort = FreePorts.next();
    // The port of its console is fixed, so it gets an address that no other test uses.
    Files.writeString(
        site.folder.resolve("osmo-stp.cfg"),
        Site.resource("osmo-stp.cfg")
            .replace("127.0.0.3", "127.0.0.5")
            .replace("@STP@", "" + stpPort)
            .replace("@EXCHANGE@", "" + exchangePort));
    own(new StpBridge(site.folder, stpPort)).open(gatewayPort, exchangePort);
  }

  private void startKamailio() throws IOException {
    own(
        Kamailio.start(
            site,
            site.peer.getPort(),
            FreePorts.next(),
            site.phone.address().getPort(),
            Program.PASSWORD));
  }

  private static Media audioOf(TestRtp handset) {
    return Call.audioAt(handset.address().getPort());
  }

  private <T extends AutoCloseable> T own(T part) {
    newestFirst.addFirst(part);
    return part;
  }
}
