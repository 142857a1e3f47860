package org.isupgw.sigtran;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.ipsp;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.cic;
import static org.isupgw.sigtran.Fixtures.octets;
import static org.isupgw.sigtran.Fixtures.rlc;
import static org.isupgw.sigtran.M3uaOctets.ALTERNATE_ACTIVE;
import static org.isupgw.sigtran.M3uaOctets.ASPAC;
import static org.isupgw.sigtran.M3uaOctets.ASPAC_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPDN;
import static org.isupgw.sigtran.M3uaOctets.ASPDN_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPIA;
import static org.isupgw.sigtran.M3uaOctets.ASPIA_ACK;
import static org.isupgw.sigtran.M3uaOctets.ASPUP;
import static org.isupgw.sigtran.M3uaOctets.ASPUP_ACK;
import static org.isupgw.sigtran.M3uaOctets.AS_ACTIVE;
import static org.isupgw.sigtran.M3uaOctets.AS_INACTIVE;
import static org.isupgw.sigtran.M3uaOctets.AS_PENDING;
import static org.isupgw.sigtran.M3uaOctets.DATA;
import static org.isupgw.sigtran.M3uaOctets.UNEXPECTED;
import static org.isupgw.sigtran.M3uaOctets.activate;
import static org.isupgw.sigtran.M3uaOctets.aspActive;

import java.util.stream.IntStream;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One association, against the octets of RFC 4666. */
class M3uaSessionTest {
  @Test
  void everyOptionalParameterIsSentAsInTheFigures() {
    FakeNode node =
        new FakeNode(
            asp("a")
                .routingContext(0xFFFFFFFEL)
                .networkAppearance(9)
                .aspIdentifier(7)
                .trafficMode(TrafficMode.LOADSHARE)
                .auditOnActive(true));

    FakeWire sg = node.connect(0).hears("01000301 00000010 00110008 00000007");
    sg.says(ASPUP_ACK).hears("01000401 00000018 000b0008 00000002 00060008 fffffffe");
    sg.says(ASPAC_ACK)
        .hears("01000203 00000024 02000008 00000009 00060008 fffffffe 0012000c 000000c8 000000c9");
    node.transfer(new Msu(US, THEM, Msu.ISUP, NATIONAL, 3, octets("030012")));

    // The padding counts in the message's length, and not in the parameter's.
    sg.hears(
        "01000101 0000002c 02000008 00000009 00060008 fffffffe 02100013 00000064 000000c8 05020003 03001200");
  }

  @Test
  void trafficFlowsOnceActiveAndStopsWithTheConnection() {
    FakeNode node = new FakeNode(asp("a"));
    FakeWire sg = node.connect(0).hears(ASPUP).says(ASPUP_ACK).hears(ASPAC);
    assertThat(node.transfer(rlc(US, THEM, 1))).isFalse();
    assertThat(node.user.events()).isEmpty();

    sg.says(ASPAC_ACK).says(DATA);
    assertThat(node.user.events()).containsExactlyInAnyOrder("resume 200", "resume 201");
    assertThat(node.user.messages.remove()).usingRecursiveComparison().isEqualTo(rlc(THEM, US, 1));

    sg.session.stop();
    assertThat(node.user.events()).containsExactlyInAnyOrder("pause 200", "pause 201");
    assertThat(node.hasTimers()).isFalse();
  }

  @Test
  void requestsAreRepeatedAtTackAndSilenceEndsTheConnection() {
    FakeNode node = new FakeNode(asp("a"));
    FakeWire sg = node.connect(0).hears(ASPUP);
    node.advance(ofMillis(1990));
    sg.hears();
    node.advance(ofMillis(10));
    sg.hears(ASPUP).says(ASPUP_ACK).hears(ASPAC);

    node.advance(ofSeconds(10));
    sg.hears(ASPAC, ASPAC, ASPAC, ASPAC);
    assertThat(sg.closed).isEqualTo("the peer does not answer ASP Active");
  }

  @Test
  void aRefusalIsShownAndTheRequestGoesOn() {
    FakeNode node = new FakeNode(asp("a"));
    FakeWire sg = node.connect(0).says(ASPUP_ACK).hears(ASPUP, ASPAC);
    for (int i = 0; i < 10; i++) {
      sg.says("01000000 00000010 000c0008 00000019");
      node.advance(ofSeconds(2));
      sg.hears(ASPAC);
    }
    assertThat(sg.session.detail()).endsWith("it answered \"invalid routing context\"");
    assertThat(sg.counted(Counter.ERRORS)).isEqualTo(10);
    assertThat(sg.closed).isNull();
  }

  @Test
  void anAspThatIsTakenDownReturnsByItself() {
    FakeNode node = new FakeNode(asp("a"));
    FakeWire sg = activate(node, 0).says(ASPIA_ACK);
    assertThat(sg.session.state()).isEqualTo(State.INACTIVE);
    node.advance(ofSeconds(2));
    sg.hears(ASPAC).says(ASPAC_ACK).says(ASPDN_ACK);
    assertThat(sg.session.state()).isEqualTo(State.CONNECTED);
    node.advance(ofSeconds(2));
    sg.hears(ASPUP);
  }

  @Test
  void anOverriddenAspWaitsUntilItIsNeeded() {
    FakeNode node = new FakeNode(asp("a"));
    FakeWire sg = activate(node, 0).says(ALTERNATE_ACTIVE);
    node.advance(ofSeconds(20));
    assertThat(node.transfer(rlc(US, THEM, 1))).isFalse();
    sg.hears().says(AS_PENDING).hears(ASPAC);
  }

  @Test
  void heartbeatsAreEchoedInAnyState() {
    new FakeNode(ipsp())
        .connect(0)
        .says("01000303 00000014 00090009 01020304 05000000")
        .hears("01000306 00000014 00090009 01020304 05000000");
  }

  @Test
  void anyTrafficIsLifeAndTwoSilentIntervalsAreDeath() {
    FakeNode node = new FakeNode(asp("a").heartbeat(ofSeconds(5)));
    FakeWire sg = activate(node, 0);
    for (int beat = 1; beat <= 4; beat++) {
      node.advance(ofSeconds(5));
      sg.hears("01000303 00000010 00090008 0000000" + beat).says(DATA);
    }
    node.advance(ofSeconds(14));
    assertThat(sg.closed).isNull();
    node.advance(ofSeconds(1));
    assertThat(sg.closed).isEqualTo("the peer does not answer heartbeats");
  }

  @Test
  void aListenerAcknowledgesAndNotifies() {
    FakeNode node = new FakeNode(ipsp());
    FakeWire asp = node.connect(0).hears().says(ASPAC).hears(UNEXPECTED);
    asp.says(ASPUP).hears(ASPUP_ACK, AS_INACTIVE).says(DATA).hears(UNEXPECTED);
    asp.says(ASPAC).hears(ASPAC_ACK, AS_ACTIVE).says(ASPAC).hears(ASPAC_ACK);
    assertThat(asp.session.state()).isEqualTo(State.ACTIVE);
    asp.says(ASPUP).hears(ASPUP_ACK, UNEXPECTED, AS_INACTIVE).says(ASPAC).take();
    asp.says(ASPIA).hears(ASPIA_ACK, AS_INACTIVE).says(ASPDN).hears(ASPDN_ACK);

    assertThat(node.user.events())
        .filteredOn(e -> e.endsWith("200"))
        .containsExactly("resume 200", "pause 200", "resume 200", "pause 200");
    assertThat(node.user.messages).isEmpty();
  }

  @Test
  void aListenerWithoutRoutingContextTakesThePeers() {
    FakeNode node = new FakeNode(ipsp());
    FakeWire asp = node.connect(0).says(ASPUP).says("01000401 00000010 00060008 0000002a");
    asp.take();
    node.transfer(rlc(US, THEM, 1));
    asp.hears("01000101 00000024 00060008 0000002a 02100014 00000064 000000c8 05020001 01001000");
  }

  @Test
  void anotherContextNetworkOrModeIsRefused() {
    FakeWire asp = new FakeNode(ipsp().routingContext(1).networkAppearance(5)).connect(0);
    asp.says(ASPUP).take();
    asp.says("01000401 00000010 00060008 00000002")
        .hears("01000000 00000018 000c0008 00000019 00060008 00000002");
    asp.says(aspActive(3)).hears("01000000 00000010 000c0008 00000005");
    assertThat(asp.session.state()).isEqualTo(State.INACTIVE);
    asp.says(ASPAC).take();
    asp.says("01000101 00000024 02000008 00000006 02100014 000000c8 00000064 05020001 01001000")
        .hears("01000000 00000018 000c0008 00000015 02000008 00000006");
    assertThat(asp.counted(Counter.RECEIVED)).isZero();
  }

  @Test
  void aPeersDoubleExchangeDoesNotDisturbOurs() {
    FakeWire ipsp = new FakeNode(asp("a")).connect(0).hears(ASPUP);
    ipsp.says(ASPUP_ACK).hears(ASPAC).says(ASPAC_ACK);
    ipsp.says(ASPUP).hears(ASPUP_ACK);
    assertThat(ipsp.session.state()).isEqualTo(State.ACTIVE);
    ipsp.says(ASPAC).hears(ASPAC_ACK).says(ASPIA).hears(ASPIA_ACK);
    assertThat(ipsp.session.state()).isEqualTo(State.INACTIVE);
  }

  @Test
  void aListenerCanDoTheDoubleExchange() {
    new FakeNode(ipsp().doubleExchange(true))
        .connect(0)
        .hears(ASPUP)
        .says(ASPUP)
        .hears(ASPUP_ACK, AS_INACTIVE)
        .says(ASPUP_ACK)
        .hears(ASPAC);
  }

  @Test
  void dataMayOvertakeTheAcknowledgement() {
    FakeWire sg = new FakeNode(asp("a")).connect(0).says(ASPUP_ACK).says(DATA);
    assertThat(sg.counted(Counter.RECEIVED)).isEqualTo(1);
  }

  @Test
  void aMessageForAnotherPointCodeIsCountedAndDropped() {
    FakeNode node = new FakeNode(asp("a"));
    FakeWire sg = activate(node, 0).says(DATA.replace("00000064", "00000065")).hears();
    assertThat(sg.counted(Counter.DROPPED)).isEqualTo(1);
    assertThat(node.user.messages).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01000101 0000001b 02100013 000000c8 00000064 05020001 01001200",
        "01000101 0000001b 02100013 000000c8 00000064 05020001 010012",
        "01ff0101 00000024 02100013 000000c8 00000064 05020301 010012ff 00130008 00000001"
      })
  void paddingReservedBitsAndUnusedParametersAreIgnored(String data) {
    FakeNode node = new FakeNode(asp("a"));
    activate(node, 0).says(data).hears();
    assertThat(node.user.messages.remove())
        .usingRecursiveComparison()
        .isEqualTo(new Msu(THEM, US, 5, NATIONAL, 1, octets("010012")));
  }

  @ParameterizedTest
  @CsvSource({
    "02000301 00000008, 01",
    "01000901 00000008, 03",
    "01000307 00000008, 04",
    "01000301, 07",
    "01000301 0000000c, 07",
    "01000301 00000008 00000000, 07",
    "01000101 00000008, 16",
    "01000101 00000010 02100008 00000000, 12",
    "01000301 0000000c 00040000, 12",
    "01000301 0000000c 00040010, 12",
    "01000401 00000018 00060008 00000001 00060008 00000001, 13",
    "01000101 0000001c 02100014 00004000 00000064 05020001 01001000, 11"
  })
  void badInputIsCountedAndAnsweredWithItsError(String input, String code) {
    FakeNode node = new FakeNode(asp("a"));
    int length = octets(input).length;

    FakeWire sg = activate(node, 0).says(input);

    sg.hears(
        "01000000 %08x 000c0008 000000%s 0007%04x %s"
            .formatted(20 + length, code, 4 + length, input));
    assertThat(sg.counted(Counter.MALFORMED)).isEqualTo(1);
    assertThat(sg.says(DATA).counted(Counter.RECEIVED)).isEqualTo(1);
  }

  @Test
  void aBadErrorIsNotAnswered() {
    FakeWire sg =
        activate(new FakeNode(asp("a")), 0)
            .says("01000000 00000008")
            .says("02000000 00000008")
            .hears();
    assertThat(sg.counted(Counter.MALFORMED)).isEqualTo(2);
  }

  @Test
  void dataKeepsOffStreamZero() {
    FakeNode node = new FakeNode(asp("a"));
    FakeWire sg = activate(node, 0);
    sg.streams = 3;
    IntStream.range(0, 4).forEach(cic -> node.transfer(rlc(US, THEM, cic)));
    assertThat(sg.sent).map(Frame.Whole::stream).containsExactly(1, 2, 1, 2);
  }
}
