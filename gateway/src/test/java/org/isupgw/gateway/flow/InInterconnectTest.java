package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.sdp.Codec.PCMA;
import static org.isupgw.sdp.Codec.PCMU;

import java.util.List;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.Location;
import org.junit.jupiter.api.Test;

/** A peer's codecs and trunk groups in a call that service logic steers. */
class InInterconnectTest extends InFlowTest {
  @Override
  String withoutIn() {
    return CONFIG.replace("trusted: true", "trusted: true, codecs: [PCMU], tgrp: {context: gw}");
  }

  @Test
  void theLabelCountsForTheNumberThatWasDialled() {
    asksForAnUnknownTrunkGroup();
    scp.ends(new Continue());
    phone.settle.run();
    phone.inbox.removeIf(response -> response.status() == 183);
    phone.expectsFailure(404);
    assertThat(record().reason()).contains("tgrp none");
  }

  @Test
  void butNotForAnother() {
    asksForAnUnknownTrunkGroup();
    scp.ends(connect("30111"));
    phone.expects(183);
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
  }

  @Test
  void aResourceKeepsToTheCodecs() {
    asksForAnUnknownTrunkGroup();
    scp.continues(ConnectToResource.LOCAL, PlayAnnouncement.of(InformationToSend.Inband.of(7)));
    assertThat(phone.expects(183).audio().codecs()).containsExactly(PCMU);
    phone.expects(200);
    phone.acks();
    scp.ends(new ReleaseCall(Cause.of(USER_BUSY, Location.USER)));
    phone.accepts("BYE");
  }

  private void asksForAnUnknownTrunkGroup() {
    phone.invites(
        phone
            .newInvite(FREEPHONE + ";tgrp=none;trunk-context=gw")
            .withSdp(FakePhone.AUDIO.withCodecs(List.of(PCMA, PCMU))));
    scp.expects(InitialDP.class);
  }
}
