package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The gateway as the exchange that zones a call (163 TR 75.98 2.1.9.3, 2.1.9.4 and Annex A). */
class BandsSentTest extends BandedFlowTest {
  @Test
  void aNationalNumberGetsChgeBeforeTheAnswerAndAgainWhenItsBandChanges() {
    between(GERMAN, GERMAN);
    answeredWithBand();
    advance(299);
    exchange.expectsNothing();
    advance(1);
    expectsChge(exchange, 1, 13);
    exchange.sends(octets(changed(1, 13)));
    advance(120);
    callerHangsUp();
    assertThat(record().details())
        .containsEntry("chargeBandsSent", "true")
        .containsEntry("chargeBand1", "12 2026-03-01T10:00:00.000Z")
        .containsEntry("chargeBand2", "13 2026-03-01T10:05:00.000Z");
  }

  @Test
  void chgCanBeChosenAndPrecedesAnAnswerThatComesAtOnce() {
    between(GERMAN + ", services: {charging: {send: chg}}", GERMAN);
    calls(TO_PLAIN_SIP);
    backup.answers();
    assertThat(hex(exchange.expects(CHG))).isEqualTo("fd01ff010c00");
    exchange.expects(CON);
    advance(300);
    expectsChge(exchange, 0, 13);
    callerHangsUp();
  }

  /** 1.101, and the note in 2.1.9.4. */
  @Test
  void aForeignNumberGetsChgAlone() {
    between(GERMAN, GERMAN);
    calls(iam("+33123456789", "+4940555100"));
    backup.answers();
    assertThat(exchange.expects(CHG).get(CHARGE_BAND)).contains(40);
    exchange.expects(CON);
    advance(400);
    callerHangsUp();
  }

  @Test
  void aZonedCallGetsNothing() {
    between(GERMAN, GERMAN);
    answeredBy(
        backup,
        TO_PLAIN_SIP.with(NATIONAL_CALL, GermanFf.Call.EMPTY.with(GermanFf.Call.ZONED, true)));
    advance(400);
    callerHangsUp();
    assertThat(record().chargeBand()).isNull();
  }

  @Test
  void aPortedNumberHasTheBandOfItsDirectoryNumber() {
    edit = yaml -> yaml.replace("routes:\n", "routes:\n  - {from: exchange, to: backup}\n");
    between(GERMAN, GERMAN);
    calls(iam("D12350123456", "+4940555100"));
    backup.answers();
    expectsChge(exchange, 0, 12);
    exchange.expects(CON);
    callerHangsUp();
  }

  /** Annex A, T_CHGE. */
  @Test
  void withoutChgeaTheCallIsReleasedBothWaysAfterSixSeconds() {
    between(GERMAN, GERMAN);
    answeredWithBand();
    advance(300);
    expectsChge(exchange, 1, 13);
    clock.advance(Duration.ofMillis(5999));
    exchange.expectsNothing();
    clock.advance(Duration.ofMillis(1));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    backup.accepts("BYE");
    assertThat(record().reason()).contains("T_CHGE");
  }

  /** Annex A, steps 9.1 and 9.4 of the procedures. */
  @ParameterizedTest
  @CsvSource({"fb01fd028082ff010c00, not changed", "fb01fd028581ff010c00, sequence number 5"})
  void aRefusalOrAWrongSequenceNumberReleasesIt(String chgea, String reason) {
    between(GERMAN, GERMAN);
    calls(TO_PLAIN_SIP);
    backup.answers();
    assertThat(exchange.drain()).containsExactly(CHGE, CON);
    exchange.sends(octets(chgea)).expectsRelease(NORMAL_UNSPECIFIED);
    backup.accepts("BYE");
    assertThat(record().reason()).contains(reason);
  }

  @Test
  void aSecondAcknowledgementOfTheChgeBeforeDoesNoHarm() {
    between(GERMAN, GERMAN);
    answeredWithBand();
    advance(300);
    expectsChge(exchange, 1, 13);
    exchange.sends(octets(changed(0, 12))).sends(octets(changed(1, 13)));
    advance(10);
    callerHangsUp();
  }

  /** 3.111. */
  @Test
  void aReloadChangesTheBandAndTheSequenceNumberStartsOverAfter127() throws ConfigException {
    edit = yaml -> yaml.replace("\"+493011\", band: 12", "\"+49501\", band: 12");
    between(GERMAN, GERMAN);
    answeredWithBand();
    for (int sent = 1; sent <= 128; sent++) {
      int band = 20 + sent % 2;
      String yaml = config().replace("\"+49501\", band: 12", "\"+49501\", band: " + band);
      reconfigure(ConfigLoader.load(yaml, Path.of(".")));
      advance(60);
      expectsChge(exchange, sent % 128, band);
      exchange.sends(octets(changed(sent % 128, band)));
      while (!backup.inbox.isEmpty()) {
        SipMessage refresh = backup.inbox.remove();
        if (!refresh.method().equals("ACK")) {
          backup.sends(backup.response(refresh, 200).withSdp(FakePhone.AUDIO));
        }
      }
    }
    callerHangsUp();
  }

  @Test
  void aCallWithPriorityOutlivesTchge() {
    edit = yaml -> yaml.replace("\"+4950\", to: backup", "\"+4950\", to: backup, priority: true");
    between(GERMAN, GERMAN);
    calls(TO_PLAIN_SIP);
    backup.answers();
    assertThat(exchange.drain()).containsExactly(CHGE, CON);
    advance(60);
    callerHangsUp();
  }

  @Test
  void aChgeThatALinkFailureMayHaveLostIsSentAgain() {
    between(GERMAN, GERMAN);
    answeredWithBand();
    advance(300);
    expectsChge(exchange, 1, 13);
    core.isup().at(HOME).pause(FakeExchange.POINT_CODE);
    advance(20);
    core.isup().at(HOME).resume(FakeExchange.POINT_CODE);
    advance(1);
    expectsChge(exchange, 1, 13);
    exchange.sends(octets(changed(1, 13)));
    advance(10);
    callerHangsUp();
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 295, 300})
  void theChangeComesAlsoAfterARestart(int killedAt) {
    between(GERMAN, GERMAN);
    answeredWithBand();
    advance(killedAt);
    exchange.drain();
    kill();
    advance(10);
    restart();
    acceptsProbe();
    advance(Math.max(1, 290 - killedAt));
    expectsChge(exchange, 1, 13);
    exchange.sends(octets(changed(1, 13)));
    advance(10);
    callerHangsUp();
    assertThat(record().details()).containsEntry("chargeBands", "2");
  }

  /** 2.1.9.5: an answer that is repeated without its band would be released. */
  @Test
  void aCrashAtTheAnswerRepeatsTheBandBeforeIt() {
    between(GERMAN + ", services: {charging: {send: chg}}", GERMAN);
    calls(TO_PLAIN_SIP);
    backup.answers();
    exchange.drain();
    kill();
    restart();
    assertThat(exchange.drain()).containsExactly(CHG, CON);
    acceptsProbe();
    callerHangsUp();
  }

  @Test
  void manyChangesAtOneInstantArePacedByTheirAcknowledgements() {
    edit = yaml -> yaml.replace("cics: 1-2,", "cics: 1-40,");
    between(GERMAN, GERMAN);
    for (int cic = 1; cic <= 40; cic++) {
      exchange.on(cic);
      answeredWithBand();
    }
    advance(300);
    List<Integer> told = new ArrayList<>();
    while (exchange.hasMessage()) {
      expectsChge(exchange, 1, 13);
      told.add(exchange.cic.value());
    }
    assertThat(told).hasSize(32);
    for (int i = 0; i < told.size(); i++) {
      exchange.on(told.get(i)).sends(octets(changed(1, 13)));
      if (exchange.hasMessage()) {
        expectsChge(exchange, 1, 13);
        told.add(exchange.cic.value());
      }
    }
    assertThat(told).hasSize(40).doesNotHaveDuplicates();
    for (int cic : told) {
      exchange.on(cic);
      callerHangsUp();
    }
  }

  @Test
  void aCallThatIsReroutedToAnExchangeGetsThatOnesBand() {
    between(GERMAN, GERMAN);
    calls(TO_SIP_THEN_NEXT);
    backup.replies(100);
    advance(15);
    exchange.expects(ACM);
    backup.refuses(503);
    next.expects(IAM);
    next.sends(octets(CHG_33)).sends(acm()).sends(anm());
    assertThat(hex(exchange.expects(CHG))).isEqualTo(CHG_33);
    assertThat(exchange.drain()).containsExactly(CPG, ANM);
    advance(400);
    callerClears();
  }

  @Test
  void aRedirectionKeepsTheBandOfTheDialledNumberAndSendsItOnce() {
    between(GERMAN, GERMAN);
    calls(TO_PLAIN_SIP);
    backup.replies(180);
    exchange.expects(ACM);
    expectsChge(exchange, 0, 12);
    exchange.sends(octets(changed(0, 12)));
    backup.sends(
        backup
            .response(backup.invite, 302)
            .with("Contact", "<sip:+33123456789@127.0.0.3:5080;transport=tcp>"));
    backup.expects("ACK");
    backup.expects("INVITE");
    backup.answers();
    assertThat(exchange.drain()).containsExactly(CPG, ANM);
    callerHangsUp();
    assertThat(record().chargeBand()).isEqualTo(12);
  }

  @Test
  void weZoneACallThatGoesOnByAProfileWithoutBands() {
    between(GERMAN, "q767");
    exchange.sends(iam("+493011222", "+4940555100"));
    next.expects(IAM);
    next.sends(acm()).sends(anm());
    assertThat(exchange.drain()).containsExactly(ACM, CHGE, ANM);
    callerClears();
  }

  @Test
  void soWeDoForASipICallerWhoseIamIsOfTIsup() {
    between(GERMAN, "q767");
    String iam = "01 00 2001 0a 03 02 07 05 8310031102 ff04 07000000 00";
    phone.invites(enclosing(phone.newInvite("+4930112"), iam));
    next.expects(IAM);
    next.sends(acm());
    phone.expects(180);
    assertThat(hex(phone.accepts("INFO"))).isEqualTo(chge(0, 12));
    phone.sends(enclosing(phone.request("INFO"), changed(0, 12))).expects(200);
    advance(10);
    next.releases(USER_BUSY);
    phone.expectsFailure(486);
    assertThat(record().chargeBand()).isEqualTo(12);
  }

  /** 2.1.9.5: without a band the origin would release at the answer. */
  @Test
  void aSipICalleeThatHasGivenNoBandByItsAnswerLeavesTheZoningToUs() {
    answeredBySipI();
    advance(300);
    expectsChge(exchange, 1, 13);
    exchange.sends(octets(changed(1, 13)));
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record().chargeBand()).isEqualTo(13);
  }

  @Test
  void aChgeOfThatCalleeEndsOurZoning() {
    answeredBySipI();
    phone.sends(enclosing(phone.request("INFO"), chge(0, 33))).expects(200);
    expectsChge(exchange, 0, 33);
    exchange.sends(octets(changed(0, 33)));
    assertThat(hex(phone.accepts("INFO"))).startsWith("fb01").contains("ff0121");
    advance(400);
    exchange.expectsNothing();
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record().chargeBand()).isEqualTo(33);
  }

  @Test
  void aSipICalleeThatGivesItsBandWhileItRingsGetsNoneOfOurs() {
    ringsAtSipI();
    phone.sends(enclosing(phone.request("INFO"), CHG_33)).expects(200);
    assertThat(hex(exchange.expects(CHG))).isEqualTo(CHG_33);
    phone.answers();
    advance(400);
    assertThat(exchange.drain()).containsExactly(ANM);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  private void ringsAtSipI() {
    edit = yaml -> yaml.replace("{prefix: \"+4970\", band", "{prefix: \"+4940\", band");
    between(GERMAN, GERMAN);
    exchange.sends(TO_SIP_I);
    phone.expects("INVITE");
    phone.replies(180);
    assertThat(exchange.drain()).containsExactly(ACM);
  }

  private void answeredBySipI() {
    ringsAtSipI();
    phone.answers();
    expectsChge(exchange, 0, 12);
    exchange.expects(ANM);
    exchange.sends(octets(changed(0, 12)));
  }

  private void calls(IsupMessage iam) {
    exchange.sends(iam);
    backup.expects("INVITE");
  }

  private void answeredWithBand() {
    calls(TO_PLAIN_SIP);
    backup.replies(180);
    exchange.expects(ACM);
    expectsChge(exchange, 0, 12);
    exchange.sends(octets(changed(0, 12)));
    backup.answers();
    exchange.expects(ANM);
  }

  /** A call that changed just before a crash has its ACK repeated. */
  private void acceptsProbe() {
    backup.inbox.removeIf(again -> again.method().equals("ACK"));
    backup.accepts("OPTIONS");
  }

  private void callerHangsUp() {
    exchange.releases(NORMAL_CLEARING);
    backup.accepts("BYE");
  }
}
