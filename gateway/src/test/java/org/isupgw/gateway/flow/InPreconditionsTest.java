package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.Qos.acknowledges;
import static org.isupgw.gateway.flow.Qos.described;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.NatureOfConnection.ContinuityCheck.PREVIOUS_CIRCUIT;

import org.isupgw.inap.ops.InitialDP;
import org.isupgw.isup.MessageType;
import org.junit.jupiter.api.Test;

/** Service logic reaches nobody before the caller's path is there (RFC 3312 6). */
class InPreconditionsTest extends InVoiceFlowTest {
  @Override
  String withoutIn() {
    return Qos.ims(super.withoutIn());
  }

  @Test
  void anAnnouncementWaitsForThem() {
    dialsFreephone();
    scp.continues(RESOURCE, PLAY);
    acknowledges(phone, 183);
    advance(3);
    phone.expectsNothing();
    assertThat(media.resource().signal()).isNull();

    Qos.updates(phone, Qos.MET);
    acknowledges(phone, 183);
    phone.expects(200);
    phone.acks();
    assertPlaysWelcome(media.resource());
    scp.ends(RELEASE);
    phone.accepts("BYE");
  }

  @Test
  void aConnectAnnouncesTheCot() {
    dialsFreephone();
    scp.ends(connect("30111"));
    assertThat(Qos.check(exchange.expects(MessageType.IAM))).isEqualTo(PREVIOUS_CIRCUIT);
    acknowledges(phone, 183);
    Qos.updates(phone, Qos.MET);
    exchange.expects(MessageType.COT);
    acknowledges(phone, 183); // The ACM of the SSP has waited too.
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  @Test
  void etr164_9_1_1_6_aCallForTheScpDoesNotGoAheadOfItsCot() {
    exchange.sends(Qos.iam("8001234", PREVIOUS_CIRCUIT));
    scp.expectsNothing();
    exchange.releases(NORMAL_CLEARING);
  }

  private void dialsFreephone() {
    phone.invites(described(Qos.invite(phone, FREEPHONE), Qos.UNMET));
    scp.expects(InitialDP.class);
  }
}
