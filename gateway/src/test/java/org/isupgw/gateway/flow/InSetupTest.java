package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.NO_CIRCUIT_AVAILABLE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CCR;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.SGM;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_TELESERVICE;
import static org.isupgw.lab.exchange.Messages.acm;

import java.util.List;
import java.util.stream.Stream;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.Octets;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RawParameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ETR 164, 9.1: from the IAM to the SCP, and on by its word. */
class InSetupTest extends InTransitFlowTest {
  private static final PartyNumber ADDITIONAL =
      national("40777").withQualifier(PartyNumber.Qualifier.ADDITIONAL_CALLING);

  @Test
  void initialDpHasWhatTable4Lists() {
    IsupMessage iam =
        FREEPHONE_IAM
            .with(CALLING_CATEGORY, Category.PAYPHONE)
            .with(LOCATION_NUMBER, national("401"))
            .with(ORIGINAL_CALLED_NUMBER, national("402"))
            .with(REDIRECTING_NUMBER, national("403"))
            .with(GENERIC_NUMBER, ADDITIONAL)
            .with(raw(REDIRECTION_INFORMATION, "0311"))
            .with(raw(USER_TELESERVICE, "9181"))
            .with(raw(USER_SERVICE_INFORMATION, "8090a3"));
    caller().sends(iam);
    InitialDP asked = scp.expects(InitialDP.class);
    assertThat(
            List.of(
                asked.calledNumber(),
                asked.callingNumber(),
                asked.locationNumber(),
                asked.originalCalledNumber(),
                asked.redirectingNumber(),
                asked.additionalCallingNumber()))
        .map(PartyNumber::digits)
        .containsExactly("8001234", "40555100", "401", "402", "403", "40777");
    assertThat(asked.category()).isEqualTo(Category.PAYPHONE);
    assertThat(iam.get(FORWARD_CALL)).contains(asked.forwardCall());
    assertThat(iam.get(USER_TELESERVICE)).contains(asked.highLayer());
    assertThat(iam.get(USER_SERVICE_INFORMATION)).contains(asked.bearerCapability());
    assertThat(iam.get(REDIRECTION_INFORMATION)).contains(asked.redirection());
    scp.ends(new ReleaseCall(null));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
  }

  @Test
  void initialDpWaitsForTheLastSegmentAndAGoodCot() {
    caller()
        .sends(
            checked()
                .with(
                    OPTIONAL_FORWARD_CALL,
                    OptionalForwardCall.EMPTY.with(OptionalForwardCall.SEGMENTATION, true)));
    scp.expectsNothing();
    caller().sends(IsupMessage.of(SGM).with(GENERIC_NUMBER, ADDITIONAL));
    scp.expectsNothing();
    caller().sends(IsupMessage.of(COT).with(CONTINUITY, true));
    assertThat(scp.expects(InitialDP.class).additionalCallingNumber().digits()).isEqualTo("40777");
    scp.ends(new ReleaseCall(Cause.of(USER_BUSY, Location.PUBLIC_REMOTE)));
    assertThat(exchange.expectsRelease(USER_BUSY).location()).isEqualTo(Location.PUBLIC_REMOTE);
  }

  @Test
  void aFailedCheckOpensNoDialogue() {
    caller().sends(checked()).sends(IsupMessage.of(COT).with(CONTINUITY, false));
    scp.expectsNothing();
    caller().sends(IsupMessage.of(CCR)).releases(NORMAL_UNSPECIFIED);
  }

  @Test
  void connectSendsTheEarlyAcmAndMapsTable5() {
    caller().sends(FREEPHONE_IAM.with(GENERIC_NUMBER, ADDITIONAL));
    scp.expects(InitialDP.class);
    scp.ends(
        connect(ON_ISUP)
            .withCategory(Category.PAYPHONE)
            .withCallingNumber(national("40888"))
            .withOriginalCalledNumber(national("402"))
            .withRedirectingNumber(national("403"))
            .withRedirection(REDIRECTION_INFORMATION.decode(Octets.parse("0311")).orElseThrow()));
    IsupMessage acm = exchange.expects(ACM);
    assertThat(acm.parameters()).hasSize(1);
    assertThat(octets(acm, BACKWARD_CALL).get(0)).isZero();
    assertThat(octets(acm, BACKWARD_CALL).get(1) & ~0x20)
        .as("but for echo control")
        .isEqualTo(0x14);
    IsupMessage iam = exchange.expects(IAM);
    assertThat(called(iam)).isEqualTo("69111F");
    assertThat(iam.get(CALLING_CATEGORY)).contains(Category.PAYPHONE);
    assertThat(
            Stream.of(
                    CALLING_NUMBER,
                    GENERIC_NUMBER,
                    ORIGINAL_CALLED_NUMBER,
                    REDIRECTING_NUMBER,
                    CALLED_IN_NUMBER)
                .flatMap(key -> iam.all(key).stream()))
        .map(PartyNumber::digits)
        .containsExactly("40555100", "40888", "402", "403", "8001234");
    assertThat(octets(iam, REDIRECTION_INFORMATION)).isEqualTo(Octets.parse("0311"));
    back(acm().as(CON), ANM);
    callerHangsUp();
  }

  @ParameterizedTest
  @CsvSource({"ACM", "CON"})
  void cutAndPasteSendsNoEarlyAcm(MessageType first) {
    exchangeDialsFreephone();
    scp.ends(connect("69").withCutAndPaste(3));
    assertThat(called(exchange.expects(IAM))).startsWith("691234");
    back(acm().as(first), first);
    callerHangsUp();
  }

  @Test
  void furtherDestinationsFollowARouteFailure() {
    exchangeDialsFreephone();
    scp.ends(
        connect(ON_ISUP)
            .withDestinations(
                List.of(
                    PartyNumber.of(NatureOfAddress.INTERNATIONAL, "33111"),
                    national(ON_ISUP),
                    national(ON_SIP))));
    exchange.expects(ACM);
    exchange.expects(IAM);
    callee().releases(NO_CIRCUIT_AVAILABLE);
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+4930111@");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    assertThat(record().details().get("leg1")).startsWith("to=- number=" + UNROUTED);
    assertThat(record().details()).containsKey("leg3").doesNotContainKey("leg4");
  }

  @Test
  void continueGoesOnAsDialledWithoutAnEarlyAcm() {
    phoneDialsFreephone();
    scp.continues(new Continue()).expectsEnd();
    phone.expectsNothing();
    assertThat(called(exchange.expects(IAM))).startsWith("8001234");
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
    assertThat(record().details()).doesNotContainKey("translated");
  }

  @Test
  void releaseCallClearsBothWaysAndChargingAfterItIsKept() {
    answered(BcsmEvent.notified(O_DISCONNECT));
    scp.continues(charging("01"), new ReleaseCall(null), charging("02")).expectsEnd();
    bothAreReleased(NORMAL_UNSPECIFIED);
    assertThat(record().details())
        .containsEntry("chargingInformation1", "01")
        .containsEntry("chargingInformation2", "02");
  }

  @Test
  void t7ReleasesBothWaysWithCause31() {
    connected(FREEPHONE_IAM);
    advance(24);
    exchange.expectsNothing();
    advance(1);
    bothAreReleased(NORMAL_UNSPECIFIED);
  }

  /** Bit A says "transit interpretation", which only a type B exchange follows. */
  @Test
  void unknownParametersAreHandledAsAtATypeAExchange() {
    RawParameter unknown = new RawParameter(0xDD, Octets.of(1));
    IsupMessage iam =
        connected(FREEPHONE_IAM.with(unknown).with(raw(PARAMETER_COMPATIBILITY, "dd90")));
    assertThat(iam.parameters()).doesNotContain(unknown);
    callerHangsUp();
    caller().sends(FREEPHONE_IAM.with(unknown).with(raw(PARAMETER_COMPATIBILITY, "dd82")));
    exchange.expectsRelease(new CauseValue(99));
  }

  private static IsupMessage checked() {
    return FREEPHONE_IAM.with(
        NATURE_OF_CONNECTION,
        NatureOfConnection.EMPTY.with(
            NatureOfConnection.CONTINUITY_CHECK, NatureOfConnection.ContinuityCheck.THIS_CIRCUIT));
  }
}
