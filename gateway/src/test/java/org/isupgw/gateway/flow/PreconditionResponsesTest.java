package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.Qos.COT_PASSED;
import static org.isupgw.gateway.flow.Qos.described;
import static org.isupgw.gateway.flow.Qos.segments;
import static org.isupgw.gateway.flow.Qos.status;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.NOT_REQUIRED;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.PREVIOUS_CIRCUIT;

import org.isupgw.isup.CauseValue;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** Responses to an INVITE with preconditions of which the exchange is told nothing. */
class PreconditionResponsesTest extends TrunkFlowTest {
  @Override
  String config() {
    return Qos.ims(CONFIG, "recordHeaders: [X-Ref]");
  }

  @Test
  void rfc7315_4_6_the183ThatOnlyReservesIsRecorded() {
    exchange.sends(Qos.iam("30123456", NOT_REQUIRED));
    SipMessage invite = phone.expects("INVITE");
    SipMessage reserving =
        phone
            .response(invite, 183)
            .with("Require", "100rel")
            .with("RSeq", "1")
            .with("P-Charging-Vector", invite.header("P-Charging-Vector") + ";term-ioi=far.example")
            .with("X-Ref", "4711");
    phone.sends(described(reserving, segments("none", "sendrecv"))).accepts("PRACK");
    exchange.expectsNothing();
    phone.refuses(486);
    exchange.expectsRelease(CauseValue.USER_BUSY);
    assertThat(record().details())
        .containsEntry("termIoi", "far.example")
        .containsEntry("header.X-Ref", "4711");
  }

  @Test
  void a420ThatNamesNothingMeansWhatTheInviteRequiredEvenAfterTheCot() {
    exchange.sends(Qos.iam("30123456", PREVIOUS_CIRCUIT));
    phone.expects("INVITE");
    exchange.sends(COT_PASSED);
    phone.refuses(420);
    assertThat(status(phone.expects("INVITE"))).isEmpty();
    phone.refuses(420);
    exchange.expectsRelease(CauseValue.PROTOCOL_ERROR);
  }
}
