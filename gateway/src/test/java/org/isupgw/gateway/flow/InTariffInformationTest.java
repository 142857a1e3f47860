package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.TariffOctets.CHARGE;
import static org.isupgw.gateway.flow.TariffOctets.OTHER_SENDER;
import static org.isupgw.gateway.flow.TariffOctets.SENDER;
import static org.isupgw.gateway.flow.TariffOctets.apm;
import static org.isupgw.gateway.flow.TariffOctets.crgt;
import static org.isupgw.gateway.flow.TariffOctets.perSecond;
import static org.isupgw.gateway.flow.TariffOctets.sequence;
import static org.isupgw.gateway.flow.TariffOctets.tlv;
import static org.isupgw.inap.ops.DetectionPoint.O_DISCONNECT;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import java.util.List;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.junit.jupiter.api.Test;

/** ES 201 296 in a call whose caller outlasts a callee (ETR 164 9.4). */
class InTariffInformationTest extends InFlowTest {
  @Override
  String withoutIn() {
    return CONFIG.replace("etsi-v2", "hu-n3");
  }

  private void calleeRingsAndAnswers(String sender, int cents) {
    exchange.expects(IAM);
    String tariff = crgt(CHARGE, sender, tlv("a0", tlv("a0", sequence(perSecond(cents, 0)))));
    exchange.sends(EtsiClausesTest.octets(apm(tariff))).expects(APM);
    exchange.sends(acm());
    advance(7);
    exchange.sends(anm());
  }

  @Test
  void eachCalleesTariffRunsFromItsOwnAnswerToItsRelease() {
    phoneDialsFreephone();
    BcsmEvent leaves = BcsmEvent.interrupted(O_DISCONNECT).withLeg(LegId.CALLED);
    scp.continues(new RequestReportBCSMEvent(List.of(leaves)), connect("30111"));
    calleeRingsAndAnswers(SENDER, 1);
    phone.expects(183);
    phone.expects(180);
    phone.expects(200);
    phone.acks();
    advance(3);
    exchange.releases(NORMAL_CLEARING);
    scp.expectsReport(O_DISCONNECT);
    advance(2);
    scp.ends(connect("30222"));
    calleeRingsAndAnswers(OTHER_SENDER, 10);
    advance(4);
    exchange.releases(NORMAL_CLEARING);
    phone.drain();
    assertThat(record().details()).containsEntry("charge", "0.43");
  }
}
