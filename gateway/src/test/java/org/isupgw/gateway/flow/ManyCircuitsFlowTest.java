package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.iam;

import java.util.Map;
import java.util.Set;
import org.isupgw.media.MediaGateway;
import org.junit.jupiter.api.Test;

/** What an event costs on two media gateways, counted in the B-channels that are looked at. */
class ManyCircuitsFlowTest extends FlowTest {
  private static final String CIRCUITS =
      "circuits: [{cics: 1-31, mediaGateway: mg1}, {cics: 33-63, mediaGateway: mg2}]";

  @Override
  String config() {
    return CONFIG
        .replace(
            "- {name: mg1}",
            "- {name: mg1}\n  - {name: mg2, address: '127.0.0.8:2427', listen: '127.0.0.1:2728'}")
        .replace("circuits: [{cics: 1-2}]", "hunting: ascending\n    " + CIRCUITS);
  }

  @Override
  Map<String, MediaGateway> mediaGateways(FakeMedia first) {
    return Map.of("mg1", first, "mg2", new FakeMedia(clock));
  }

  @Test
  void aChannelThatFailsIsFoundWithoutALookAtTheOthers() {
    Set<Object> one = FakeMedia.channels(core.isup(), c -> c.span() == 0 && c.timeslot() == 7);
    media.identified = 0;
    core.isup().circuitsOn("mg1").setChannelsUp(one, false);
    exchange.sends(exchange.expects(CGB).as(CGBA));
    assertThat(media.identified).isZero();
    assertThat(core.isup().circuitsOn("mg1").downBySpan()).containsOnlyKeys(0).containsValue(1);
  }

  @Test
  void huntingPassesOverTheCircuitsOfAGatewayWithABacklog() {
    core.isup().setMediaGatewayUp("mg2", true);
    media.congested = true;
    phone.invites("+4930123456");
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);
    assertThat(record().cic()).isEqualTo(33);

    exchange.on(40).sends(iam("40555100", "30123456"));
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    assertThat(counters.snapshot()).containsEntry("overload.shed_media", 0L);
  }
}
