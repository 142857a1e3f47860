package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.Cic;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Drains;
import org.junit.jupiter.api.Test;

/** Reloads that move circuits between media gateways, which here are all one device. */
class MediaReloadFlowTest extends FlowTest {
  private static final String RENAMED = circuits("1-2", "ds/{cic}").replace("mg1", "tdm");

  private final Map<String, MediaGateway> gateways = new HashMap<>();
  private final MediaTwin first = new MediaTwin(media);
  private final MediaTwin second = new MediaTwin(media);

  @Override
  String config() {
    return circuits("1-2", "ds/{cic}");
  }

  @Override
  Map<String, MediaGateway> mediaGateways(FakeMedia device) {
    if (gateways.isEmpty()) {
      gateways.put("mg1", first);
    }
    return gateways;
  }

  @Test
  void anIdleCircuitMovesAtOnceAndABusyOneAfterItsCall() throws ConfigException {
    answered(1);
    replace(config());
    acknowledgeReset(2);
    assertThat(first.endpoints).containsExactly("ds/1");
    assertThat(second.endpoints).containsExactly("ds/2");
    advance(60);
    assertThat(core.drains().status()).contains(new Drains.Status("media gateway", "mg1", 1));

    hangUp(1);
    acknowledgeReset(1);
    advance(1);
    assertThat(first.isClosed).isTrue();
    assertThat(second.endpoints).containsExactlyInAnyOrder("ds/1", "ds/2");
  }

  @Test
  void anotherCicWaitsForTheEndpointThatHasACall() throws ConfigException {
    answered(1);
    replace(circuits("33", "ds/{timeslot}"));
    assertThat(second.endpoints).isEmpty();

    hangUp(1);
    acknowledgeReset(33);
    assertThat(second.endpoints).containsExactly("ds/1");
  }

  @Test
  void aNewNameResetsNoCircuit() throws ConfigException {
    answered(1);
    gateways.clear();
    gateways.put("tdm", first);
    reload(RENAMED);
    exchange.expectsNothing();
    assertThat(core.isup().trunks().get(0).termination(new Cic(1)).gatewayName()).isEqualTo("tdm");
    hangUp(1);
  }

  private void replace(String yaml) throws ConfigException {
    gateways.put("mg1", second);
    core.isup().media().on(second).up();
    reload(yaml);
    core.isup().media().drain(core.drains(), "mg1", first, first::close);
  }

  private void reload(String yaml) throws ConfigException {
    reconfigure(ConfigLoader.load(yaml, Path.of(".")));
    advance(0);
  }

  private static String circuits(String cics, String endpoint) {
    return CONFIG.replace("cics: 1-2", "cics: " + cics + ", endpoint: '" + endpoint + "'");
  }

  private void answered(int cic) {
    exchange.on(cic);
    answeredBy(phone, iam("30123456", "40555100"));
  }

  private void hangUp(int cic) {
    exchange.on(cic).releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  private void acknowledgeReset(int cic) {
    exchange.expects(RSC);
    assertThat(exchange.cic).isEqualTo(new Cic(cic));
    exchange.sends(rlc());
  }
}
