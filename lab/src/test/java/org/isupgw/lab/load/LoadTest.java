package org.isupgw.lab.load;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.lab.FreePorts.loopback;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.load.Load.Origin;
import org.junit.jupiter.api.Test;

class LoadTest {
  private static final Load FROM_SIP = Load.of(1, 1).from(Origin.SIP).waiting(ofSeconds(10));
  private static final Load FROM_ISUP = FROM_SIP.from(Origin.ISUP);
  private static final IsupMessage FIRST_IAM = iam("30000000001", "40000000001");
  private static final IsupMessage REL = rel(new CauseValue(16));

  private final Rig rig = new Rig();

  @Test
  void callIsCompleteOnlyWhenBothEndsAreReleased() {
    Run run = answeredFromSip(FROM_SIP);
    rig.advance(ofMillis(200));
    rig.responds(rig.sip.remove(), "200 OK", "");
    assertThat(rig.ended).isEmpty();
    rig.sends(1, REL);
    assertThat(rig.isupSent()).containsExactly("RLC 1");
    assertThat(rig.ended)
        .containsExactly(
            new EndedCall(1, true, Kind.ORDINARY, true, null, ofMillis(200), ofMillis(0)));
    assertThat(run.result().completed()).isEqualTo(1);
    assertThat(rig.trunk.busy() + rig.peer.dialogs()).isZero();
  }

  @Test
  void circuitThatTheGatewayKeepsIsAFailure() {
    Run run = answeredFromSip(FROM_SIP);
    rig.advance(ofMillis(200));
    rig.responds(rig.sip.remove(), "200 OK", "");
    rig.advance(ofSeconds(10));
    assertThat(run.result().failures())
        .isEqualTo(Map.of("time-out: called party not released", 1L));
    assertThat(rig.isupSent()).containsExactly("REL 1");
  }

  @Test
  void resetDropsAStandingCall() {
    Run run = answeredFromSip(FROM_SIP.standing());
    rig.sends(1, IsupMessage.of(MessageType.GRS).with(RANGE_AND_STATUS, RangeAndStatus.of(2)));
    assertThat(rig.isupSent()).containsExactly("GRA 1");
    rig.advance(ofSeconds(10));
    assertThat(run.result().failures()).isEqualTo(Map.of("dropped: circuit reset", 1L));
    assertThat(rig.sipSent()).containsExactly("BYE");
  }

  @Test
  void inviteIsRepeatedAndCancelledOnlyAfterAResponse() {
    Run run = rig.start(FROM_SIP);
    String invite = rig.sip.element();
    rig.advance(ofSeconds(10));
    assertThat(rig.sipSent()).hasSize(5).containsOnly("INVITE");
    assertThat(run.result().failures()).isEqualTo(Map.of("time-out: no answer", 1L));
    rig.responds(invite, "100 Trying", "");
    rig.responds(invite, "487 Request Terminated", "");
    rig.responds(invite, "487 Request Terminated", "");
    assertThat(rig.sipSent()).containsExactly("CANCEL", "ACK", "ACK");
    assertThat(rig.ended).hasSize(1);
    assertThat(rig.peer.dialogs()).isZero();
  }

  @Test
  void refusalsAreClassed() {
    Run run = rig.start(Load.of(1000, 2));
    rig.advance(ofMillis(1));
    rig.offer(run);
    rig.responds(rig.sip.remove(), "503 Service Unavailable", "Retry-After: 1\r\n");
    rig.trunk.receive(
        IsupOctets.message(2, IsupOctets.REL, 2, 4, 2, 0x82, 0x80 | 42, 0x27, 1, 1, 0));
    assertThat(run.result().failures())
        .isEqualTo(Map.of("SIP 503 with Retry-After", 1L, "cause 42 with a congestion level", 1L));
  }

  @Test
  void calledPartyRepeatsItsAnswerAndItsResponseToBye() {
    Run run = rig.start(FROM_ISUP);
    rig.sendsSip(request("INVITE", 1));
    rig.advance(ofMillis(500));
    rig.sendsSip(request("ACK", 1));
    rig.advance(ofSeconds(2));
    assertThat(rig.sipSent()).containsExactly("180", "200", "200");
    rig.sends(2, acm());
    rig.sends(2, anm());
    rig.advance(ofMillis(4200));
    assertThat(rig.isupSent()).containsExactly("IAM 2", "REL 2", "REL 2");
    rig.sends(2, rlc());
    rig.sendsSip(request("BYE", 2));
    rig.sendsSip(request("BYE", 2));
    assertThat(rig.sipSent()).containsExactly("200", "200");
    assertThat(run.result().completed()).isEqualTo(1);
  }

  @Test
  void ringingIsNoSetUpDelay() {
    Run run = rig.start(FROM_SIP.ringing(ofSeconds(3)));
    rig.sends(1, FIRST_IAM);
    rig.responds(rig.sip.element(), "180 Ringing", "");
    assertThat(rig.isupSent()).containsExactly("ACM 1");
    rig.advance(ofMillis(3100));
    assertThat(rig.isupSent()).containsExactly("ANM 1");
    rig.responds(rig.sip.remove(), "200 OK", "");
    assertThat(run.result().setUpP50()).isBetween(ofMillis(100), ofMillis(101));
  }

  @Test
  void ringingPartyCanBeCancelled() {
    Run run = rig.start(FROM_ISUP.ringing(ofSeconds(3)));
    rig.sendsSip(request("INVITE", 1));
    rig.sendsSip(request("CANCEL", 1));
    rig.sendsSip(request("ACK", 1));
    rig.sends(2, REL);
    rig.advance(ofSeconds(4));
    assertThat(rig.sipSent()).containsExactly("180", "200", "487");
    assertThat(run.result().failures()).isEqualTo(Map.of("cause 16", 1L));
    assertThat(rig.peer.dialogs()).isZero();
  }

  @Test
  void lateCallsAreAllMadeAndTimedFromTheirSchedule() {
    Run run = rig.start(Load.of(10, 2).from(Origin.ISUP));
    rig.advance(ofMillis(1100));
    rig.offer(run);
    rig.sends(1, anm());
    LoadResult result = run.result();
    assertThat(result.calls()).isEqualTo(2);
    assertThat(result.setUpP99()).isBetween(ofMillis(1000), ofMillis(1010));
    assertThat(result.keptRate()).isFalse();
  }

  @Test
  void dualSeizureGoesToTheSideInControl() {
    Run run = rig.start(Load.of(1000, 2).from(Origin.ISUP));
    rig.advance(ofMillis(1));
    rig.offer(run);
    assertThat(rig.isupSent()).containsExactly("IAM 2", "IAM 1");
    rig.start(FROM_SIP);
    rig.sends(2, iam("30000000003", "40000000003"));
    assertThat(rig.isupSent()).isEmpty();
    rig.sends(1, iam("30000000003", "40000000003"));
    assertThat(rig.isupSent()).containsExactly("ACM 1", "ANM 1", "IAM 3");
  }

  @Test
  void blockedCircuitsAreNotSeized() {
    rig.sends(2, IsupMessage.of(MessageType.BLO));
    rig.trunk.receive(IsupOctets.message(1, IsupOctets.CGB, 1, 1, 2, 2, 0b101));
    Run run = rig.start(FROM_ISUP);
    assertThat(run.result().failures()).isEqualTo(Map.of("not sent: no free circuit", 1L));
    rig.trunk.receive(IsupOctets.message(1, IsupOctets.CGU, 1, 1, 2, 2, 0b100));
    rig.start(FROM_ISUP);
    assertThat(rig.isupSent()).containsExactly("BLA 2", "CGBA 1", "CGUA 1", "IAM 3");
  }

  @Test
  void urgentCallsSayWhatTheyAre() {
    rig.start(FROM_ISUP.urgent(1, 0));
    IsupMessage priority = rig.isup.remove().message();
    assertThat(priority.get(CALLING_CATEGORY)).contains(Category.PRIORITY);
    assertThat(priority.get(CALLED_NUMBER).orElseThrow().digits()).startsWith("30000000001");
    rig.start(FROM_ISUP.urgent(0, 1));
    IsupMessage emergency = rig.isup.remove().message();
    assertThat(emergency.get(CALLED_NUMBER).orElseThrow().digits()).startsWith("112");
    assertThat(emergency.get(CALLING_NUMBER).orElseThrow().digits()).isEqualTo("40000000002");
    rig.start(FROM_SIP.urgent(1, 0));
    assertThat(rig.sip.remove()).contains("\r\nResource-Priority: ets.0\r\n");
    assertThat(rig.start(FROM_SIP.urgent(0, 1)).result().urgent()).isEqualTo(1);
    assertThat(rig.sip.remove()).startsWith("INVITE sip:112@");
    rig.sends(3, iam("112", "40000000004"));
    assertThat(rig.isupSent()).containsExactly("ACM 3", "ANM 3");
  }

  @Test
  void mediaGatewayCarriesOutEachCommandOnce() {
    MgcpGateway gateway = new MgcpGateway("v=0\r\n");
    List<String> replies = new ArrayList<>();
    String create = "CRCX 1 a@mg MGCP 1.0\r\nC: A1\r\n";
    gateway.receive(create + ".\r\n" + create, replies::add);
    gateway.receive("CRCX 2 a@mg MGCP 1.0\r\nC: A2\r\n", replies::add);
    gateway.receive("AUEP 3 a@mg MGCP 1.0\r\nF: I\r\n", replies::add);
    gateway.receive("DLCX 4 a@mg MGCP 1.0\r\nC: A2\r\nI: 1\r\n", replies::add);
    assertThat(gateway.connections()).isEqualTo(1);
    gateway.receive("DLCX 5 a@mg MGCP 1.0\r\n", replies::add);
    assertThat(gateway.connections()).isZero();
    assertThat(replies.stream().map(reply -> reply.substring(0, 5)))
        .containsExactly("200 1", "200 1", "540 2", "200 3", "515 4", "250 5");
    assertThat(replies.get(3)).contains("I: 1");
  }

  @Test
  void percentilesAreRoundedUpByAtMostOnePerCent() {
    Delays delays = new Delays();
    for (int millis = 1; millis <= 200; millis++) {
      delays.add(ofMillis(10L * millis).toNanos());
    }
    assertThat(delays.percentile(50)).isBetween(ofMillis(1000), ofMillis(1010));
    assertThat(delays.percentile(99)).isBetween(ofMillis(1980), ofMillis(2000));
  }

  @Test
  void siteIsOnLoopback() {
    InetSocketAddress elsewhere = InetSocketAddress.createUnresolved("gateway.invalid", 5060);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Site(loopback(5080), elsewhere, List.of(), List.of()));
  }

  private Run answeredFromSip(Load load) {
    Run run = rig.start(load);
    rig.sends(1, FIRST_IAM);
    assertThat(rig.isupSent()).containsExactly("ACM 1", "ANM 1");
    rig.responds(rig.sip.remove(), "200 OK", "");
    assertThat(rig.sipSent()).containsExactly("ACK");
    return run;
  }

  private static String request(String method, int sequence) {
    return String.join(
        "\r\n",
        method + " sip:+4930000000001@127.0.0.1 SIP/2.0",
        "v: SIP/2.0/UDP 127.0.0.1;branch=z9hG4bK" + method,
        "f: <sip:+4940000000001@127.0.0.1>;tag=1",
        "t: <sip:+4930000000001@127.0.0.1>" + (method.equals("INVITE") ? "" : ";tag=called"),
        "i: one",
        "CSeq: " + sequence + " " + method,
        "m: <sip:127.0.0.1>",
        "",
        "");
  }
}
