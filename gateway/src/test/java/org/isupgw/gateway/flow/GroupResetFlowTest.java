package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

class GroupResetFlowTest extends TrunkFlowTest {
  @Override
  String config() {
    return withKeys("etsi-v2", "hunting: ascending");
  }

  @Test
  void aRepeatAttemptWaitsUntilTheOtherCallHasLeftItsChannel() {
    phone.invites("+4930123456");
    exchange.expects(IAM);
    exchange.on(2).sends(iam("30123457", "40555100"));
    SipMessage invite = phone.inbox.remove();

    exchange.on(1).sends(IsupMessage.of(GRS).with(RANGE_AND_STATUS, RangeAndStatus.of(1)));
    exchange.expects(GRA);
    exchange.expects(IAM);
    assertThat(exchange.cic.value()).isEqualTo(2);
    assertThat(media.connection().channel.timeslot()).isEqualTo(2);

    exchangeIsBusy();
    phone.sends(phone.response(invite, 486)).expects("ACK");
  }
}
