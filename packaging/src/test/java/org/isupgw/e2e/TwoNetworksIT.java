package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.exchange.TestExchange;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.isupgw.lab.scp.LinkedScp;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An international interconnect comes and goes beside a national one with its point code and CICs.
 */
class TwoNetworksIT {
  private static final String NETWORK =
      "networks: [{name: abroad, pointCode: 4100, networkIndicator: international}]\n";
  private static final String LINK =
      "  - {name: isc, network: abroad, transport: tcp, connect: \"127.0.0.1:%d\"}\n";
  private static final String IN =
      """
      in:
        scps: {name: scp1, network: abroad, pointCode: 200}
        triggers: {prefix: "+49800", serviceKey: 10, scp: scp1, guard: 60s}
      """;
  private static final String PARIS =
      """
        - name: paris
          network: abroad
          pointCode: 200
          profile: q767
          circuits: {cics: 1-3, endpoint: "ds/e1-1/{cic}@mg1"}
      """;

  @Test
  void itIsAddedRestartedAndRemovedWithCallsUp(@TempDir Path folder) throws Exception {
    int port = FreePorts.next();
    try (Site site = new Site(folder);
        TestExchange paris = paris(port)) {
      String national = startNational(site);
      Call home = Call.fromExchange(site, 1, "40555100", Call.AUDIO).readyForACrash();

      addParis(site, port);
      assertThat(site.api.json("status").path("networks").findValuesAsText("pointCode"))
          .containsExactly("100", "4100");
      assertThat(site.api.post("/api/v1/trunk-groups/paris/circuits/2/block")).isEqualTo(202);

      Transit call = transit(site, paris);
      site.gateway.kill();
      site.launch();
      awaitCircuits(site, "paris", "busy", "blocked", "idle");
      awaitCircuits(site, "exchange", "busy", "idle", "busy");
      assertThat(site.api.get("/metrics").body())
          .contains("isupgw_point_code_reachable{point_code=\"200\"} 1")
          .contains("isupgw_point_code_reachable{network=\"abroad\",point_code=\"200\"} 1");

      site.configure(national);
      reload(site);
      awaitCircuits(site, "paris", "busy");
      call.caller().releases(NORMAL_CLEARING);
      call.callee().expectsRelease(NORMAL_CLEARING);
      home.exchangeHangsUp();
      awaitCircuits(site, "paris");
      site.awaitQuiet();

      JsonNode transit = site.api.record("direction", "isup-to-isup");
      assertThat(transit.path("recordType").asText()).isEqualTo("final");
      assertThat(site.api.record("callId", home.id()).path("recordType").asText())
          .isEqualTo("final");
      site.gateway.runsUntil(
          "nothing drains", () -> site.api.json("status").required("draining").isEmpty());
      assertThat(site.api.get("/metrics").body()).doesNotContain("abroad");
    }
  }

  @Test
  void aCrashInItsDrainLeavesNothingDraining(@TempDir Path folder) throws Exception {
    int port = FreePorts.next();
    try (Site site = new Site(folder);
        TestExchange paris = paris(port)) {
      String national = startNational(site);
      addParis(site, port);
      ExchangeCall callee = transit(site, paris).callee();
      site.configure(national);
      reload(site);
      awaitCircuits(site, "paris", "busy");

      site.gateway.kill();
      site.launch();

      awaitCircuits(site, "paris");
      callee.expectsRelease(TEMPORARY_FAILURE);
      assertThat(site.api.json("status").required("draining")).isEmpty();
    }
  }

  @Test
  void theFirstScpIsAddedInAnotherNetworkAndRemovedAmidItsDialogue(@TempDir Path folder)
      throws Exception {
    int port = FreePorts.next();
    try (Site site = new Site(folder);
        LinkedScp far = LinkedScp.open(new Spc(200), new Spc(4100), link(port))) {
      String plain = startNational(site);
      String network = NETWORK.replace("international", "national");
      site.edit("signalling:\n", IN + network + "signalling:\n" + LINK.formatted(port));
      reload(site);
      site.gateway.runsUntil(
          "the SCP is in reach", () -> site.api.json("status").at("/scps/0/up").asBoolean());

      ExchangeCall caller = site.exchange.calls(1, iam("8001234", "40555100"));
      far.scp().expects(InitialDP.class);
      site.configure(plain);
      reload(site);
      assertThat(site.api.json("status").path("draining").findValuesAsText("kind")).contains("SCP");
      far.scp().ends(new Continue());
      site.phone.expectsCall().refuses(486);
      caller.expectsRelease(USER_BUSY);
      site.gateway.runsUntil(
          "nothing drains", () -> site.api.json("status").required("draining").isEmpty());
      assertThat(site.api.json("status").path("alarms").asInt()).isZero();
    }
  }

  /** Q.767 E.4.1.1.1, D.2.1.2.2, D.2.1.5 and D.2.5.1.3. */
  @Test
  void onlyWhatQ767AndTheAgreementAllowGoesAbroad(@TempDir Path folder) throws Exception {
    int port = FreePorts.next();
    try (Site site = new Site(folder);
        TestExchange paris = paris(port)) {
      startNational(site);
      addParis(site, port);
      site.edit("profile: q767\n", "profile: q767\n    restrictedNumbers: withhold\n")
          .edit("console:\n", "  - {from: exchange, prefix: \"+33\", to: paris}\nconsole:\n");
      reload(site);

      ExchangeCall caller =
          site.exchange.calls(1, octets("010020000a000207050410334100" + "0a05041794555500"));
      ExchangeCall callee = paris.expectsCall();
      assertThat(callee.iam().has(CALLING_NUMBER)).isFalse();
      IsupMessage sam = octets("0202000200f3");
      caller.sends(sam);
      assertThat(callee.expects(SAM)).isEqualTo(sam);
      callee.sends(acm()).sends(anm());
      caller.expects(ACM);
      caller.expects(ANM);

      IsupMessage byUser = octets("0d0000");
      caller.sends(octets("2c02012c01f900")).sends(octets("0d0100")).sends(byUser);
      assertThat(callee.expects(SUS)).as("after a hold and a network SUS").isEqualTo(byUser);
      caller.releases(NORMAL_CLEARING);
      callee.expectsRelease(NORMAL_CLEARING);
      assertThat(site.api.record("direction", "isup-to-isup").path("called").asText())
          .isEqualTo("+3314003");
    }
  }

  private static IsupMessage octets(String hex) {
    return new IsupCodec(Dialect.ITU).decodeBody(HexFormat.of().parseHex(hex)).orElseThrow();
  }

  private record Transit(ExchangeCall caller, ExchangeCall callee) {}

  /** Returns its configuration. */
  private static String startNational(Site site) throws Exception {
    site.withPhone(Transport.UDP).withExchange().edit("1-15,17-31", "1-3");
    site.edit("    routingContext: 1\n", "    routingContext: 1\n    network: default\n").start();
    return site.configuration();
  }

  private static TestExchange paris(int port) throws Exception {
    SignallingPoint own = new SignallingPoint(new Spc(200), 0);
    return TestExchange.open(own, List.of(new Spc(4100)), link(port)).get(0);
  }

  private static void addParis(Site site, int port) throws Exception {
    site.edit("signalling:\n", NETWORK + "signalling:\n" + LINK.formatted(port))
        .edit("trunkGroups:\n", "trunkGroups:\n" + PARIS)
        .edit("console:\n", "  - {from: paris, to: exchange}\nconsole:\n");
    reload(site);
    awaitCircuits(site, "paris", "idle", "idle", "idle");
  }

  private static Transit transit(Site site, TestExchange paris) throws Exception {
    ExchangeCall caller = paris.calls(1, iam("+4930123456", "+33140000000"));
    ExchangeCall callee = site.exchange.expectsCall().sends(acm()).sends(anm());
    caller.expects(ACM);
    caller.expects(ANM);
    caller.discardsAcmAndAnswer();
    return new Transit(caller, callee);
  }

  private static LinkSettings link(int port) {
    return LinkSettings.listen("gateway", FreePorts.loopback(port))
        .transport(LinkSettings.Transport.TCP)
        .build();
  }

  private static void reload(Site site) throws Exception {
    Files.writeString(site.folder.resolve("isupgw.yaml"), site.configuration());
    assertThat(site.api.post("/api/v1/config/reload")).isEqualTo(200);
  }

  private static void awaitCircuits(Site site, String trunkGroup, String... states) {
    site.gateway.runsUntil(
        trunkGroup + " is " + List.of(states),
        () ->
            site.api.health() == 200
                && site.api.circuits().stream()
                    .filter(circuit -> circuit.path("trunkGroup").asText().equals(trunkGroup))
                    .map(circuit -> circuit.path("state").asText())
                    .toList()
                    .equals(List.of(states)));
  }
}
