package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.exchange.Messages.iam;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.RawParameter;
import org.isupgw.lab.exchange.ExchangeCall;
import org.isupgw.lab.phone.PhoneCall;
import org.isupgw.lab.phone.TestPhone;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Call trace and rerouting (163 TR 75.98 6.2, 2.8.4 and 6.11) on the running program. */
class CallTraceIT {
  private static final Media AUDIO = Media.audio("127.0.0.1", 4000, List.of(Codec.PCMA));

  @Test
  void operatorTracesACallWhoseCircuitStaysHeldAcrossAKill(@TempDir Path folder) throws Exception {
    try (Site site = new Site(folder)) {
      site.edit(
          "profile: etsi-v2",
          "services: {callTrace: {numbers: [\"+4930123456\"]}}\n    profile: de-t-isup");
      site.withExchange().withPhone(TestPhone.Transport.UDP).start();
      site.exchange.speaks(Dialect.GERMAN);

      ExchangeCall caller =
          site.exchange.calls(
              1, iam("+4930123456", "+4940555100").without(Parameters.CALLING_NUMBER));
      caller.expects(MessageType.ACM);
      assertThat(caller.expects(MessageType.IDR).parameters()).contains(raw(0x3b, "03"));
      caller.sends(
          IsupMessage.of(MessageType.IRS)
              .with(raw(0x3c, "03"))
              .with(raw(0x0a, "0317986745"))
              .with(raw(0xf9, "09035431")));
      PhoneCall callee = site.phone.expectsCall().answers(AUDIO);
      caller.expects(MessageType.ANM);

      String call = "calls/" + site.api.json("calls").at("/calls/0/id").asText();
      JsonNode traced = site.api.postJson(call + "/trace");
      assertThat(traced.path("holding").asText()).isEqualTo("provided");
      assertThat(traced.path("identification").asText()).contains("+49897654 (restricted)");
      assertThat(caller.expects(MessageType.NANA).parameters()).contains(raw(0xff, "3f"));
      site.gateway.prints("Malicious call trace: .*\\+49897654.*exchange 777, trunk T1");
      assertThat(site.api.json("audit").toString()).contains(call + "/trace");
      assertThat(site.api.post("/api/v1/calls/unknown/trace")).isEqualTo(404);

      caller.sends(IsupMessage.of(MessageType.EHZA));
      callee.expectsBye();
      assertThat(site.api.record("called", "+4930123456").at("/details/identification").asText())
          .contains("+49897654");

      site.gateway.kill();
      site.launch()
          .runsUntil(
              "only the held circuit is busy",
              () -> site.api.health() == 200 && site.api.circuits("idle").size() == 29);
      JsonNode hold = site.api.json("calls/held").at("/holds/0");
      assertThat(hold.path("cic").asInt()).isEqualTo(1);
      assertThat(hold.path("traced").asBoolean()).isTrue();

      assertThat(site.api.post("/api/v1/" + call + "/release")).isEqualTo(202);
      assertThat(caller.expects(MessageType.NANA).parameters()).contains(raw(0xff, "af"));
      caller.releases(CauseValue.NORMAL_CLEARING);
      site.awaitQuiet();
      assertThat(site.api.json("calls/held").path("holds")).isEmpty();
      assertThat(site.api.records()).hasSize(1);
    }
  }

  @Test
  void ladderAndRecordExplainAQueryOnRelease(@TempDir Path folder) throws Exception {
    try (Site site = new Site(folder)) {
      Files.writeString(folder.resolve("ported.csv"), "+4930123456,D123\n");
      site.edit("profile: etsi-v2", "profile: de-t-isup");
      site.configure("portability: ported.csv\n" + site.configuration());
      site.withExchange().withPhone(TestPhone.Transport.UDP).start();

      PhoneCall caller = site.phone.invites("+4930123456", AUDIO);
      site.exchange.expectsCall().releases(CauseValue.UNALLOCATED_NUMBER);
      ExchangeCall again = site.exchange.expectsCall();
      assertThat(again.iam().get(Parameters.CALLED_NUMBER).orElseThrow().digits())
          .isEqualTo("D12330123456");
      String call = "calls/" + site.api.json("calls").at("/calls/0/id").asText();
      assertThat(site.api.post("/api/v1/" + call + "/trace")).isEqualTo(409);
      again.releases(CauseValue.USER_BUSY);
      caller.expectsFinal(486);

      assertThat(site.api.record("called", "+4930123456").at("/details/attempt1").asText())
          .endsWith("query on release: ported to D123");
      assertThat(site.api.json(call).at("/trace/messages").findValuesAsText("label"))
          .contains("query on release");
      assertThat(site.api.get("/api/v1/" + call + "/pcap").statusCode()).isEqualTo(200);
      site.awaitQuiet();
    }
  }

  private static RawParameter raw(int code, String content) {
    return new RawParameter(code, Octets.parse(content));
  }
}
