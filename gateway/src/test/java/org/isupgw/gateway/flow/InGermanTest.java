package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.UNALLOCATED_NUMBER;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.junit.jupiter.api.Test;

/** The SSP between two T-ISUP trunk groups. */
class InGermanTest extends InTransitFlowTest {
  private static final IsupMessage QUERYING = FREEPHONE_IAM.with(raw(QUERY_ON_RELEASE, "8a"));

  @Override
  String withoutIn() {
    return super.withoutIn().replace("etsi-v2", "de-t-isup").replace(", t9: 90s", "");
  }

  /** 163 TR 75.98 6.11: an SSP treats it as a diverting exchange does. */
  @Test
  void queryOnReleasePassesTheSspInNeitherDirection() {
    assertThat(connected(QUERYING).has(QUERY_ON_RELEASE)).isFalse();
    callee().sends(rel(UNALLOCATED_NUMBER).with(raw(QUERY_ON_RELEASE, "90"))).expects(RLC);
    IsupMessage rel = exchange.expects(REL);
    assertThat(rel.get(CAUSE).orElseThrow().value()).isEqualTo(UNALLOCATED_NUMBER);
    assertThat(rel.has(QUERY_ON_RELEASE)).isFalse();
    exchange.sends(rlc());
  }

  /** ETR 164 11.7.1. The service must learn that the caller has gone, so the SSP holds. */
  @Test
  void traceIsPassedButTheSspHoldsInTheOriginsPlace() {
    connected(FREEPHONE_IAM);
    callee().sends(TransitTraceTest.idr(3));
    assertThat(TransitTraceTest.bits(exchange.expects(MessageType.IDR))).isEqualTo(3);
    caller().sends(TransitTraceTest.irs(2, ""));
    assertThat(TransitTraceTest.bits(exchange.expects(MessageType.IRS))).isEqualTo(2);
    callee().sends(IntermediateFlowTest.octets(TransitTraceTest.IDF)).expects(MessageType.NANA);

    caller().sends(IntermediateFlowTest.octets(TransitTraceTest.CALLER_HANGS_UP));
    assertThat(exchange.drain()).containsExactlyInAnyOrder(REL, MessageType.EHZA);
    caller().sends(rlc());
    callee().sends(IntermediateFlowTest.octets(TransitTraceTest.IDE)).expects(REL);
    exchange.sends(rlc());
  }

  /** 163 TR 75.98 6.10.4. */
  @Test
  void eachDestinationGetsTheSameHopCounter() {
    IsupMessage first =
        connected(FREEPHONE_IAM.with(HOP_COUNTER, 9), BcsmEvent.interrupted(DetectionPoint.O_BUSY));
    callee().releases(USER_BUSY);
    scp.expects(EventReportBCSM.class);
    scp.ends(connect("69222"));
    assertThat(exchange.expects(IAM).get(HOP_COUNTER))
        .isEqualTo(first.get(HOP_COUNTER))
        .contains(8);
    callerHangsUp();
  }

  /** ETR 164 11.3.1, ETS 300 356-1 annex ZB. */
  @Test
  void ccbsPossibleBecomesNotPossible() {
    connected(FREEPHONE_IAM);
    callee().sends(IsupMessage.of(REL).with(raw(CAUSE, "809101"))).expects(RLC);
    assertThat(exchange.expectsRelease(USER_BUSY).diagnostics()).hasToString("02");
  }
}
