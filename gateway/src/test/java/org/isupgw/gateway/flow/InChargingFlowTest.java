package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import java.time.Duration;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.ApplyCharging.AtExpiry;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.isupgw.inap.ops.InapCodec;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.tcap.Component;
import org.isupgw.isup.Octets;

/** What the tests of the charging operations share. The guard time is 10 s. */
abstract class InChargingFlowTest extends InTransitFlowTest {
  static final Operation CONNECT = connect(ON_ISUP);

  private int invokeId = 100;

  @Override
  String withoutIn() {
    return super.withoutIn()
        .replace("routes:\n", "routes:\n  - {from: exchange, prefix: 112, to: far}\n");
  }

  /** The default is to continue, which no prepaid call may do without a limit. */
  @Override
  String in() {
    return """
      triggers:
        - {prefix: [112, "+49800"], serviceKey: 10, scp: scp1, default: continue}
    """;
  }

  static ApplyCharging releasingAfter(int seconds) {
    return ApplyCharging.of(Duration.ofSeconds(seconds), AtExpiry.RELEASE);
  }

  static ApplyCharging reportingAfter(int seconds) {
    return ApplyCharging.of(Duration.ofSeconds(seconds), AtExpiry.REPORT);
  }

  /** The SCP sends these, with a Connect among them, and the callee rings. */
  void ringsWith(Operation... operations) {
    exchangeDialsFreephone();
    scp.continues(operations);
    rings();
  }

  void rings() {
    exchange.expects(ACM);
    exchange.expects(IAM);
    back(acm(), CPG);
  }

  /** The same, and it answers after 5 s. */
  void answersWith(Operation... operations) {
    ringsWith(operations);
    advance(5);
    back(anm(), ANM);
  }

  ApplyChargingReport expectsUsed(int seconds, boolean active) {
    ApplyChargingReport report = scp.expects(ApplyChargingReport.class);
    assertThat(report.time())
        .isEqualTo(new ApplyChargingReport.SinceAnswer(Duration.ofSeconds(seconds)));
    assertThat(report.active()).isEqualTo(active);
    return report;
  }

  /** Nothing happens until the last of these seconds. */
  void quietFor(int seconds) {
    clock.advance(Duration.ofSeconds(seconds).minusMillis(1));
    exchange.expectsNothing();
    scp.expectsNothing();
    clock.advance(Duration.ofMillis(1));
  }

  Component raw(int opcode, String hex) throws BerException {
    return new Component.Invoke(++invokeId, null, opcode, Tlv.parse(Octets.parse(hex)));
  }

  Component raw(Operation operation) {
    return new Component.Invoke(
        ++invokeId, null, InapCodec.opcode(operation), InapCodec.argument(operation));
  }
}
