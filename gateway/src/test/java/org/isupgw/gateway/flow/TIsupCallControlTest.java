package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SGM;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.Octets;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.sdp.Codec;
import org.junit.jupiter.api.Test;

/** The call control rules of 163 TR 75.98, through the whole gateway. */
class TIsupCallControlTest extends TrunkFlowTest {
  @Override
  String config() {
    return withKeys("de-t-isup", "hunting: descending", "hopCounter: 20");
  }

  @Test
  void ourIamHasTheConfiguredHopCountAndNoEchoIndicator() {
    RelayedLeg.calls(core.calls(), iam("30123456", "40555100"), Codec.PCMA);
    IsupMessage sent = exchange.expects(IAM);
    assertThat(sent.get(HOP_COUNTER)).contains(20);
    assertThat(sent.get(NATURE_OF_CONNECTION)).contains(NatureOfConnection.EMPTY);
    exchange.releases(CauseValue.USER_BUSY);
  }

  @Test
  void aCallWithNoHopLeftIsRecorded() {
    exchange.sends(iam("30123456", "40555100").with(HOP_COUNTER, 1));
    exchange.expectsRelease(CauseValue.EXCHANGE_ROUTING_ERROR);
    assertThat(record()).extracting("calling", "cause").containsExactly("+4940555100", 25);
  }

  @Test
  void q784_5_2_5_aCallWhoseCotNeverComesIsRecorded() {
    exchange.sends(
        iam("110", "40555100")
            .with(
                NATURE_OF_CONNECTION,
                NatureOfConnection.EMPTY.with(
                    NatureOfConnection.CONTINUITY_CHECK, ContinuityCheck.PREVIOUS_CIRCUIT)));
    advance(15);
    exchange.expectsRelease(CauseValue.TEMPORARY_FAILURE);
    assertThat(record()).extracting("called", "setupTime").containsExactly("+49110", START);
    assertThat(record().reason()).contains("T8");
  }

  @Test
  void thereIsOneRepeatAttempt() {
    phone.invites("+4930123456");
    for (int cic : List.of(2, 1)) {
      exchange.expects(IAM);
      assertThat(exchange.cic).isEqualTo(new Cic(cic));
      exchange.releases(CauseValue.REQUESTED_CIRCUIT_NOT_AVAILABLE);
    }
    phone.expectsFailure(503);
    assertThat(record().reason()).contains("cause 44", "2 circuits");
  }

  @Test
  void q784_5_2_4_susReachesTheOtherLegAndT6EndsBoth() {
    RelayedLeg leg = RelayedLeg.calls(core.calls(), iam("30123456", "40555100"), Codec.PCMA);
    exchange.expects(IAM);
    IsupMessage sus = IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.NETWORK);
    exchange.sends(Messages.acm()).sends(Messages.anm()).sends(sus).sends(sus.as(RES)).sends(sus);
    advance(4);
    exchange.expectsRelease(CauseValue.RECOVERY_ON_TIMER_EXPIRY);
    assertThat(leg.heard).map(IsupMessage::type).containsExactly(ACM, ANM, SUS, RES, SUS, REL);
  }

  @Test
  void aSegmentedIamIsOneCall() {
    IsupMessage first =
        iam("30123456", "40555100")
            .with(
                OPTIONAL_FORWARD_CALL,
                OptionalForwardCall.EMPTY.with(OptionalForwardCall.SEGMENTATION, true));
    exchange.sends(first);
    phone.expectsNothing();
    exchange.sends(IsupMessage.of(SGM).with(USER_TO_USER, Octets.of(0, 1, 2)));
    phone.expects("INVITE");
    phoneCompletes(CON);
    exchange.sends(first).releases(NORMAL_CLEARING);
    assertThat(records).extracting("called").containsExactly("+4930123456", "+4930123456");
  }
}
