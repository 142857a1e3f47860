package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.SWITCHING_EQUIPMENT_CONGESTION;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.Backlog;
import org.isupgw.sip.transaction.HeapShare;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What callers see while the gateway sheds. */
class OverloadFlowTest extends FlowTest implements Backlog {
  private static final String NUMBER = "+4930123456";
  private static final IsupMessage ORDINARY = iam("40555100", "30123456");

  private boolean overloaded;

  @Override
  String config() {
    return CONFIG
            .replace("trusted: true", "trusted: true, mode: sip-i")
            .replace("from: core, prefix: \"+49\",", "from: core,")
            .replace(
                "sip:\n",
                "  - {name: de, pointCode: 300, profile: de-t-isup, circuits: {cics: 40}}\nsip:\n")
        + "overload: {priorityNumbers: [112, '0800116*']}\n";
  }

  @Override
  public long delayNanos() {
    return 0;
  }

  @Override
  public int waiting() {
    return 0;
  }

  @Override
  public boolean isHalfFull() {
    return overloaded;
  }

  @BeforeEach
  void watch() {
    core.overload().watch(this);
  }

  @AfterEach
  void allIsGivenBack() {
    advance(120);
    assertThat(core.isup().overload()).isZero();
    assertThat(room().taken()).isZero();
  }

  @Test
  void theFirstShedCallsLeaveRecordsAndTheRestAreCounted() {
    overloaded = true;
    for (int i = 0; i < 250; i++) {
      IsupMessage rel = exchange.sends(ORDINARY).expects(REL);
      assertThat(rel.get(CAUSE).orElseThrow().value()).isEqualTo(SWITCHING_EQUIPMENT_CONGESTION);
      assertThat(rel.get(CONGESTION_LEVEL)).contains(1);
      exchange.sends(rlc());
    }
    assertThat(records).hasSize(200);
    assertThat(record().reason()).contains("overloaded: its input waits too long");
    assertThat(record().called()).isEqualTo("+4940555100");
    assertThat(counters.snapshot())
        .containsEntry("overload.shed_isup", 250L)
        .containsEntry("overload.unrecorded", 50L);

    advance(1);
    exchange.sends(ORDINARY).expectsRelease(SWITCHING_EQUIPMENT_CONGESTION);
    advance(1);
    assertThat(exchange.sends(ORDINARY).expects(REL).get(CONGESTION_LEVEL)).contains(2);
    exchange.sends(rlc());
    assertThat(phone.sends(phone.newInvite(NUMBER)).expectsFailure(503).header("Retry-After"))
        .isEqualTo("1");
    assertThat(records).hasSize(203);
    assertThat(record().cause()).isEqualTo(42);
    assertThat(record().sipStatus()).isEqualTo(503);
  }

  @Test
  void anInviteIsShedInAnySpelling() {
    shedWithoutRecords();
    Respelling spelling = new Respelling(503);
    for (int i = 0; i < 20; i++) {
      SipMessage invite = phone.newInvite(NUMBER).withSdp(AUDIO);
      assertThat(phone.sendsRaw(spelling.of(invite)).expects(503).callId())
          .isEqualTo(invite.callId());
    }
    assertThat(counters.named("overload.shed_sip")).hasValue(20);
  }

  @Test
  void aShedInviteLeavesNothingAndItsCopyIsRefusedAlikeAfterTheOverload() {
    shedWithoutRecords();
    SipMessage invite =
        phone
            .newInvite(NUMBER)
            .with(
                "Via", "SIP/2.0/UDP proxy.example:7;rport;branch=z9hG4bKa, SIP/2.0/UDP b;x=\"1,2\"")
            .withSdp(AUDIO);
    SipMessage refusal = phone.sends(invite).expects(503);
    assertThat(refusal.header("Via"))
        .isEqualTo(
            "SIP/2.0/UDP proxy.example:7;branch=z9hG4bKa;rport=5080;received=127.0.0.2,"
                + " SIP/2.0/UDP b;x=\"1,2\"");
    assertThat(refusal.header("To")).startsWith(invite.header("To") + ";tag=");
    assertThat(refusal.header("From")).isEqualTo(invite.header("From"));
    assertThat(refusal.header("CSeq")).isEqualTo(invite.header("CSeq"));
    assertThat(refusal.callId()).isEqualTo(invite.callId());
    assertThat(refusal.header("Retry-After")).isEqualTo("1");
    assertThat(refusal.header("Reason")).contains("cause=42");
    assertThat(core.sip().sessions().transactions().size()).isZero();

    overloaded = false;
    advance(16);
    assertThat(phone.sends(invite).expects(503).octets()).isEqualTo(refusal.octets());
    phone.sends(phone.sameTransaction("ACK").with("To", refusal.header("To")));
    assertThat(counters.named("overload.shed_sip")).hasValue(1);
    assertThat(records).hasSize(200);
    getsThrough(phone, phone.newInvite(NUMBER).withSdp(AUDIO));
  }

  @Test
  void compactAndFoldedHeadersAreUnderstood() {
    shedWithoutRecords();
    String invite =
        """
        INVITE tel:+4930123456 SIP/2.0
        v : SIP/2.0/UDP 127.0.0.2:5080
         ;branch=z9hG4bKa
        f: <sip:a@b>;tag=1
        t: "x;tag=y" <sip:b@c;tag=z>
        i: c
        cseq: 7
        \tINVITE

        """;
    assertThat(phone.sendsRaw(invite.getBytes(UTF_8)).expects(503).callId()).isEqualTo("c");
    assertThat(core.sip().sessions().transactions().size()).isZero();
  }

  @Test
  void garbledInvitesBeginNoCall() {
    shedWithoutRecords();
    Random random = new Random(1);
    for (int i = 0; i < 1000; i++) {
      byte[] octets = phone.newInvite(NUMBER).octets();
      for (int n = 0; n < 4; n++) {
        octets[random.nextInt(octets.length)] = (byte) "\r\n :;,<\"".charAt(random.nextInt(8));
      }
      phone.sendsRaw(octets);
    }
    assertThat(phone.drain()).contains("503").doesNotContain("100");
  }

  @Test
  void standingCallsAndTheirRetransmissionsAreNotShed() {
    SipMessage invite = phone.newInvite(NUMBER).withSdp(AUDIO);
    phone.invites(invite);
    exchange.expects(IAM);
    overloaded = true;
    phone.sends(invite).expects(100);
    answered();
    phone.sends(invite).sends(phone.request("INVITE").withSdp(AUDIO));
    assertThat(phone.drain()).contains("200").doesNotContain("503");
    phone.acks();
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(counters.named("overload.shed_sip")).hasValue(0);
  }

  @Test
  void aCopyOfAnInviteThatFailedHearsThatFailure() {
    SipMessage invite = phone.newInvite(NUMBER).withSdp(AUDIO);
    phone.invites(invite);
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expects(486);
    overloaded = true;
    phone.sends(invite).expectsFailure(486);
    assertThat(counters.named("overload.shed_sip")).hasValue(0);
  }

  @ParameterizedTest
  @CsvSource({
    "false, 112, Subject, x, true",
    "false, +49112, Subject, x, true",
    "false, +4930110, Subject, x, true",
    "false, +498001165, Subject, x, true",
    "false, +498001175, Subject, x, false",
    "false, +4930123456, Resource-Priority, ets.0, false",
    "true, +4930123456, Resource-Priority, 'dsn.flash, wps.1', true",
    "true, +4930123456, Resource-Priority, dsn.routine, false",
    "true, +4930123456, P-Asserted-Identity, <tel:+4940555100;cpc=priority>, true",
    "false, +4930123456, P-Asserted-Identity, <tel:+4940555100;cpc=priority>, false"
  })
  void priorityFromSip(boolean trusted, String number, String header, String value, boolean has) {
    overloaded = true;
    FakePhone caller = trusted ? phone : backup;
    SipMessage invite = caller.newInvite(number).with(header, value).withSdp(AUDIO);
    if (has) {
      getsThrough(caller, invite);
    } else {
      caller.sends(invite).expectsFailure(503);
    }
    assertThat(counters.named("overload.spared")).hasValue(has ? 1 : 0);
  }

  @Test
  void priorityInAnEnclosedIam() {
    overloaded = true;
    SipContent body =
        Body.of(SipHeaders.NONE, null, ORDINARY.with(CALLING_CATEGORY, Category.PRIORITY));
    String type = body.headers().first("Content-Type").orElseThrow();
    getsThrough(phone, phone.newInvite(NUMBER).withBody(type, body.body()));
  }

  @Test
  void priorityFromTheExchange() {
    overloaded = true;
    getsThrough(ORDINARY.with(CALLING_CATEGORY, Category.PRIORITY));
    getsThrough(iam("112", "30123456"));
    assertThat(counters.named("overload.spared")).hasValue(2);
  }

  @Test
  void aStrangerStillHearsItsRefusal() {
    overloaded = true;
    FakePhone stranger = network.phone("udp", "127.0.0.9", 5080);
    stranger.sends(stranger.newInvite(NUMBER)).expects(403);
    assertThat(records).isEmpty();
  }

  @Test
  void withoutRoomACallStillEndsAndNoByeIsRemembered() {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    answered();
    advance(40);
    List<HeapShare.Claim> claims = new ArrayList<>();
    while (!room().isFull()) {
      claims.add(room().claim(1 << 30));
    }
    phone.sends(phone.request("INFO")).expects(503);
    phone.sends(phone.request("PRACK")).expects(481);
    phone.sends(phone.request("BYE").with("From", "<sip:a@b>;tag=other")).expects(481);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(core.sip().sessions().transactions().size()).isZero();
    exchange.sends(ORDINARY).expectsRelease(SWITCHING_EQUIPMENT_CONGESTION);
    assertThat(record().reason()).contains("its heap has no room");
    claims.forEach(HeapShare.Claim::release);
  }

  @Test
  void whileTheJournalIsBehindShedCallsAddNothingToIt() {
    storeIsBehind = true;
    exchange.sends(ORDINARY).expectsRelease(SWITCHING_EQUIPMENT_CONGESTION);
    phone.sends(phone.newInvite(NUMBER)).expectsFailure(503);
    assertThat(records).isEmpty();
    assertThat(counters.named("overload.unrecorded")).hasValue(2);
  }

  private HeapShare room() {
    return core.sip().sessions().transactions().room();
  }

  private void answered() {
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
  }

  private void shedWithoutRecords() {
    overloaded = true;
    for (int i = 0; i < 200; i++) {
      exchange.sends(ORDINARY).expectsRelease(SWITCHING_EQUIPMENT_CONGESTION);
    }
  }

  private void getsThrough(FakePhone caller, SipMessage invite) {
    caller.invites(invite);
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    caller.expectsFailure(486);
  }

  private void getsThrough(IsupMessage iam) {
    exchange.sends(iam);
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }
}
