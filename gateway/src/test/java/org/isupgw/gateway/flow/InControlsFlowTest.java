package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.UNALLOCATED_NUMBER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.CollectedDigits;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.ServiceFilteringResponse;
import org.isupgw.isup.Octets;
import org.junit.jupiter.api.Test;

/** The examples of docs/in-resources.md and docs/in-tables.md, through the whole gateway. */
class InControlsFlowTest extends InFlowTest {
  @Override
  String in() {
    return """
      triggers:
        - {prefix: "+49800", serviceKey: 10, scp: scp1}
        - {prefix: "+49801", table: freephone}
      tables:
        freephone:
          - {number: "+498011234", to: ["+4930111", "+4930222", "+4930333"], noAnswer: 20s}
    """;
  }

  @Test
  void pinIsCollected() {
    exchangeDialsFreephone();
    var pin = CollectedDigits.of(2, 4).withEndOfReply("#");
    scp.continues(
        ConnectToResource.LOCAL,
        PromptAndCollectUserInformation.of(pin, InformationToSend.Inband.of(1)));
    exchange.expects(ACM);
    exchange.expects(ANM);
    media.connection().press("12#");
    assertThat(scp.expectsResult().digits().digits()).isEqualTo("12#");
    scp.ends(new ReleaseCall(null));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
  }

  @Test
  void gapInACallsDialogueRefusesTheNextCallAndMarksTheOneAfter() {
    exchangeDialsFreephone();
    scp.ends(CallGap.of(Criteria.ofCalled(national("800")), 60, -1), new ReleaseCall(null));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
    exchange.sends(FREEPHONE_IAM).expectsRelease(NORMAL_UNSPECIFIED);
    assertThat(record().reason()).isEqualTo("scp1 has a call gap on calls to +49800");

    scp.begins(CallGap.of(Criteria.ofCalled(national("800")), 60, 1000));
    scp.expectsEnd();
    assertThat(exchangeDialsFreephone().gapEncountered())
        .isEqualTo(InitialDP.GapEncountered.SCP_OVERLOAD);
    scp.ends(new ReleaseCall(null));
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
  }

  @Test
  void chargeableVoteIsAnsweredAndReportedAmongAHundredCounters() {
    scp.begins(
        new ActivateServiceFiltering(
            new ActivateServiceFiltering.CallTreatment(
                Octets.of(1), InformationToSend.Inband.of(1), 100, null),
            new ActivateServiceFiltering.NumberOfCalls(0),
            new ActivateServiceFiltering.After(60),
            Criteria.ofCalledAndService(national("8001200"), 10),
            null));
    scp.expectsResult();
    scp.expectsEnd();
    exchange.sends(FREEPHONE_IAM).expects(ACM);
    exchange.expects(ANM);
    media.connection().endAnnouncement();
    exchange.expectsRelease(NORMAL_UNSPECIFIED);

    advance(62);
    ServiceFilteringResponse response = scp.expects(ServiceFilteringResponse.class);
    assertThat(response.last()).isTrue();
    assertThat(response.counters())
        .hasSize(100)
        .filteredOn(count -> count.value() > 0)
        .containsExactly(new ServiceFilteringResponse.Count(34, 1));
    scp.dialogue().forgets();
  }

  @Test
  void tableTriesEachNumberAndTheLastOnesFailureReachesTheCaller() {
    exchange.sends(iam("8011234", "40555100")).expects(ACM);
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+4930111@");
    phone.refuses(404);
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+4930222@");
    phone.refuses(486);
    assertThat(phone.expects("INVITE").requestUri()).startsWith("sip:+4930333@");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);

    exchange.sends(iam("8019", "40555100")).expectsRelease(UNALLOCATED_NUMBER);
  }
}
