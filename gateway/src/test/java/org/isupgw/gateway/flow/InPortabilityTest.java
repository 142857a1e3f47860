package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.inap.ops.DetectionPoint.O_BUSY;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.FREEPHONE;

import org.isupgw.inap.ops.InitialDP;
import org.junit.jupiter.api.Test;

/** Portability from the SCP, and from our own table after a translation. */
class InPortabilityTest extends InFlowTest {
  @Override
  String withoutIn() {
    return CONFIG.replace("trusted: true", "trusted: true, portabilityLookup: true")
        + "portability: src/test/resources/org/isupgw/gateway/flow/routing-ported.csv\n";
  }

  @Test
  void theScpPutsARoutingNumberBeforeTheDialledOne() {
    exchangeDialsFreephone();
    scp.ends(connect("D123").withCutAndPaste(0));
    assertThat(phone.expects("INVITE").requestUri()).contains("+498001234;", "npdi", "D123");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  @Test
  void npdiSaysNothingOfATranslatedNumberAndTheRecordHasTheLastLegsPorting() {
    phone.invites(FREEPHONE + ";npdi");
    scp.expects(InitialDP.class);
    scp.continues(interrupting(O_BUSY), connect("307771"));
    phone.expects(183);
    exchange.expects(IAM);
    assertThat(notes.values())
        .singleElement()
        .satisfies(note -> assertThat(note.details()).containsEntry("routingNumber", "D123"));
    exchange.releases(USER_BUSY);
    scp.expectsReport(O_BUSY);
    scp.ends(connect("69111"));
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
    assertThat(record().details())
        .containsEntry("portability", "not ported")
        .doesNotContainKey("routingNumber");
  }
}
