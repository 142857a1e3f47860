package org.isupgw.lab.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.media.BuiltinGatewayTest.E1;
import static org.isupgw.lab.media.Controller.ANY_PORT;
import static org.isupgw.lab.media.Controller.OFFER;
import static org.isupgw.lab.media.Controller.address;
import static org.isupgw.lab.media.Controller.assertHears;
import static org.isupgw.lab.media.Controller.talkingTo;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.PCMU;
import static org.isupgw.sdp.Direction.SENDRECV;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.isupgw.capture.CaptureWriter;
import org.isupgw.capture.CaptureWriter.Flow;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.media.Controller.Call;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.PacketTap;
import org.isupgw.media.Signal;
import org.isupgw.media.Statistics;
import org.isupgw.media.builtin.BuiltinSettings;
import org.isupgw.media.builtin.SpanSettings;
import org.isupgw.media.mgcp.MgcpMessage;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.media.mgcp.MgcpParser;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both back ends against osmo-mgw, tshark and a capture of other people's MGCP. */
@SuppressWarnings("ByteBufferBackingArray") // The rig wraps or allocates every packet buffer.
class MediaInterop {
  private static final String FAULTS = "_ws.malformed||_ws.expert.severity>=warning";

  private record Packet(Instant time, Flow flow, byte[] payload) {}

  private final Queue<Packet> packets = new ConcurrentLinkedQueue<>();
  private final PacketTap tap =
      (from, to, payload) -> packets.add(new Packet(Instant.now(), new Flow(from, to), payload));
  @TempDir Path folder;

  @Test
  void rtpPassesThroughOsmoMgwAndTsharkReadsOurMgcp() throws Exception {
    try (OsmoMgw mgw = new OsmoMgw(folder);
        TestRtp phone = new TestRtp();
        TestRtp trunk = new TestRtp();
        Controller controller = new Controller()) {
      controller.start(controller.mgcp(mgw.address(), ANY_PORT, tap));
      Call call = controller.open(2, OFFER);
      call.expectReady();
      call.modify(talkingTo(phone, PCMA, SENDRECV));
      phone.play(address(call.expectReady()), PCMA, 440, -10);
      trunk.play(mgw.bridge("rtpbridge/2@mgw", trunk.address(), PCMA), PCMA, 1000, -10);
      assertHears(trunk.heard(), 440);
      assertHears(phone.heard(), 1000);
      phone.stop();
      trunk.stop();
      Statistics figures = call.closeForFigures().take("the figures", Inbox.PATIENCE);
      assertThat(figures.packetsSent().orElseThrow()).isPositive();
      assertThat(figures.packetsReceived().orElseThrow()).isPositive();
      // The next create waits for the deletion, and would be a third connection without it.
      controller.open(2, OFFER).expectReady();
      assertThat(controller.counter("refusals")).as(mgw.log()).isZero();

      String decode = "-d udp.port==" + mgw.address().getPort() + ",mgcp -Y ";
      Path file = capture();
      assertThat(tshark(file, decode + FAULTS + "||mgcp.param.invalid", "frame.number")).isEmpty();
      assertThat(
              tshark(
                  file,
                  // The MDCX that only some versions of osmo-mgw need, to name one codec, is left
                  // out.
                  decode
                      + "mgcp.req&&!mgcp.req.dup&&mgcp.param.callid&&(mgcp.req.verb!=\"MDCX\"||sdp)",
                  "mgcp.req.verb mgcp.req.endpoint mgcp.param.connectionmode sdp.media.port"))
          .containsExactly(
              "CRCX rtpbridge/2@mgw recvonly",
              "MDCX rtpbridge/2@mgw sendrecv " + phone.address().getPort(),
              "DLCX rtpbridge/2@mgw",
              "CRCX rtpbridge/2@mgw recvonly");
    }
  }

  @Test
  void osmoMgwKeepsAnAdoptedConnectionAndShowsOneThatIsGone() throws Exception {
    try (OsmoMgw mgw = new OsmoMgw(folder);
        TestRtp phone = new TestRtp();
        TestRtp moved = new TestRtp();
        TestRtp trunk = new TestRtp();
        Controller before = new Controller();
        Controller after = new Controller()) {
      before.start(before.mgcp(mgw.address(), ANY_PORT, PacketTap.NONE));
      Call talking = before.open(2, talkingTo(phone, PCMA, SENDRECV));
      Media local = talking.expectReady();
      Call lost = before.open(1, talkingTo(phone, PCMA, SENDRECV));
      lost.expectReady();
      Call held = before.open(3, talkingTo(phone, PCMA, Direction.INACTIVE));
      held.expectReady();
      trunk.play(mgw.bridge("rtpbridge/2@mgw", trunk.address(), PCMA), PCMA, 1000, -10);
      before.detachGateway();
      assertThat(mgw.clear("rtpbridge/1@mgw")).isTrue();

      MediaGateway next = after.mgcp(mgw.address(), ANY_PORT, PacketTap.NONE);
      talking = after.adopt(next, 2, talking, talkingTo(phone, PCMA, SENDRECV));
      lost = after.adopt(next, 1, lost, talkingTo(phone, PCMA, SENDRECV));
      held = after.adopt(next, 3, held, talkingTo(phone, PCMA, Direction.INACTIVE));
      after.start(next);
      assertThat(talking.expectReady()).isEqualTo(local);
      lost.expectFailure("no longer has the connection");
      held.expectReady();
      phone.play(address(local), PCMA, 440, -10);
      assertHears(trunk.heard(), 440);

      phone.stop();
      talking.modify(talkingTo(moved, PCMA, SENDRECV));
      talking.expectReady();
      assertHears(moved.heard(), 1000);
      Statistics figures = talking.closeForFigures().take("the figures", Inbox.PATIENCE);
      assertThat(figures.packetsReceived().orElseThrow()).isPositive();
    }
  }

  @Test
  void osmoMgwCarriesSoundThroughAnAnswerOfTwoCodecsAndANewOffer() throws Exception {
    try (OsmoMgw mgw = new OsmoMgw(folder);
        TestRtp phone = new TestRtp();
        TestRtp trunk = new TestRtp();
        Controller controller = new Controller()) {
      controller.start(controller.mgcp(mgw.address(), ANY_PORT, PacketTap.NONE));
      Call call = controller.open(2, OFFER);
      call.expectReady();
      Media both = Media.audio("127.0.0.1", phone.address().getPort(), Controller.BOTH_LAWS);
      Media alaw = both.withCodecs(List.of(PCMA));
      call.modify(new MediaSettings(SENDRECV, both.codecs(), both));
      InetSocketAddress local = address(call.expectReady());
      InetSocketAddress bridge = mgw.bridge("rtpbridge/2@mgw", trunk.address(), PCMA);
      int frequency = 400;
      for (MediaSettings next :
          List.of(
              new MediaSettings(SENDRECV, both.codecs(), both),
              new MediaSettings(SENDRECV, alaw.codecs(), alaw),
              new MediaSettings(SENDRECV, List.of(PCMU, PCMA), alaw))) {
        call.modify(next);
        assertThat(call.expectReady().codecs()).contains(PCMA);
        frequency += 300;
        phone.play(local, PCMA, frequency, -10);
        trunk.play(bridge, PCMA, frequency + 100, -10);
        assertHears(trunk.heard(), frequency);
        assertHears(phone.heard(), frequency + 100);
      }
      call.modify(talkingTo(phone, PCMU, SENDRECV));
      assertThat(call.expectReady().codecs()).containsExactly(PCMU);
      assertThat(controller.counter("refusals")).as(mgw.log()).isZero();
    }
  }

  @Test
  void osmoMgwKeepsACallThatAsksForTelephoneEventAndKeys() throws Exception {
    try (OsmoMgw mgw = new OsmoMgw(folder);
        TestRtp phone = new TestRtp();
        TestRtp trunk = new TestRtp();
        Controller controller = new Controller()) {
      controller.start(controller.mgcp(mgw.address(), ANY_PORT, tap));
      List<Codec> codecs = List.of(PCMA, Codec.TELEPHONE_EVENT);
      Media far = Media.audio("127.0.0.1", phone.address().getPort(), codecs);
      Call call = controller.open(2, new MediaSettings(SENDRECV, codecs, far));
      assertThat(call.expectReady().codecs()).startsWith(PCMA);
      call.press(Key.of('5'));
      Media mute = far.withCodecs(List.of(PCMA));
      call.modify(new MediaSettings(SENDRECV, codecs, mute, true, null, false, true, true));
      phone.play(address(call.expectReady()), PCMA, 440, -10);
      trunk.play(mgw.bridge("rtpbridge/2@mgw", trunk.address(), PCMA), PCMA, 1000, -10);
      assertHears(trunk.heard(), 440);
      assertHears(phone.heard(), 1000);
    }
  }

  @Test
  void osmoMgwTakesEveryDirectionAndIsLeftClean() throws Exception {
    try (OsmoMgw mgw = new OsmoMgw(folder);
        TestRtp phone = new TestRtp();
        Controller controller = new Controller()) {
      controller.start(controller.mgcp(mgw.address(), ANY_PORT, PacketTap.NONE));
      for (Direction direction : Direction.values()) {
        Call call = controller.open(1, new MediaSettings(direction, Controller.BOTH_LAWS, null));
        call.expectReady();
        call.modify(talkingTo(phone, PCMU, direction));
        assertThat(call.expectReady().codecs()).containsExactly(PCMU);
        call.close();
        controller.together(() -> controller.open(1, OFFER).close());
      }
      controller.open(1, talkingTo(phone, PCMA, SENDRECV)).expectReady();
      controller.open(99, OFFER).expectFailure("CRCX refused with");
      controller.open(2, OFFER).expectReady();
      assertThat(mgw.clear("rtpbridge/2@mgw")).isTrue();
      controller.closeGateway();
      assertThat(mgw.clear("rtpbridge/1@mgw")).isFalse();
    }
  }

  @Test
  void osmoMgwKeepsAConnectionThroughSignalsAndAuditsButNotThroughItsLoss() throws Exception {
    try (OsmoMgw mgw = new OsmoMgw(folder);
        TestRtp phone = new TestRtp();
        Controller controller = new Controller()) {
      controller.start(controller.mgcp(mgw.address(), ANY_PORT, tap, Duration.ofMillis(50), true));
      MediaSettings talk = talkingTo(phone, PCMA, SENDRECV);
      Call call = controller.open(1, talk.withSignal(Signal.Tone.RINGING));
      call.expectReady();
      controller.awaitCount("commandsSent", controller.counter("commandsSent") + 8);
      call.modify(talk);
      call.expectReady();
      assertThat(mgw.clear("rtpbridge/1@mgw")).isTrue();
      call.expectFailure("no longer has the connection");
    }
  }

  @Test
  void tsharkReadsSignalsFaxHoldAuditsAndSweeps() throws Exception {
    int port;
    try (TestMgcpGateway far = new TestMgcpGateway();
        Controller controller = new Controller()) {
      port = far.address().getPort();
      controller.start(controller.mgcp(far.address(), ANY_PORT, tap, Duration.ofMillis(50), true));
      MediaSettings talk = talkingTo(far.rtp(), PCMA, SENDRECV);
      Call call = controller.open(1, talkingTo(far.rtp(), PCMA, Direction.INACTIVE));
      call.expectReady();
      for (Signal signal : List.of(Signal.Tone.RINGING, new Signal.Announcement("file://x"))) {
        call.modify(talk.withSignal(signal));
        call.expectReady();
      }
      call.modify(talk);
      call.expectReady();
      far.observe("rtpbridge/1@mgw", "fxr/t38(start)");
      call.expectEvent("faxDetected");
      call.press(Key.of('#'));
      call.press(new Key(5, Duration.ofMillis(500)));
      Await.until(
          () -> packets.stream().anyMatch(p -> new String(p.payload(), UTF_8).contains("D/dd")),
          () -> "the second key was not played");
      call.modify(new MediaSettings(SENDRECV, talk.codecs(), null, false, null, true));
      call.modify(
          new MediaSettings(SENDRECV, talk.codecs(), call.expectReady(), false, null, true));
      call.expectReady();
      controller.awaitCount("commandsSent", controller.counter("commandsSent") + 4);
      call.closeForFigures().take("the figures", Inbox.PATIENCE);
    }
    String decode = "-d udp.port==" + port + ",mgcp -Y ";
    Path file = capture();
    assertThat(tshark(file, decode + FAULTS + "||mgcp.param.invalid", "frame.number")).isEmpty();
    String fields =
        "mgcp.req.verb mgcp.param.connectionmode mgcp.param.reqevents mgcp.param.signalreq"
            + " mgcp.param.reqinfo sdp.media.media mgcp.param.rspack";
    assertThat(tshark(file, decode + "mgcp.req", fields))
        .contains(
            "DLCX",
            "CRCX inactive audio",
            "RQNT G/oc G/rt",
            "RQNT A/oc, A/of A/ann(file://x)",
            "RQNT fxr/t38",
            "RQNT D/#",
            "RQNT D/dd(dg=5,to=500)",
            "MDCX sendrecv image",
            "AUEP I")
        .anyMatch(row -> row.matches("AUEP \\d+-\\d+.*"));
  }

  @Test
  void tsharkReadsDigitsAndResources() throws Exception {
    int port;
    try (TestMgcpGateway far = new TestMgcpGateway();
        Controller controller = new Controller()) {
      port = far.address().getPort();
      controller.start(
          controller.mgcp(
              far.address(), ANY_PORT, tap, Duration.ofSeconds(10), false, "ivr/$@mgw"));
      Call call = controller.openResource(Controller.prompting(far.rtp(), "file://pin"));
      call.expectReady();
      far.press("ivr/1@mgw", "#");
      call.expectEvent("#");
      call.closeForFigures().take("the figures", Inbox.PATIENCE);
    }
    String decode = "-d udp.port==" + port + ",mgcp -Y ";
    Path file = capture();
    assertThat(tshark(file, decode + FAULTS + "||mgcp.param.invalid", "frame.number")).isEmpty();
    String fields =
        "mgcp.req.verb mgcp.req.endpoint mgcp.param.reqevents mgcp.param.signalreq"
            + " mgcp.param.quarantinehandling mgcp.param.observedevents"
            + " mgcp.param.specificendpointid";
    String prompt = "RQNT ivr/1@mgw A/oc, A/of, D/[0-9#*ABCD](N,K) A/ann(file://pin)";
    assertThat(tshark(file, decode + "mgcp", fields))
        .containsSubsequence(
            "DLCX ivr/*@mgw",
            "CRCX ivr/$@mgw",
            "ivr/1@mgw",
            prompt + " discard",
            "NTFY ivr/1@mgw D/#",
            prompt,
            "DLCX ivr/1@mgw");
  }

  @ParameterizedTest
  @CsvSource({"30, 8, 0", "1, 40, 44"})
  void tsharkReadsOurCesopsnAndRtp(int width, int frames, int statedLength) throws Exception {
    List<Integer> timeslots = E1.subList(0, width);
    InetSocketAddress listen = FreePorts.loopback(FreePorts.next());
    int rtpPort = FreePorts.range(2);
    try (TestSpan span = new TestSpan(ANY_PORT, timeslots, frames, tap);
        TestRtp phone = new TestRtp(ANY_PORT, tap);
        Controller controller = new Controller()) {
      SpanSettings settings = new SpanSettings(0, listen, span.address(), timeslots, frames);
      controller.start(controller.builtin(settings, rtpPort, rtpPort + 1));
      Call call = controller.open(1, talkingTo(phone, PCMU, SENDRECV));
      phone.play(address(call.expectReady()), PCMU, 440, -10);
      assertHears(span.heard(1), 440);
    }
    String decode =
        "-d udp.port==%d,pwcesopsn -d udp.port==%d,rtp -Y ".formatted(listen.getPort(), rtpPort);
    Path file = capture();
    assertThat(tshark(file, decode + FAULTS, "frame.number")).isEmpty();
    List<String> wire =
        tshark(
            file,
            decode + "udp.srcport==" + listen.getPort(),
            "pwcesopsn.cw.seqno pwcesopsn.cw.length pwcesopsn.payload.len");
    assertThat(wire).hasSizeGreaterThan(50).allMatch(row -> column(row, 1) == statedLength);
    assertThat(wire).allMatch(row -> column(row, 2) == (long) width * frames);
    assertSteps(wire, 0, 1, 1L << 16);
    List<String> rtp =
        tshark(file, decode + "udp.srcport==" + rtpPort, "rtp.seq rtp.timestamp rtp.p_type");
    assertThat(rtp).hasSizeGreaterThan(10).allMatch(row -> column(row, 2) == 0);
    assertSteps(rtp, 0, 1, 1L << 16);
    assertSteps(rtp, 1, 160, 1L << 32);
  }

  @Test
  void tsharkReadsOurRtcpAndTelephoneEvents() throws Exception {
    InetSocketAddress rtcp = FreePorts.loopback(5005);
    try (Rig rig = new Rig(BuiltinSettings.Options.DEFAULT)) {
      Rig.Line line = rig.call(1, PCMA, Codec.TELEPHONE_EVENT);
      line.exchangeSays = Keys.dial(Keys.ALL, 100, 100);
      line.phoneSays = RigTest.sine(440);
      line.network = number -> number == 5 || number == 9 ? Rig.LOST : 0;
      Rig.send(line.rtcp, BuiltinRtpTest.rtcpOf(line), BuiltinRtpTest.senderReport());
      rig.run(3800);
      line.connection.close();
      line.rtp.forEach(packet -> tap.packet(line.local, FreePorts.loopback(5004), packet.array()));
      rig.receive(line.rtcp).forEach(p -> tap.packet(BuiltinRtpTest.rtcpOf(line), rtcp, p.array()));
    }
    String decode = "-d udp.port==5004,rtp -d udp.port==5005,rtcp -d rtp.pt==101,rtpevent -Y ";
    Path file = capture();
    assertThat(tshark(file, decode + FAULTS, "frame.number")).isEmpty();
    assertThat(
            tshark(
                file,
                decode + "rtpevent&&rtp.marker==1",
                "rtpevent.event_id rtpevent.volume rtpevent.end_of_event"))
        .isEqualTo(IntStream.range(0, 16).mapToObj(event -> event + " 10 0").toList());
    assertThat(tshark(file, decode + "rtpevent.end_of_event==1", "rtpevent.duration"))
        .hasSize(48)
        .allMatch(row -> Math.abs(column(row, 0) - 800) <= 80);
    assertSteps(tshark(file, decode + "rtp", "rtp.seq"), 0, 1, 1L << 16);
    assertThat(
            tshark(
                file, decode + "rtcp", "rtcp.pt rtcp.ssrc.cum_nr rtcp.ssrc.lsr rtcp.length_check"))
        .startsWith("200,202 2 " + 0x33445566 + " 1")
        .endsWith("201,202,203 1");
    String sender =
        tshark(
                file,
                decode + "rtcp.pt==200",
                "rtcp.sender.packetcount rtcp.sender.octetcount rtcp.timestamp.ntp.msw")
            .get(0);
    List<String> sent = tshark(file, decode + "rtp", "udp.length");
    assertThat(sent.stream().limit(column(sender, 0)).mapToLong(row -> column(row, 0) - 20).sum())
        .isEqualTo(column(sender, 1));
    assertThat(column(sender, 2) - 2_208_988_800L - Instant.now().getEpochSecond())
        .isBetween(-600L, 5L);
  }

  @Test
  void everyMessageOfTheSampleCaptureParsesAsInTshark() throws Exception {
    Path file = Path.of(System.getProperty("captures"), "MGCP.pcap");
    List<String> ours = new ArrayList<>();
    for (String hex : tshark(file, "-Y mgcp", "udp.payload")) {
      for (MgcpMessage message : MgcpParser.parse(HexFormat.of().parseHex(hex))) {
        if (message instanceof Command command) {
          ours.add(command.transaction() + " " + command.verb() + " " + command.endpoint());
        } else if (message instanceof Response response) {
          ours.add(response.transaction() + " " + response.code());
        }
      }
    }
    assertThat(ours)
        .hasSize(8)
        .isEqualTo(
            tshark(
                file, "-Y mgcp", "mgcp.transid mgcp.req.verb mgcp.req.endpoint mgcp.rsp.rspcode"));
  }

  private static void assertSteps(List<String> rows, int column, long step, long modulus) {
    for (int i = 1; i < rows.size(); i++) {
      assertThat(column(rows.get(i), column))
          .isEqualTo((column(rows.get(i - 1), column) + step) % modulus);
    }
  }

  private static long column(String row, int index) {
    return Long.parseLong(row.split(" ", -1)[index]);
  }

  private Path capture() throws IOException {
    Path file = folder.resolve("media.pcap");
    try (CaptureWriter writer = CaptureWriter.create(file)) {
      for (Packet packet : List.copyOf(packets)) {
        writer.udp(packet.time(), packet.flow(), packet.payload());
      }
    }
    return file;
  }

  /** A row for each packet, of those fields that it has. */
  private static List<String> tshark(Path file, String options, String fields) throws Exception {
    List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", file.toString()));
    command.addAll(List.of((options + " -T fields -e " + fields.replace(" ", " -e ")).split(" ")));
    Process process = new ProcessBuilder(command).redirectError(Redirect.DISCARD).start();
    String rows = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s", command).isZero();
    return rows.lines().map(row -> row.trim().replaceAll("\\s+", " ")).toList();
  }
}
