package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.e2e.InServices.cause;
import static org.isupgw.e2e.InServices.national;
import static org.isupgw.isup.CauseValue.CALL_REJECTED;
import static org.isupgw.isup.CauseValue.NORMAL_UNSPECIFIED;
import static org.isupgw.isup.CauseValue.USER_BUSY;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isupgw.e2e.InCaller.Side;
import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.ServiceFilteringResponse;
import org.isupgw.isup.Octets;
import org.isupgw.lab.scp.TestScp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every operation of an SCP through the program, and what the operator sees of it. */
class InCallsIT extends InSite {
  @ParameterizedTest
  @EnumSource
  void reroutedCallIsInTheExportTheLadderAndTheMetrics(Side side) throws Exception {
    long calls = json("counters").path("in.calls").asLong();
    JsonNode record = services(side).reroutesOnBusy();

    String to = side == Side.ISUP ? "to=core" : "to=exchange";
    assertThat(detail(record, "scp")).isEqualTo("scp1");
    assertThat(detail(record, "serviceKey")).isEqualTo("10");
    assertThat(detail(record, "translated")).isEqualTo("+4930222");
    assertThat(detail(record, "chargingInformation1")).isEqualToIgnoringCase("cafe");
    assertThat(detail(record, "leg1"))
        .matches(to + " number=\\+4930111 attemptTime=\\S+ releaseTime=\\S+ cause=17 .*");
    assertThat(detail(record, "leg2"))
        .matches(
            to
                + " number=\\+4930222 attemptTime=\\S+ alertTime=\\S+ answerTime=\\S+"
                + " releaseTime=\\S+ cause=16 .*");
    String id = record.path("id").asText();
    assertThat(site.api.get("/api/v1/cdrs?format=csv").body().lines())
        .filteredOn(line -> line.startsWith(id + ","))
        .singleElement()
        .asString()
        .contains(record.path("called").asText(), "\"\"translated\"\":\"\"+4930222\"\"");

    JsonNode trace = new Traces(site.api).story(id).path("trace");
    assertThat(trace.path("lanes").findValuesAsText("kind")).containsOnlyOnce("scp");
    assertThat(trace.path("messages"))
        .filteredOn(message -> message.path("protocol").asText().equals("INAP"))
        .map(message -> message.path("label").asText())
        .containsExactly(
            "BEGIN InitialDP",
            "CONTINUE RequestReportBCSMEvent, Connect",
            "CONTINUE EventReportBCSM DP 5",
            "CONTINUE FurnishChargingInformation, RequestReportBCSMEvent, Connect",
            "END EventReportBCSM DP 7");
    awaitMetric("isupgw_events_total{event=\"calls\",part=\"in\"} " + (calls + 1));
  }

  @ParameterizedTest
  @EnumSource
  void prepaidCallIsCutOffAndTheOperatorSeesWhy(Side side) throws Exception {
    long cutOff = json("counters").path("in.cutOff").asLong();
    JsonNode record = services(side).isPrepaid();
    assertThat(record.path("reason").asText())
        .isEqualTo("the time that scp1 had granted was used up");
    assertThat(detail(record, "grantedMs")).isEqualTo("500");
    assertThat(new Traces(site.api).story(record.path("id").asText()).findValuesAsText("label"))
        .contains(
            "CONTINUE ApplyCharging 0.3 s then release",
            "END ApplyChargingReport 0.5 s, CallInformationReport");
    awaitMetric("isupgw_events_total{event=\"cutOff\",part=\"in\"} " + (cutOff + 1));
  }

  @ParameterizedTest
  @EnumSource
  void callerKeysAPinThatStaysOutOfTheRecord(Side side) {
    JsonNode record = services(side).asksForAPin();
    assertThat(detail(record, "translated")).isEqualTo("+4930111");
    assertThat(record.toString()).doesNotContain("1234#");
  }

  @ParameterizedTest
  @EnumSource
  void temporaryConnectionIsALeg(Side side) {
    assertThat(detail(services(side).connectsTemporarily(), "leg1"))
        .matches("to=exchange number=\\+497[01]100 .* answerTime=.* cause=31 .*");
  }

  @ParameterizedTest
  @EnumSource
  void callIsHandedOff(Side side) {
    assertThat(detail(services(side).handsOff(), "translated")).isEqualTo("+4970100");
  }

  @ParameterizedTest
  @EnumSource
  void gatewayAssists(Side side) {
    assertThat(detail(services(side).assists(), "translated")).isEqualTo("+4930111");
  }

  @ParameterizedTest
  @EnumSource
  void moreDigitsAreCollected(Side side) {
    assertThat(detail(services(side).collectsMoreDigits(), "serviceKey")).isEqualTo("13");
  }

  @ParameterizedTest
  @EnumSource
  void callOutlivesTestsAndAnUnknownOperation(Side side) {
    assertThat(services(side).takesItsTimeAndReleases().path("details").has("inFault")).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void scpMakesACall(Side side) {
    JsonNode record = services(side).makesACall();
    assertThat(record.path("from").asText()).isEqualTo("scp1");
    assertThat(record.path("direction").asText())
        .isEqualTo(side == Side.ISUP ? "in-to-isup" : "in-to-sip");
  }

  @ParameterizedTest
  @EnumSource
  void tableTriesTheNumbersThatTheRouteTesterNames(Side side) throws Exception {
    InServices service = services(side);
    InCaller caller = service.dials("801");
    caller.calleeIsBusy("30111" + service.serial);
    caller.calleeAnswers("30222" + service.serial);
    caller.isAnswered();
    caller.hangsUp();

    JsonNode record = service.record();
    assertThat(detail(record, "table")).isEqualTo("freephone");
    JsonNode verdict =
        json(
            "routes/test?from=%s&called=%%2B49801%s"
                .formatted(record.path("from").asText(), service.serial));
    assertThat(verdict.path("targets")).containsExactly(record.path("to"));
    assertThat(verdict.path("lines").toString()).contains(detail(record, "translated"));
  }

  @ParameterizedTest
  @EnumSource
  void gapKeepsACallFromTheScp(Side side) throws Exception {
    TestScp scp = link.scp();
    Criteria criteria = Criteria.ofCalled(national("8009"));
    scp.begins(CallGap.of(criteria, -1, -1).withTreatment(null, cause(CALL_REJECTED)));
    scp.expectsEnd();
    InServices service = services(side);
    service.dials("8009").isReleased(CALL_REJECTED);
    assertThat(detail(service.record(), "inOutcome")).isEqualTo("gapped");
    assertThat(controls()).containsExactly("gap +498009 refused 1");

    scp.begins(CallGap.of(criteria, 0, 0));
    scp.expectsEnd();
    assertThat(controls()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void filterCountsACall(Side side) throws Exception {
    TestScp scp = link.scp();
    scp.begins(filter(-1));
    scp.expectsResult();
    scp.expectsEnd();
    InServices service = services(side);
    service.dials("8008").isReleased(USER_BUSY);
    assertThat(detail(service.record(), "inOutcome")).isEqualTo("filtered");
    assertThat(controls()).containsExactly("filter +498008 refused 1");

    // The result and the last response are in two dialogues, and so in no fixed order.
    List<ServiceFilteringResponse> responses = new CopyOnWriteArrayList<>();
    scp.runs(
        (dialogue, operation) -> {
          responses.add((ServiceFilteringResponse) operation);
          dialogue.forgets();
        });
    try {
      scp.begins(filter(0));
      site.gateway.runsUntil(
          "the filter has ended", () -> !responses.isEmpty() && scp.dialogues() == 0);
    } finally {
      scp.runs(null);
    }
    assertThat(responses.get(0).counters())
        .containsExactly(new ServiceFilteringResponse.Count(8, 1));
    assertThat(controls()).isEmpty();
  }

  @Test
  void lostLinkGivesTheDefaultAndAnAlarm() throws Exception {
    long defaults = json("counters").path("in.defaults").asLong();
    link.close();
    try {
      site.gateway.runsUntil("the SCP has an alarm", this::scpHasAnAlarm);
      assertThat(json("status").path("scps").path(0).path("up").asBoolean(true)).isFalse();
      for (Side side : Side.values()) {
        InServices service = services(side);
        service.dials("800").isReleased(NORMAL_UNSPECIFIED);
        assertThat(detail(service.record(), "inOutcome")).isEqualTo("default");
      }
      assertThat(json("counters").path("in.defaults").asLong()).isEqualTo(defaults + 2);
      assertThat(site.api.health()).isEqualTo(200);
    } finally {
      openScp();
    }
    site.gateway.runsUntil("the alarm has cleared", () -> !scpHasAnAlarm());
    scpIsReachable();
    services(Side.ISUP).takesItsTimeAndReleases();
  }

  @Test
  void reloadChangesATrigger() throws Exception {
    assertThat(serviceKeyOf("804")).isEqualTo(14);
    Path file = site.folder.resolve("isupgw.yaml");
    Files.writeString(file, Files.readString(file).replace("serviceKey: 14", "serviceKey: 15"));
    assertThat(site.api.post("/api/v1/config/reload")).isEqualTo(200);
    assertThat(serviceKeyOf("804")).isEqualTo(15);

    JsonNode verdict = json("routes/test?from=core&called=%2B498041");
    assertThat(verdict.path("scp").asText()).isEqualTo("scp1");
    assertThat(verdict.path("lines").toString()).contains("service key 15");
  }

  private int serviceKeyOf(String prefix) {
    InCaller caller = services(Side.SIP).dials(prefix);
    int key = link.scp().expects(InitialDP.class).serviceKey();
    link.scp().ends(new ReleaseCall(null));
    caller.isReleased(NORMAL_UNSPECIFIED);
    return key;
  }

  private boolean scpHasAnAlarm() throws Exception {
    return json("alarms").path("active").toString().contains("scp1");
  }

  private List<String> controls() throws Exception {
    return json("in/controls")
        .valueStream()
        .map(
            c ->
                "%s %s refused %s"
                    .formatted(
                        c.path("kind").asText(), c.path("called").asText(), c.path("refused")))
        .toList();
  }

  private static ActivateServiceFiltering filter(int seconds) {
    return new ActivateServiceFiltering(
        new ActivateServiceFiltering.CallTreatment(Octets.of(0), null, 1, cause(USER_BUSY)),
        new ActivateServiceFiltering.NumberOfCalls(0),
        new ActivateServiceFiltering.After(seconds),
        Criteria.ofCalledAndService(national("8008"), 10),
        null);
  }

  private static String detail(JsonNode record, String key) {
    return record.path("details").path(key).asText();
  }
}
