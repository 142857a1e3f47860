package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.T_ANSWER;
import static org.isupgw.inap.ops.DetectionPoint.T_BUSY;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.InitialDP;
import org.junit.jupiter.api.Test;

/** A trigger at detection point 12, for a service of the callee's. */
class InTerminatingTriggerTest extends InTransitFlowTest {
  @Override
  String in() {
    return """
      triggers:
        - {prefix: "+4969111", serviceKey: 12, scp: scp1, detectionPoint: 12}
    """;
  }

  @Test
  void theCallGoesOnAsDialledAndIsForwardedOnBusy() {
    caller().sends(iam(ON_ISUP, "40555100"));
    assertThat(scp.expects(InitialDP.class).detectionPoint().number()).isEqualTo(12);
    scp.continues(interrupting(T_BUSY), new Continue());
    assertThat(called(exchange.expects(IAM))).isEqualTo("69111");
    callee().releases(USER_BUSY);
    scp.expectsReport(T_BUSY);
    scp.continues(notifying(T_ANSWER), connect("69222"));
    assertThat(called(exchange.expects(IAM))).isEqualTo("69222F");
    back(acm(), ACM);
    back(anm(), ANM);
    scp.expectsReport(T_ANSWER);
    scp.expectsEnd();
    callerHangsUp();
  }
}
