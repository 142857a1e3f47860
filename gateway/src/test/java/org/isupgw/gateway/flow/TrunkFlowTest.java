package org.isupgw.gateway.flow;

import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;

/** Flows on a trunk group that has keys of its own. */
abstract class TrunkFlowTest extends FlowTest {
  static String withKeys(String profile, String... keys) {
    return CONFIG.replace(
        "profile: etsi-v2", "profile: " + profile + "\n    " + String.join("\n    ", keys));
  }

  /** The phone, which has an INVITE, answers and hangs up. Returns the answer as ISUP has it. */
  IsupMessage phoneCompletes(MessageType answer) {
    phone.answers();
    IsupMessage sent = exchange.expects(answer);
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
    return sent;
  }

  /** The exchange, which has an IAM, refuses the call. */
  void exchangeIsBusy() {
    exchange.releases(CauseValue.USER_BUSY);
    phone.expectsFailure(486);
  }
}
