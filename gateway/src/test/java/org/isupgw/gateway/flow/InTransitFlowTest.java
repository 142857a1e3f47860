package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.FurnishChargingInformation;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Notification;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.RawParameter;

/** IN calls from circuit 1. Numbers in +4969 go on by ISUP on circuit 3, and the others by SIP. */
abstract class InTransitFlowTest extends InFlowTest {
  static final String ON_ISUP = "69111";
  static final String ON_SIP = "30111";
  static final String UNROUTED = "+33111";

  @Override
  String withoutIn() {
    return CONFIG
        .replace(
            "sip:\n",
            "  - {name: far, pointCode: 200, profile: etsi-v2, circuits: [{cics: 3}],"
                + " timers: {t7: 25s, t9: 90s}}\nsip:\n")
        .replace("routes:\n", "routes:\n  - {from: exchange, prefix: \"+4969\", to: far}\n");
  }

  FakeExchange caller() {
    return exchange.on(1);
  }

  FakeExchange callee() {
    return exchange.on(3);
  }

  /** The SCP arms these events and connects the call on ISUP. Returns the onward IAM. */
  IsupMessage connected(IsupMessage iam, BcsmEvent... events) {
    caller().sends(iam);
    scp.expects(InitialDP.class);
    if (events.length == 0) {
      scp.ends(connect(ON_ISUP));
    } else {
      scp.continues(RequestReportBCSMEvent.of(events), connect(ON_ISUP));
    }
    exchange.expects(ACM);
    return exchange.expects(IAM);
  }

  /** What the caller gets for a message of the callee. */
  IsupMessage back(IsupMessage message, MessageType as) {
    IsupMessage arrived = callee().sends(message).expects(as);
    assertThat(exchange.cic.value()).isOne();
    return arrived;
  }

  void answered(BcsmEvent... events) {
    connected(FREEPHONE_IAM, events);
    back(acm(), CPG);
    back(anm(), ANM);
  }

  void callerHangsUp() {
    caller().sends(rel(NORMAL_CLEARING));
    assertThat(exchange.drain()).containsExactlyInAnyOrder(RLC, REL);
    callee().sends(rlc());
  }

  void bothAreReleased(CauseValue cause) {
    exchange.expectsRelease(cause);
    exchange.expectsRelease(cause);
  }

  static IsupMessage cpg(EventInformation.Event event) {
    return IsupMessage.of(CPG).with(EVENT_INFORMATION, EventInformation.of(event));
  }

  static IsupMessage notice(Notification notification) {
    return cpg(EventInformation.Event.PROGRESS).with(GENERIC_NOTIFICATION, notification);
  }

  static IsupMessage suspension(MessageType type, Initiator by) {
    return IsupMessage.of(type).with(SUSPEND_RESUME, by);
  }

  static FurnishChargingInformation charging(String hex) {
    return new FurnishChargingInformation(Octets.parse(hex));
  }

  static RawParameter raw(Parameter<?> key, String hex) {
    return new RawParameter(key.code(), Octets.parse(hex));
  }

  static Octets octets(IsupMessage message, Parameter<?> key) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == key.code())
        .findFirst()
        .orElseThrow()
        .octets();
  }
}
