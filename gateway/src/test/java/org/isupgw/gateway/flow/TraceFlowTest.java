package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.core.MultivaluedHashMap;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.isupgw.console.trace.CallRow;
import org.isupgw.console.trace.CallViews;
import org.isupgw.console.trace.Ladder;
import org.isupgw.console.trace.Pcap;
import org.isupgw.db.StoredRecord;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.Test;

class TraceFlowTest extends FlowTest {
  private static final String NUMBER = "+4930123456";
  private static final IsupMessage CALL = iam("30123456", "40555100");
  private static final PartyNumber SECRET =
      PartyNumber.of(NatureOfAddress.NATIONAL, "40987654")
          .withPresentation(PartyNumber.Presentation.RESTRICTED);

  @Override
  String config() {
    return CONFIG.replace(
            "tcp:127.0.0.3:5080\"", "tcp:127.0.0.3:5080\", mode: sip-i, trusted: true")
        + "tracing: {memory: 1MB, perCall: 16kB}\n";
  }

  @Test
  void anAnsweredCallFromItsIamToTheLastResponse() throws IOException {
    answeredCall();
    advance(65);
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");

    assertThat(signalling(0))
        .containsExactly(
            "exchange > IAM CIC 1",
            "core < INVITE [SDP]",
            "core > 180 Ringing",
            "exchange < ACM",
            "core > 200 OK [SDP]",
            "core < ACK",
            "exchange < ANM",
            "exchange > REL cause 16 !",
            "exchange < RLC",
            "core < BYE",
            "core > 200 OK (BYE)");
    assertThat(lines(0)).containsSubsequence("mg1 < open recvonly", "mg1 > ready", "mg1 < close");
    Ladder ladder = story(0, true).trace();
    assertThat(ladder.lanes())
        .extracting("kind")
        .containsExactly("isup", "gateway", "sip", "media");
    assertThat(ladder.messages().get(ladder.messages().size() - 1).offsetMs()).isEqualTo(65_000);
    assertThat(ladder.messages().get(0).fields().toString()).contains("calledNumber", "30123456");
    assertThat(story(0, true).summary())
        .startsWith(
            "The calling side (exchange) released the call 1 min 5 s after the answer,"
                + " with cause 16 (normal call clearing)");
  }

  @Test
  void theNextCallOnTheCircuitHasItsOwnMessagesOnly() throws IOException {
    exchange.sends(CALL);
    phone.expects("INVITE");
    phone.replies(486).expects("ACK");
    phone.replies(486).expects("ACK");
    exchange.expects(REL);
    exchange.sends(rel(NORMAL_CLEARING)).expects(RLC);
    exchange.sends(rlc());
    exchange.sends(IsupMessage.of(MessageType.RSC)).expects(RLC);
    exchange.sends(iam("1", "40555100").with(Parameters.CALLED_NUMBER, international("1555")));
    exchange.expectsRelease(CauseValue.NO_ROUTE_TO_DESTINATION);

    assertThat(signalling(0))
        .containsExactlyInAnyOrder(
            "exchange > IAM CIC 1",
            "core < INVITE [SDP]",
            "core > 486 Busy here !",
            "core < ACK",
            "exchange < REL cause 17",
            "core > 486 Busy here",
            "core < ACK",
            "exchange > REL cause 16",
            "exchange < RLC",
            "exchange > RLC");
    assertThat(signalling(1))
        .containsExactly("exchange > IAM CIC 1", "exchange < REL cause 3 !", "exchange > RLC");
    assertThat(story(0, true).summary())
        .contains("The called side (core) released", "cause 17 (user busy)", "486 to cause 17");
  }

  @Test
  void aRerouteKeepsBothAttemptsAndDecodesTheEnclosedIsup() throws IOException {
    exchange.sends(iam("89123456", "40555100"));
    phone.expects("INVITE");
    phone.refuses(503);
    backup.expects("INVITE");
    backup.refuses(486);
    exchange.expectsRelease(USER_BUSY);

    assertThat(signalling(0))
        .containsSubsequence(
            "core > 503 Service unavailable",
            "backup < INVITE [SDP, IAM]",
            "backup > 486 Busy here !");
    assertThat(story(0, true).summary()).contains("attempt 1 failed at core");
  }

  @Test
  void aRepeatAttemptKeepsBothCircuitsAndNotTheCallThatTookTheFirst() throws IOException {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    int first = exchange.cic.value();
    exchange.releases(CauseValue.REQUESTED_CIRCUIT_NOT_AVAILABLE);
    exchange.expects(IAM);
    int second = exchange.cic.value();
    exchange.on(3 - second).sends(CALL.with(Parameters.CALLED_NUMBER, international("1555")));
    exchange.expectsRelease(CauseValue.NO_ROUTE_TO_DESTINATION);
    exchange.on(second).releases(USER_BUSY);
    phone.expectsFailure(486);

    assertThat(signalling(1).stream().filter(line -> line.startsWith("exchange")))
        .containsExactly(
            "exchange < IAM CIC " + first,
            "exchange > REL cause 44",
            "exchange < RLC",
            "exchange < IAM CIC " + second,
            "exchange > REL cause 17 !",
            "exchange < RLC");
    assertThat(story(1, true).summary()).contains("The caller got SIP 486 by the rule");
  }

  @Test
  void theLoopOfAContinuityCheckIsInItsCall() throws IOException {
    var nature = CALL.get(Parameters.NATURE_OF_CONNECTION).orElseThrow();
    exchange.sends(
        CALL.with(
            Parameters.NATURE_OF_CONNECTION,
            nature.with(
                NatureOfConnection.CONTINUITY_CHECK,
                NatureOfConnection.ContinuityCheck.THIS_CIRCUIT)));
    exchange.releases(NORMAL_CLEARING);
    assertThat(lines(0))
        .startsWith("exchange > IAM CIC 1", "mg1 < continuity loop")
        .contains("mg1 < end continuity", "exchange < RLC");
  }

  @Test
  void aGroupResetIsInTheCallThatItEnds() throws IOException {
    exchange.on(2);
    answeredCall();
    exchange
        .on(1)
        .sends(IsupMessage.of(MessageType.GRS).with(RANGE_AND_STATUS, RangeAndStatus.of(1)))
        .expects(MessageType.GRA);
    phone.accepts("BYE");
    assertThat(signalling(0)).containsSubsequence("exchange > GRS !", "exchange < GRA");
  }

  @Test
  void aReleaseIsFollowedUntilItIsAcknowledged() throws IOException {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    advance(25);
    phone.expectsFailure(504);
    advance(200);
    assertThat(exchange.drain()).hasSizeGreaterThan(2).containsOnly(REL);
    exchange.sends(rlc());
    assertThat(signalling(0)).contains("exchange < REL cause 102 !").endsWith("exchange > RLC");
    assertThat(story(0, true).summary()).startsWith("The gateway released the call before it rang");
  }

  @Test
  void aCallerWhoTriesAgainWithTheSameCallIdMakesAnotherTrace() throws IOException {
    SipMessage first = phone.newInvite("+1555");
    phone.invites(first);
    phone.expectsFailure(404);
    phone.invites(
        phone
            .newInvite(NUMBER)
            .with("Call-ID", first.callId())
            .with("From", first.header("From"))
            .with("CSeq", "9 INVITE"));
    exchange.expects(IAM);
    phone.sends(first);
    phone.drain();
    exchange.releases(USER_BUSY);
    phone.expectsFailure(486);

    assertThat(signalling(0)).filteredOn("core > INVITE"::equals).hasSize(2);
    assertThat(signalling(0)).noneMatch(line -> line.contains("486"));
    assertThat(signalling(1)).filteredOn("core > INVITE"::equals).hasSize(1);
  }

  @Test
  void anOperatorFindsALiveCallAndReleasesIt() throws IOException {
    answeredCall();
    CallRow row = live(true, "number", "+4930*").get(0);
    assertThat(row)
        .extracting("state", "calling", "called", "trunkGroup", "cic", "peer")
        .containsExactly("answered", "+4940555100", NUMBER, "exchange", 1, "core");
    assertThat(live(true, "peer", "backup")).isEmpty();
    assertThat(live(true, "number", "+4930")).isEmpty();
    assertThatThrownBy(() -> live(true, "limit", "0")).isInstanceOf(BadRequestException.class);
    assertThat(views().story(row.id(), true).orElseThrow().live()).isTrue();

    assertThat(views().release(row.id())).isTrue();
    exchange.expectsRelease(CauseValue.NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(views().release(row.id())).isFalse();
    assertThat(story(0, true).summary()).contains("an operator released the call");
  }

  @Test
  void aViewerSeesAWithheldNumberNowhere() throws IOException {
    exchange.sends(
        CALL.with(CALLING_NUMBER, SECRET)
            .with(Parameters.CALLED_NUMBER, international("361234567")));
    backup.expects("INVITE");
    assertThat(live(false, "number", "+4940*")).isEmpty();
    assertThat(live(false, "limit", "1").toString()).doesNotContain("987654");
    assertThat(live(true, "number", "+4940*")).hasSize(1);
    backup.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    assertOnlyOperatorsSee(0);

    exchange.sends(CALL.with(Parameters.REDIRECTING_NUMBER, SECRET));
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
    assertOnlyOperatorsSee(1);

    phone.invites(phone.newInvite("+1555").with("Diversion", "<tel:+4940987654>;privacy=full"));
    phone.expectsFailure(404);
    assertOnlyOperatorsSee(2);

    String restricted = "GSTN;gstn-location=\"0317987654\"";
    phone.invites(phone.newInvite("+1555").with("P-Access-Network-Info", restricted));
    phone.expectsFailure(404);
    assertThat(story(3, true).toString()).contains("987654");
    assertThat(story(3, false).toString()).doesNotContain("987654");
  }

  @Test
  void nobodySeesCredentialsAndAViewerSeesAllElseOfAnOpenCall() throws IOException {
    String digest = "Digest username=\"u\", response=\"c0ffee42\"";
    phone.invites(phone.newInvite("+1555").with("Proxy-Authorization", digest));
    phone.expectsFailure(404);
    assertThat(story(0, true).toString()).contains("Digest xxx").doesNotContain("c0ffee42");
    assertThat(story(0, false)).isEqualTo(story(0, true));
    byte[] pcap = Pcap.of(views().trace(record().id()).orElseThrow());
    assertThat(new String(pcap, ISO_8859_1)).contains("Digest xxx").doesNotContain("c0ffee42");
  }

  @Test
  void nobodySeesAHeaderOfARequestThatLooksLikeASecret() throws IOException {
    phone.invites(
        phone
            .newInvite("+1555")
            .with("X-Api-Key", "c0ffee42")
            .with("X-Access", "Bearer c0ffee43")
            .with("X-Account", "open4711"));
    phone.expectsFailure(404);
    byte[] pcap = Pcap.of(views().trace(record().id()).orElseThrow());
    assertThat(List.of(story(0, true).toString(), new String(pcap, ISO_8859_1)))
        .allSatisfy(shown -> assertThat(shown).contains("open4711").doesNotContain("c0ffee4"));
  }

  @Test
  void aLongTraceKeepsItsBeginningAndItsEnd() throws IOException {
    phone.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    phone.expects(180);
    phone.expects(200);
    phone.acks();
    for (int i = 0; i < 60; i++) {
      phone.sends(phone.request("OPTIONS")).expects(200);
    }
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);

    assertThat(story(0, true).trace().truncated()).isTrue();
    assertThat(core.calls().tracer().size()).isBetween(12_000L, 16_384L);
    assertThat(signalling(0))
        .startsWith("core > INVITE [SDP]")
        .contains("core > BYE !")
        .endsWith("exchange > RLC");
  }

  @Test
  void failedCallsStayLongestButLeaveRoomForOthers() throws IOException {
    failedCall();
    for (int i = 0; i < 200; i++) {
      wholeCall();
    }
    assertThat(story(0, true).trace()).as("the failed call").isNotNull();
    assertThat(story(1, true).trace()).as("the first answered call").isNull();
    assertThat(story(1, true).summary()).contains("cause 16 (normal call clearing)");

    for (int i = 0; i < 300; i++) {
      failedCall();
    }
    assertThat(story(0, true).trace()).isNull();
    assertThat(story(200, true).trace()).as("the last answered call").isNotNull();
    assertThat(core.calls().tracer().size()).isBetween(1_000_000L, 1L << 20);
  }

  @Test
  void aSecondIamThatResetsTheCircuitEndsTheTraceOfItsCall() throws IOException {
    exchange.sends(CALL);
    phone.expects("INVITE");
    exchange.sends(CALL).expects(RSC);
    exchange.sends(rlc());
    phone.refuses(486);
    assertThat(lines(0))
        .filteredOn(line -> line.startsWith("exchange"))
        .extracting(line -> line.substring("exchange ".length(), "exchange > IAM".length()))
        .containsExactly("> IAM", "> IAM", "< RSC", "> RLC");
  }

  private void assertOnlyOperatorsSee(int call) throws IOException {
    assertThat(story(call, true).toString()).contains("40987654");
    Ladder masked = story(call, false).trace();
    assertThat(masked.toString()).doesNotContain("987654");
    assertThat(masked.pcap()).isFalse();
    assertThat(masked.messages()).allMatch(message -> message.raw() == null);
    assertThat(story(call, false).toString()).doesNotContain("987654");
  }

  private void answeredCall() {
    exchange.sends(CALL);
    phone.expects("INVITE");
    phone.replies(180).answers();
    exchange.expects(ACM);
    exchange.expects(ANM);
  }

  private void wholeCall() {
    answeredCall();
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
  }

  private void failedCall() {
    exchange.sends(CALL);
    phone.expects("INVITE");
    phone.refuses(486);
    exchange.expectsRelease(USER_BUSY);
  }

  private static PartyNumber international(String digits) {
    return PartyNumber.of(NatureOfAddress.INTERNATIONAL, digits + "F");
  }

  private List<String> signalling(int call) throws IOException {
    return lines(call).stream().filter(line -> !line.startsWith("mg1")).toList();
  }

  /** Each message as its party, its direction, its label, and "!" if it ended the call. */
  private List<String> lines(int call) throws IOException {
    return story(call, true).trace().messages().stream()
        .map(
            m ->
                (m.to().equals("gateway") ? m.from() + " > " : m.to() + " < ").split(":", 2)[1]
                    + m.label()
                    + (m.release() ? " !" : ""))
        .toList();
  }

  private CallViews.Story story(int call, boolean seesWithheld) throws IOException {
    return views().story(records.get(call).id(), seesWithheld).orElseThrow();
  }

  private List<CallRow> live(boolean seesWithheld, String key, String value) {
    return views().live(new MultivaluedHashMap<>(Map.of(key, value)), seesWithheld).calls();
  }

  private CallViews views() {
    return new CallViews(
        core.calls().tracer(),
        Supplier::get,
        id ->
            records.stream()
                .filter(record -> record.id().equals(id))
                .findFirst()
                .map(record -> new StoredRecord("node", 1, record)));
  }
}
