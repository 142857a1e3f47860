package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.time.Duration;
import java.util.List;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoutingFlowTest extends RoutedFlowTest {
  @Test
  void aShortNumberHasItsOwnRoute() {
    assertThat(reaches(backup, dialling("112")).requestUri()).startsWith("sip:112@");
    assertThat(record().details()).containsEntry("route", "routes[2] (line 29)");
    exchange.sends(dialling("115")).expectsRelease(CauseValue.NO_ROUTE_TO_DESTINATION);
  }

  @Test
  void theCallingNumberDecidesOnlyAmongEqualPrefixes() {
    reaches(backup, Messages.iam("40555", "21555"));
    reaches(phone, Messages.iam("800555", "21555"));
    reaches(phone, Messages.iam("40555", "22555"));
  }

  @Test
  void aRouteBarsOneCategoryAndLeavesOthersToAShorterPrefix() {
    exchange.sends(iam("900555").with(CALLING_CATEGORY, Category.PAYPHONE));
    exchange.expectsRelease(CauseValue.CALL_REJECTED);
    assertThat(record().reason()).isEqualTo("routes[7] (line 34) bars calls to +49900555");
    assertThat(record().releasedBy()).isEqualTo("gateway");
    reaches(phone, iam("900555"));
  }

  @Test
  void aRouteBarsOneBearer() {
    exchange.sends(iam("40555").with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K));
    exchange.expectsRelease(CauseValue.BEARER_NOT_AUTHORIZED);
  }

  @Test
  void aNumberIsRewrittenBeforeRoutingAndForItsTarget() {
    assertThat(reaches(phone, dialling("103340555")).requestUri()).startsWith("sip:+4940555@");
    assertThat(record().called()).isEqualTo("103340555");
    assertThat(record().details()).containsEntry("calledOut", "+4940555");

    assertThat(reaches(backup, Messages.iam("40555", "21555")).requestUri())
        .startsWith("sip:040555@");

    PartyNumber called =
        reachesExchange(phone, phone.newInvite("+4969555")).get(CALLED_NUMBER).orElseThrow();
    assertThat(called.signals()).isEqualTo("555F");
    assertThat(called.nature()).isEqualTo(NatureOfAddress.SUBSCRIBER);
  }

  @Test
  void aRouteRewritesBothNumbersAndAWithheldOneStaysSo() {
    PartyNumber withheld =
        PartyNumber.of(NatureOfAddress.NATIONAL, "30123")
            .withPresentation(PartyNumber.Presentation.RESTRICTED);
    SipMessage invite = reaches(phone, iam("8001234").with(CALLING_NUMBER, withheld));
    assertThat(invite.requestUri()).startsWith("sip:+4930555@");
    assertThat(invite.header("P-Asserted-Identity")).contains("+4931123@");
    assertThat(invite.header("From")).contains("anonymous");
    assertThat(record().details()).containsEntry("callingOut", "+4931123");

    IsupMessage iam = reachesExchange(backup, backup.newInvite("+4930555"));
    assertThat(iam.get(CALLING_NUMBER).orElseThrow().digits()).isEqualTo("40100");
  }

  @Test
  void aRuleThatLeavesNoDigitsRefusesTheCall() {
    phone.invites("+4969");
    phone.expectsFailure(484);
    assertThat(record().reason()).contains("leaves no usable number of +4969");
  }

  @Test
  void onlyTheChosenCausesLeadToTheNextTarget() {
    exchange.sends(iam("89555"));
    phone.expects("INVITE");
    phone.refuses(486);
    backup.expects("INVITE");
    backup.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
    assertThat(record().details().get("attempt1")).startsWith("core, cause 17");

    exchange.sends(iam("89555"));
    phone.expects("INVITE");
    phone.refuses(503);
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
  }

  @Test
  void weightsShareTheCallsAndTheOtherTargetIsStillTried() {
    int firstToCore = 0;
    for (int call = 0; call < 200; call++) {
      exchange.sends(iam("70555"));
      boolean toCore = backup.inbox.isEmpty();
      firstToCore += toCore ? 1 : 0;
      for (FakePhone callee : toCore ? List.of(phone, backup) : List.of(backup, phone)) {
        callee.expects("INVITE");
        callee.refuses(503);
      }
      exchange.expects(MessageType.REL);
      exchange.sends(Messages.rlc());
    }
    assertThat(firstToCore).isBetween(130, 170);
  }

  @Test
  void aTransitCallJoinsTwoCircuits() {
    exchange.on(1).sends(iam("51555"));
    assertThat(called(exchange.expects(IAM))).isEqualTo("51555");
    assertThat(exchange.cic.value()).isEqualTo(5);
    exchange.sends(Messages.acm()).expects(ACM);
    exchange.on(5).sends(Messages.anm()).expects(ANM);
    assertThat(exchange.cic.value()).isEqualTo(1);
    assertThat(media.open)
        .map(
            c ->
                c.channel.timeslot()
                    + " "
                    + c.settings.direction()
                    + " "
                    + c.settings.remote().port())
        .containsExactly("1 SENDRECV 20005", "5 SENDRECV 20001");

    for (MessageType type : List.of(MessageType.SUS, MessageType.RES)) {
      IsupMessage message = IsupMessage.of(type).with(SUSPEND_RESUME, Initiator.SUBSCRIBER);
      assertThat(exchange.on(5).sends(message).expects(type)).isEqualTo(message);
      assertThat(exchange.cic.value()).isEqualTo(1);
    }

    advance(7);
    exchange.on(1).releases(CauseValue.NORMAL_CLEARING);
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    CallRecord record = record();
    assertThat(
            List.of(
                record.direction(),
                record.trunkGroup(),
                record.cic(),
                record.to(),
                record.durationMs()))
        .isEqualTo(List.of("isup-to-isup", "exchange", 1, "transit", 7000L));
    assertThat(record.details()).containsEntry("cicOut", "5");
  }

  @Test
  void aTransitCallOverflowsToSip() {
    exchange.on(1).sends(iam("51555")).expects(IAM);
    exchange.releases(CauseValue.SWITCHING_EQUIPMENT_CONGESTION);
    phone.expects("INVITE");
    phone.answers();
    exchange.expects(MessageType.CON);
    assertThat(media.connection().settings.remote().port()).isEqualTo(4000);
    phone.hangsUp();
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    assertThat(record().direction()).isEqualTo("isup-to-sip");
  }

  @Test
  void aPortedNumberIsRoutedByItsRoutingNumber() {
    assertThat(called(reachesExchange(phone, phone.newInvite("+49307771"))))
        .isEqualTo("D123307771");
    assertThat(record().to()).isEqualTo("local");
    assertThat(record().details())
        .containsEntry("portability", "ported")
        .containsEntry("routingNumber", "D123");
  }

  @Test
  void aPortTakesEffectByItselfAtItsTime() {
    assertThat(called(reachesExchange(phone, phone.newInvite("+49305561")))).isEqualTo("305561");
    clock.advance(Duration.ofMinutes(1));
    assertThat(called(reachesExchange(phone, phone.newInvite("+49305561"))))
        .isEqualTo("D123305561");
  }

  @Test
  void npdiFromATrustedPeerSparesTheLookUp() {
    assertThat(called(reachesExchange(phone, phone.newInvite("+49307771;npdi"))))
        .isEqualTo("307771");
    assertThat(record().to()).isEqualTo("exchange");
  }

  @ParameterizedTest
  @ValueSource(strings = {"+499007771", "+49D123900555"})
  void aBarredNumberStaysSoWhenPorted(String number) {
    phone.invites(number);
    phone.expectsFailure(403);
  }

  @Test
  void aPeerIsToldOfTheLookUp() {
    exchange.on(9);
    assertThat(reaches(phone, iam("307771")).requestUri())
        .startsWith("sip:+49307771;npdi;rn=+49-D123@");
    assertThat(reaches(phone, iam("308881")).requestUri()).startsWith("sip:+49308881;npdi@");
    assertThat(reaches(phone, iam("+36123")).requestUri()).startsWith("sip:+36123@");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"alice", "+493077712345678901234567", "+49301234567890123456789012345678901234"})
  void aNameOrAnEndlessNumberGetsNoIam(String called) {
    phone.invites(called);
    phone.expectsFailure(484);
  }
}
