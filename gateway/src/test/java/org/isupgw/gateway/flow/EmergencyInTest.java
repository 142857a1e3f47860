package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.isup.CauseValue;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

/** Emergency calls that meet a trigger. */
class EmergencyInTest extends InFlowTest {
  @Override
  String withoutIn() {
    return CONFIG + "  - {from: exchange, prefix: 112, to: core}\n";
  }

  @Override
  String in() {
    return """
      triggers:
        - {prefix: [112, "+49800"], serviceKey: 10, scp: scp1, default: {release: 21}}
    """;
  }

  @Test
  void noGapHoldsItAndItsMarkOutlastsTheTranslation() {
    scp.begins(CallGap.of(Criteria.ofService(10), 60, -1));
    scp.expectsEnd();
    exchange.sends(FREEPHONE_IAM).expectsRelease(CauseValue.NORMAL_UNSPECIFIED);

    exchange.sends(iam("112", "40555100"));
    scp.expects(InitialDP.class);
    scp.ends(connect("69123456"));
    assertThat(reachesCore().requestUri()).startsWith("sip:+4969123456@");
  }

  @Test
  void itGoesOnWithoutItsScpWhateverTheDefault() {
    core.isup().at(HOME).pause(SCP);
    exchange.sends(FREEPHONE_IAM).expectsRelease(CauseValue.CALL_REJECTED);
    exchange.sends(iam("112", "40555100"));
    assertThat(reachesCore().requestUri()).startsWith("sip:112@");
  }

  private SipMessage reachesCore() {
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.header("Resource-Priority")).isEqualTo("ets.0");
    exchange.drain();
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    return invite;
  }
}
