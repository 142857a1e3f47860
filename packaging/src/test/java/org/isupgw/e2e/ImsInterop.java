package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.e2e.Call.SUBSCRIBER;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.NatureOfConnection.CONTINUITY_CHECK;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.PREVIOUS_CIRCUIT;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;
import static org.isupgw.sdp.Codec.PCMA;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.media.TestRtp;
import org.isupgw.lab.media.TestSpan;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.lab.phone.TestPhone;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * SIPp plays an IMS core, directly and behind Kamailio. The gateway has the peers and routes of
 * config/examples/ims.yaml, without their probe, and a built-in media gateway whose sound is
 * measured. tshark reads each message that reaches SIPp.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ImsInterop extends SharedSite {
  private static final int CIC = 1;
  private static final String CUE = "cue";

  /** Q.763 3.30: national, E.164, network provided, 30654321. */
  private static final String LOCATION = "031303563412";

  /** Time for a message that must not have been sent to show up all the same. */
  private static final Duration IN_FLIGHT = Duration.ofMillis(300);

  private final int sbc1 = FreePorts.next();
  private final int sbc2 = FreePorts.next();
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private TestSpan span;
  private Earpiece subscriber;
  private TestRtp first;
  private TestRtp second;
  private ExchangeCall isup;

  @Override
  void prepare() throws IOException {
    span = new TestSpan(List.of(CIC), 80);
    subscriber = new Earpiece.OnSpan(span, CIC);
    first = new TestRtp();
    second = new TestRtp();
    String recipe = Files.readString(Program.ROOT.resolve("config/examples/ims.yaml"));
    site.withExchange()
        .withOneCircuitOn(span)
        .replace("sip:\n", "console:", recipe.substring(recipe.indexOf("sip:\n")))
        .edit("node:\n", "node:\n  name: gw1\n")
        .edit("      probe: 30s\n", "")
        .edit(":5060\n", ":" + site.sip.getPort() + "\n")
        .edit(":5080\n", ":" + sbc1 + "\n")
        .edit(":5082\"", ":" + sbc2 + "\"");
  }

  /** A test that has failed leaves its call, which would spoil the next. */
  @AfterEach
  void endsTheCall() throws Exception {
    if (isup != null) {
      isup.sends(rel(NORMAL_CLEARING)).sends(rlc());
      isup = null;
    }
    span.silence(CIC);
    first.stop();
    second.stop();
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  @AfterAll
  void stopDevices() {
    span.close();
    first.close();
    second.close();
  }

  /** Kamailio sends the INVITE on two branches, and RFC 3261 8.2.2.2 wants 482 for the second. */
  @ParameterizedTest(name = "through Kamailio: {0}")
  @ValueSource(booleans = {false, true})
  void theCoreCalls(boolean proxied) throws Exception {
    SippScript script =
        new SippScript()
            .as("caller", first, "invites", "gets 183", CUE, "caller has its bearer", CUE)
            .as("caller", first, "gets 183", CUE, "gets 180", CUE, "is answered")
            .as("caller", first, "presses keys at each cue");
    Program kamailio = proxied ? kamailio(FreePorts.next(), FreePorts.next()) : null;
    CuedSipp core = proxied ? behindProxy(script, FreePorts.next()) : direct(script, sbc1);

    isup = site.exchange.expectsCall();
    assertThat(isup.iam().get(NATURE_OF_CONNECTION).orElseThrow().get(CONTINUITY_CHECK))
        .isEqualTo(PREVIOUS_CIRCUIT);
    assertThat(isup.iam().get(CALLING_NUMBER).orElseThrow().digits()).isEqualTo("1715550100");
    assertThat(isup.iam().get(LOCATION_NUMBER).orElseThrow().digits()).isEqualTo("40123456");
    SipMessage answer = core.waits().last("183 INVITE");
    assertThat(sdp(answer))
        .contains("a=curr:qos remote none", "a=des:qos mandatory remote sendrecv")
        .contains("a=conf:qos remote sendrecv", "a=inactive")
        .anyMatch(line -> line.matches("m=audio \\d+ RTP/AVP 8 101"));
    assertThat(isup.next(IN_FLIGHT)).as("the exchange rings at the COT").isEmpty();

    core.goesOn();
    assertThat(isup.expects(COT).get(CONTINUITY)).contains(true);
    SipMessage reserved = core.waits().last("200 UPDATE");
    assertThat(sdp(reserved))
        .contains("a=curr:qos local sendrecv", "a=curr:qos remote sendrecv", "a=sendrecv");

    core.goesOn();
    isup.sends(
        acm()
            .with(BACKWARD_CALL, BackwardCall.EMPTY)
            .with(new RawParameter(OPTIONAL_BACKWARD_CALL.code(), Octets.of(1))));
    assertThat(core.waits().last("183 INVITE").header("P-Early-Media")).isEqualTo("sendonly");
    subscriber.isHeardBy(first, PCMA);
    core.goesOn();
    isup.sends(
        IsupMessage.of(CPG)
            .with(EVENT_INFORMATION, EventInformation.of(EventInformation.Event.ALERTING)));
    core.goesOn();
    isup.sends(anm());
    core.waits();
    talk(first, reserved);

    first.stop();
    new KeyListener(span.heard(CIC)).hears("59#", core::goesOn);
    core.waits();
    exchangeHangsUp(core);
    assertThat(String.join(", ", core.names()))
        .matches(
            "183 INVITE, 200 PRACK, 200 UPDATE, 183 INVITE, 200 PRACK, 180 INVITE, 200 PRACK, "
                + "200 INVITE, (200 INFO, )+BYE");
    JsonNode record = record(answer);
    String icid = record.path("chargingId").asText();
    assertThat(icid).matches("pcscf1\\.ims\\.example\\.net-\\d+=");
    assertThat(vector(core.last("200 INVITE")))
        .contains("icid-value=\"" + icid + "\"", "orig-ioi=ims.example.net")
        .contains("term-ioi=tdm.example.net");
    assertThat(vector(answer)).isEqualTo(vector(core.last("200 INVITE")));
    assertExported(record, "ims.example.net", "tdm.example.net", "+4940123456");
    assertThat(record.path("details").toString())
        .contains("\"header.Session-ID\":\"ab30317f1a784dc48ff824d0d3715d86\"")
        .contains("\"originatingTgrp\":\"volte\"");
    if (kamailio != null) {
      assertThat(kamailio.output()).contains("branch 1 got 482").doesNotContain("branch 0 got 4");
    }
  }

  /** The first early dialog begins before the COT, and the second after it. */
  @Test
  void theCoreForksOurCall() throws Exception {
    CuedSipp core =
        direct(
            new SippScript()
                .as("a", first, "is invited", "asks for confirmation", "callee has its bearer", CUE)
                .as("a", first, "gets confirmation", CUE, "rings", CUE, "plays early media", CUE)
                .as("b", second, "asks for confirmation", "gets confirmation", "rings", CUE)
                .as("a", first, "ends its early dialog", CUE)
                .as("b", second, "answers", CUE, "is hung up on"),
            sbc1);
    exchangeCallsWithACheck();
    nobodyRingsYet(core);
    core.goesOn();
    isup.sends(IsupMessage.of(COT).with(CONTINUITY, true));
    assertConfirmed(core, "a");
    forksSoundAndTheSecondAnswers(core, core);

    assertThat(core.names())
        .containsExactly(
            "INVITE",
            "PRACK",
            "200 UPDATE",
            "UPDATE",
            "PRACK",
            "PRACK",
            "PRACK",
            "UPDATE",
            "PRACK",
            "ACK",
            "BYE");
    assertThat(core.received().stream().filter(m -> m.isRequest()).skip(1).map(this::dialog))
        .containsExactly("a", "a", "a", "a", "b", "b", "b", "b", "b");
  }

  @Test
  void kamailioForksOurCallToTwoCallees() throws Exception {
    int portOfA = FreePorts.next();
    int portOfB = FreePorts.next();
    CuedSipp a =
        behindProxy(
            new SippScript()
                .as("a", first, "is invited", "asks for confirmation", "callee has its bearer", CUE)
                .as("a", first, "gets confirmation", CUE, "rings", CUE, "plays early media", CUE)
                .as("a", first, "ends its early dialog", "refuses"),
            portOfA);
    CuedSipp b =
        behindProxy(
            new SippScript()
                .as("b", second, "is invited", "asks for confirmation", "callee has its bearer")
                .as("b", second, CUE, "gets confirmation", CUE, "rings", CUE)
                .as("b", second, "answers", CUE, "is hung up on"),
            portOfB);
    kamailio(portOfA, portOfB);
    exchangeCallsWithACheck();
    nobodyRingsYet(a);
    nobodyRingsYet(b);
    a.goesOn();
    b.goesOn();
    isup.sends(IsupMessage.of(COT).with(CONTINUITY, true));
    assertConfirmed(a, "a");
    assertConfirmed(b, "b");
    forksSoundAndTheSecondAnswers(a, b);

    a.ends();
    assertThat(a.names())
        .containsExactly("INVITE", "PRACK", "200 UPDATE", "UPDATE", "PRACK", "PRACK", "ACK");
    assertThat(b.names())
        .containsExactly("INVITE", "PRACK", "200 UPDATE", "UPDATE", "PRACK", "ACK", "BYE");
    // Kamailio refuses a request within a dialog that lacks its route.
    assertThat(b.received().stream().filter(m -> m.isRequest()))
        .allMatch(request -> request.headers("Via").size() == 2);
  }

  /** It is the last, since it leaves sbc1 under suspicion. */
  @Test
  @Order(Integer.MAX_VALUE)
  void theSecondSbcTakesTheCallOfASilentOne() throws Exception {
    TestPhone silent = TestPhone.open(TestPhone.Transport.UDP, loopback(sbc1), site.sip);
    started.push(silent);
    for (int calls = 0; calls < 2 && !sbc1HasAnAlarm(); calls++) {
      aCallMovesOnFrom(silent);
    }
    await().atMost(Inbox.PATIENCE).until(this::sbc1HasAnAlarm);
  }

  private boolean sbc1HasAnAlarm() throws Exception {
    return site.api.json("alarms").path("active").toString().contains("peer:sbc1");
  }

  /** The exchange's patience ends well before the 32 s of the INVITE's transaction. */
  private void aCallMovesOnFrom(TestPhone silent) throws Exception {
    CuedSipp core =
        direct(
            new SippScript()
                .as("b", second, "is invited", "needs no confirmation", "rings", "answers", CUE)
                .as("b", second, "is hung up on"),
            sbc2);
    isup = site.exchange.calls(CIC, iam("1715550100", SUBSCRIBER));
    SipMessage lost = silent.expectsCall().invite();
    isup.expects(ACM);
    exchangeGetsTheAnswer();
    SipMessage invite = core.waits().last("INVITE");
    assertThat(sdp(invite)).contains("a=curr:qos local sendrecv");
    assertThat(vector(invite)).isEqualTo(vector(lost));
    talk(second, invite);
    core.goesOn();
    exchangeHangsUp(core);
    assertThat(record(invite).path("details").path("attempt1").asText())
        .startsWith("sbc1, cause 102");
  }

  private void exchangeCallsWithACheck() {
    isup =
        site.exchange.calls(
            CIC,
            iam("1715550100", SUBSCRIBER)
                .with(
                    NATURE_OF_CONNECTION,
                    NatureOfConnection.EMPTY.with(CONTINUITY_CHECK, PREVIOUS_CIRCUIT))
                .with(new RawParameter(LOCATION_NUMBER.code(), Octets.parse(LOCATION))));
  }

  /** RFC 3312 6: a callee rings once all mandatory preconditions are met. Its own are. */
  private void nobodyRingsYet(CuedSipp callee) {
    SipMessage invite = callee.waits().last("INVITE");
    assertThat(sdp(invite))
        .contains("a=curr:qos local none", "a=des:qos mandatory local sendrecv")
        .anyMatch(line -> line.matches("m=audio \\d+ RTP/AVP 8 (9[6-9]|1\\d\\d)"));
    assertThat(sdp(callee.last("200 UPDATE")))
        .contains("a=curr:qos local none", "a=curr:qos remote sendrecv");
    assertThat(isup.next(IN_FLIGHT)).isEmpty();
    assertThat(callee.names()).containsExactly("INVITE", "PRACK", "200 UPDATE");
  }

  /** RFC 3312 7. */
  private void assertConfirmed(CuedSipp callee, String tag) {
    SipMessage update = callee.waits().last("UPDATE");
    assertThat(dialog(update)).isEqualTo(tag);
    assertThat(sdp(update)).contains("a=curr:qos local sendrecv");
  }

  private void forksSoundAndTheSecondAnswers(CuedSipp a, CuedSipp b) throws Exception {
    SipMessage invite = a.last("INVITE");
    InetSocketAddress gateway = loopback(invite.audio().port());
    // RFC 5009 8: nobody has authorised this.
    first.play(gateway, PCMA, 3000, -10);
    a.goesOn();
    assertThat(isup.expects(ACM).get(BACKWARD_CALL).orElseThrow().get(BackwardCall.CALLED_STATUS))
        .isEqualTo(BackwardCall.CalledStatus.SUBSCRIBER_FREE);
    subscriber.hearsRingingTone();
    a.goesOn();
    subscriber.hears(first, gateway, PCMA);
    b.goesOn();
    assertConfirmed(b, "b");
    subscriber.hears(first, gateway, PCMA);
    // RFC 6228 4: its media ends with its dialog.
    a.goesOn();
    subscriber.hearsRingingTone();
    b.goesOn();
    exchangeGetsTheAnswer();
    talk(second, invite);
    b.goesOn();
    exchangeHangsUp(b);
    assertAsTheRecipeSays(invite);
  }

  private void assertAsTheRecipeSays(SipMessage invite) throws Exception {
    assertThat(invite.requestUri()).isEqualTo("sip:+491715550100@ims.example.net;user=phone");
    assertThat(invite.header("To")).contains("sip:+491715550100@ims.example.net");
    assertThat(invite.header("From")).contains("sip:+4930123456@tdm.example.net");
    assertThat(invite.header("Contact")).contains(";tgrp=exchange;trunk-context=tdm.example.net@");
    assertThat(invite.header("X-Interconnect")).isEqualTo("gw1 exchange");
    assertThat(invite.header("P-Early-Media")).isEqualTo("supported");
    assertThat(invite.header("Supported") + ", " + invite.header("Require"))
        .contains("100rel", "precondition", "199");
    assertThat(invite.header("P-Access-Network-Info"))
        .startsWith("GSTN;")
        .contains("gstn-location=\"" + LOCATION + "\"", "network-provided");
    JsonNode record = record(invite);
    assertThat(vector(invite))
        .contains("icid-value=" + record.path("chargingId").asText(), "orig-ioi=tdm.example.net");
    assertExported(record, "tdm.example.net", "b.ims.example.net", "+4930654321");
    assertThat(record.path("details").path("header.Session-ID").asText()).startsWith("b0317f");
  }

  private void assertExported(JsonNode record, String origin, String destination, String location)
      throws Exception {
    assertThat(Stream.of("origIoi", "termIoi", "locationNumber").map(f -> record.path(f).asText()))
        .containsExactly(origin, destination, location);
    String id = record.path("chargingId").asText();
    assertThat(site.api.get("/api/v1/cdrs?format=csv").body().lines().filter(l -> l.contains(id)))
        .singleElement()
        .asString()
        .contains(origin, destination, location);
  }

  private void exchangeGetsTheAnswer() {
    IsupMessage message;
    do {
      message = isup.next(Inbox.PATIENCE).orElseThrow();
    } while (message.type() == CPG);
    assertThat(message.type()).isEqualTo(ANM);
  }

  private void talk(TestRtp phone, SipMessage ours) throws InterruptedException {
    subscriber.isHeardBy(phone, PCMA);
    subscriber.hears(phone, loopback(ours.audio().port()), PCMA);
  }

  private void exchangeHangsUp(CuedSipp core) throws Exception {
    isup.releases(NORMAL_CLEARING);
    isup = null;
    core.ends();
  }

  private JsonNode record(SipMessage ofTheCall) {
    return site.api.record("callId", ofTheCall.callId());
  }

  private CuedSipp direct(SippScript script, int port) throws IOException {
    return sipp(script, port, site.sip.getPort());
  }

  private CuedSipp behindProxy(SippScript script, int port) throws IOException {
    return sipp(script, port, sbc1);
  }

  private CuedSipp sipp(SippScript script, int port, int remotePort) throws IOException {
    CuedSipp sipp = new CuedSipp(site.folder, script, port, remotePort);
    started.push(sipp);
    return sipp;
  }

  /** It stands in for sbc1. It is asked to end, so that its children have left that port too. */
  private Program kamailio(int firstCallee, int secondCallee) throws IOException {
    Program kamailio = Kamailio.forking(site, sbc1, firstCallee, secondCallee);
    started.push(
        () -> {
          kamailio.terminate();
          kamailio.endsWith(0);
        });
    return kamailio;
  }

  /** The callee's tag, which must be the user of the Contact that it gave with that tag. */
  private String dialog(SipMessage request) {
    String tag = request.header("To").replaceFirst(".*;tag=", "");
    assertThat(request.requestUri()).startsWith("sip:" + tag + "@");
    return tag;
  }

  private static List<String> sdp(SipMessage message) {
    return new String(message.body(), ISO_8859_1).lines().toList();
  }

  private static List<String> vector(SipMessage message) {
    return List.of(message.header("P-Charging-Vector").split(" *; *"));
  }
}
