package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.FACILITY_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.NOT_MEMBER_OF_CUG;
import static org.isupgw.isup.CauseValue.NO_ANSWER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CUG_INTERLOCK;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.ServiceFilteringResponse;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RedirectionInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What depends on where a call really goes, when one trunk group has routes to ISUP and to SIP. */
class InDestinationTest extends InTransitFlowTest {
  private static final IsupMessage MEMBER = member(FREEPHONE_IAM);
  private static final IsupMessage ESSENTIAL_SERVICE_2 =
      FREEPHONE_IAM.with(raw(USER_TO_USER_INDICATORS, "18"));

  @Override
  String withoutIn() {
    return super.withoutIn().replace("to: far}", "to: [far, core]}");
  }

  /** ETR 164 table 12. */
  @Test
  void aClosedUserGroupCallGoesOnAsIsup() {
    assertThat(octets(connected(MEMBER), CUG_INTERLOCK)).hasToString("04900001");
    callerHangsUp();
  }

  /** ETR 164 table 12, Q.767 table E-1. */
  @Test
  void aClosedUserGroupCallGets87OnlyTowardPlainSip() {
    sentToSip(MEMBER);
    exchange.expectsRelease(NOT_MEMBER_OF_CUG);
  }

  /** Q.767 table E-1. */
  @Test
  void withOutgoingAccessItGoesToPlainSipAsAnOrdinaryCall() {
    sentToSip(MEMBER.with(raw(OPTIONAL_FORWARD_CALL, "02")));
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  /** Q.767 table E-1. */
  @Test
  void aSecondChoiceOnSipDoesNotKeepAClosedUserGroupFromTheFirst() {
    IsupMessage onward = caller().sends(member(iam(ON_ISUP, "40555100"))).expects(IAM);
    assertThat(octets(onward, CUG_INTERLOCK)).hasToString("04900001");
    callerHangsUp();
  }

  /** ETR 164 9.7.1.1. */
  @Test
  void aFilteredClosedUserGroupCallGets29() {
    scp.begins(
        new ActivateServiceFiltering(
            new ActivateServiceFiltering.CallTreatment(
                Octets.of(0), new InformationToSend.Display("Thank you"), 1, null),
            new ActivateServiceFiltering.NumberOfCalls(0),
            new ActivateServiceFiltering.After(60),
            Criteria.ofService(10),
            null));
    scp.expectsResult();
    scp.expectsEnd();
    assertThat(caller().sends(MEMBER).expectsRelease(FACILITY_REJECTED).diagnostics())
        .hasToString("1a");
    advance(65);
    scp.expects(ServiceFilteringResponse.class);
    scp.dialogue().forgets();
  }

  /** ETR 164 table 12. */
  @Test
  void anEssentialUserToUserServiceIsDecidedByTheDestination() {
    assertThat(octets(connected(ESSENTIAL_SERVICE_2), USER_TO_USER_INDICATORS)).hasToString("18");
    callerHangsUp();

    sentToSip(ESSENTIAL_SERVICE_2);
    assertThat(exchange.expectsRelease(FACILITY_REJECTED).diagnostics()).hasToString("2a");
  }

  /** ETR 164 9.1.1.1.1: the early ACM has no other optional parameter. */
  @Test
  void theEarlyAcmDoesNotRefuseWhatTheCalleeMayProvide() {
    caller().sends(FREEPHONE_IAM.with(raw(USER_TO_USER_INDICATORS, "10")));
    scp.expects(InitialDP.class);
    scp.ends(connect(ON_ISUP));
    assertThat(exchange.expects(ACM).has(USER_TO_USER_INDICATORS)).isFalse();
    exchange.expects(IAM);
    IsupMessage provided = back(acm().with(raw(USER_TO_USER_INDICATORS, "11")), CPG);
    assertThat(octets(provided, USER_TO_USER_INDICATORS)).hasToString("11");
    callerHangsUp();
  }

  /** ETR 164 9.1.5. */
  @Test
  void plainSipLearnsTheDialledNumber() {
    sentToSip(FREEPHONE_IAM);
    assertThat(phone.expects("INVITE").header("History-Info"))
        .isEqualTo(
            "<sip:+498001234@127.0.0.1:5060;user=phone>;index=1, "
                + "<sip:+4930111@127.0.0.1:5060;user=phone;cause=380>;index=1.1;mp=1");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  /** ETR 164 9.1.1.3: although the SSP is an intermediate exchange. */
  @Test
  void t9RunsTowardTheCallee() {
    connected(FREEPHONE_IAM);
    back(acm(), CPG);
    advance(89);
    exchange.expectsNothing();
    advance(1);
    bothAreReleased(NO_ANSWER);
  }

  /** ETR 164 9.4.1.4: the caller's exchange runs no T9 after the first answer. */
  @Test
  void aFollowOnCalleeOnSipDoesNotRingForEver() {
    answered(BcsmEvent.interrupted(DetectionPoint.O_DISCONNECT).withLeg(LegId.CALLED));
    callee().releases(NORMAL_CLEARING);
    scp.expects(EventReportBCSM.class);
    scp.ends(connect(ON_SIP));
    phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(CPG);
    advance(179);
    phone.expectsNothing();
    advance(1);
    exchange.expectsRelease(NO_ANSWER);
    phone.accepts("CANCEL");
    phone.refuses(487);
  }

  /** 163 TR 75.98, annex A, procedure 23. */
  @ParameterizedTest
  @CsvSource({"0, 1", "3, 3", "7, 5"})
  void theScpsRedirectionCounterIsKeptInRange(int given, int sent) {
    caller().sends(FREEPHONE_IAM);
    scp.expects(InitialDP.class);
    scp.ends(
        connect(ON_ISUP)
            .withRedirection(
                RedirectionInformation.EMPTY
                    .with(
                        RedirectionInformation.REDIRECTING,
                        RedirectionInformation.Redirecting.DIVERTED)
                    .with(RedirectionInformation.COUNTER, given)));
    exchange.expects(ACM);
    var onward = exchange.expects(IAM).get(REDIRECTION_INFORMATION).orElseThrow();
    assertThat(onward.get(RedirectionInformation.COUNTER)).isEqualTo(sent);
    callerHangsUp();
  }

  private void sentToSip(IsupMessage iam) {
    caller().sends(iam);
    scp.expects(InitialDP.class);
    scp.ends(connect(ON_SIP));
    exchange.expects(ACM);
  }

  private static IsupMessage member(IsupMessage iam) {
    return iam.with(raw(OPTIONAL_FORWARD_CALL, "03")).with(raw(CUG_INTERLOCK, "04900001"));
  }
}
