package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_ANSWER;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.FREEPHONE;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.isup.Cause;
import org.isupgw.isup.Location;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

/** No media gateway can play into an RTP stream. */
class InNoResourcesTest extends InVoiceFlowTest {
  InNoResourcesTest() {
    media.hasResources = false;
  }

  @Test
  void theScpHearsSoAndCanStillConnect() {
    phoneDialsFreephone();
    scp.continues(RESOURCE).expectsError(InapError.SYSTEM_FAILURE);
    scp.ends(connect("30111"));
    phone.expects(183);
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void aCallerOnACircuitNeedsNone() {
    exchangeDialsFreephone();
    scp.continues(RESOURCE, PLAY);
    assertThat(exchange.drain()).containsExactly(ACM, ANM);
    assertPlaysWelcome(media.connection());
    scp.ends(RELEASE);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
  }

  @Test
  void aGappedSipCallerIsRefusedAtOnce() {
    Cause busy = Cause.of(USER_BUSY, Location.TRANSIT);
    scp.begins(CallGap.of(Criteria.ofService(10), 60, -1).withTreatment(WELCOME, busy));
    scp.expectsEnd();
    phone.invites(FREEPHONE);
    phone.expectsFailure(486);
  }

  @Test
  void anInitiatedCallRingsAndIsSilent() {
    scp.begins(
        InitiateCallAttempt.to(national("30111"), null), interrupting(O_ANSWER), new Continue());
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    scp.expectsReport(O_ANSWER);
    assertThat(media.connection().settings.direction()).isEqualTo(Direction.INACTIVE);
    scp.continues(RESOURCE).expectsError(InapError.SYSTEM_FAILURE);
    scp.ends(RELEASE);
    exchange.expectsRelease(NORMAL_UNSPECIFIED);
  }
}
