package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.isupgw.db.RecordType.FINAL;
import static org.isupgw.db.RecordType.INTERRUPTED;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.SavedForms;
import org.isupgw.call.isup.MediaPlan;
import org.isupgw.call.isup.SavedBearer;
import org.isupgw.call.isup.SavedIsupLeg;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordStore;
import org.isupgw.db.Survivor;
import org.isupgw.db.Survivors;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * This release goes on with the calls that version 1 of the saved state left in the fixture {@code
 * format-2}. The saved addresses lie on the fake network, so nothing reaches a socket.
 */
class StoredCallsFlowTest extends FlowTest {
  private static final Path SITE =
      Path.of(
          URI.create(
              FlowTest.class.getResource("/org/isupgw/gateway/stored/format-2/site").toString()));
  private static final int PEER_PORT = 19561;
  private static final int CARRIER_PORT = 19562;

  private static final String TO_SIP = "+4940555100";
  private static final String TO_SIP_I = "+4969555100";
  private static final String TRANSIT = "+4989555100";
  private static final String FREEPHONE = "+498001234";
  private static final String RINGING = "+4940555101";
  private static final String FROM_SIP = "+4930123456";
  private static final String HELD = "+4930123457";

  @TempDir Path dataDir;
  private final FakePhone peer = network.phone("udp", "127.0.0.1", PEER_PORT);
  private final FakePhone carrier = network.phone("udp", "127.0.0.1", CARRIER_PORT);

  /** By the called number. */
  private final Map<String, CallRecord> saved = new HashMap<>();

  /** The dialogs as they are stored, by Call-ID. The peers speak from these. */
  private final Map<String, JsonNode> dialogs = new HashMap<>();

  @Override
  String config() {
    try {
      return Files.readString(SITE.resolve("isupgw.yaml"))
          .replace("${PEER_PORT}", "" + PEER_PORT)
          .replace("${CARRIER_PORT}", "" + CARRIER_PORT)
          .replace("${SIP_PORT}", "5060")
          .replace("${LINK_PORT}", "2905")
          .replace("${MG_PORT}", "2427")
          .replace("${AGENT_PORT}", "2727")
          .replace("${HTTP_PORT}", "8080");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void theAnsweredCallsGoOnAndEndWithOneFinalRecordEach() throws IOException {
    inherit();
    kill();
    advance(10);
    restart();
    assertThat(counters.named("restart.adopted")).hasValue(6);
    assertThat(exchange.reset).containsExactlyInAnyOrder(5, 6, 7, 8, 12);
    assertThat(acceptAll(peer)).containsOnlyOnce("BYE", "CANCEL").contains("OPTIONS");
    assertThat(acceptAll(carrier)).doesNotContain("BYE").contains("OPTIONS");
    advance(290);
    assertThat(exchange.drain()).as("queries, which may go unanswered").containsOnly(CQM);

    peerHangsUp(TO_SIP);
    release(FREEPHONE, peer);
    release(FROM_SIP, peer);
    peerHangsUp(HELD);
    assertThat(release(TO_SIP_I, carrier).header("Content-Type")).containsIgnoringCase("isup");
    exchange.on(saved.get(TRANSIT).cic()).sends(rel(NORMAL_CLEARING));
    assertThat(exchange.drain()).containsExactlyInAnyOrder(REL, RLC);
    exchange.on(11).sends(rlc());

    assertThat(records)
        .extracting(CallRecord::called, CallRecord::type)
        .containsExactly(
            tuple(RINGING, INTERRUPTED),
            tuple(TO_SIP, FINAL),
            tuple(FREEPHONE, FINAL),
            tuple(FROM_SIP, FINAL),
            tuple(HELD, FINAL),
            tuple(TO_SIP_I, FINAL),
            tuple(TRANSIT, FINAL));
    for (CallRecord record : records.subList(1, records.size())) {
      CallRecord then = saved.get(record.called());
      assertThat(record.id()).isEqualTo(then.id());
      assertThat(record.cause()).isEqualTo(16);
      assertThat(record.durationMs()).isEqualTo(then.durationMs() + 300_000);
    }
    peer.expectsNothing();
    carrier.expectsNothing();
  }

  /** Puts what a copy of the fixture's journal holds into the fake one. */
  private void inherit() throws IOException {
    Files.copy(SITE.resolve("data-dir/records.mv.db"), dataDir.resolve("records.mv.db"));
    Path copy = Files.createDirectory(dataDir.resolve("journal"));
    try (Stream<Path> files = Files.list(SITE.resolve("data-dir/journal"))) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      Survivors survivors = store.survivors();
      for (Survivor call : survivors.calls()) {
        SavedCall state = SavedForms.call(call.record().id(), call.state()).orElseThrow();
        saved.put(call.record().called(), call.record());
        call.state().findValues("dialog").forEach(d -> dialogs.put(d.path("callId").asText(), d));
        journal.note(call.record(), state);
        counters.named("calls.begun").incrementAndGet();
        Stream.concat(state.incoming().stream(), state.outgoing().stream())
            .filter(SavedIsupLeg.class::isInstance)
            .forEach(leg -> connect((SavedIsupLeg) leg));
      }
      survivors
          .kept()
          .forEach((id, json) -> journal.keep(id, SavedForms.farewell(json).orElseThrow()));
    }
  }

  /** Gives the media gateway the connection that it had then. */
  private void connect(SavedIsupLeg leg) {
    SavedBearer bearer = leg.bearer();
    media.address = bearer.connection().local().address();
    media.ports = channel -> bearer.connection().local().port();
    media.open(leg.channel(), MediaPlan.of(bearer.line(), bearer.state(), null), null);
  }

  /**
   * Answers the requests that have come, and returns their methods. There is a re-INVITE for each
   * call, since the gateway listens on another port than it did.
   */
  private List<String> acceptAll(FakePhone at) {
    List<String> methods = new ArrayList<>();
    while (!at.inbox.isEmpty()) {
      SipMessage request = at.inbox.remove();
      SipMessage ok = at.response(request, 200);
      methods.add(request.method());
      switch (request.method()) {
        case "ACK" -> {}
        case "INVITE" -> {
          boolean held = request.callId().equals(saved.get(HELD).callId());
          at.sends(
              ok.withSdp(
                  FakePhone.AUDIO.withDirection(held ? Direction.SENDONLY : Direction.SENDRECV)));
        }
        case "CANCEL" -> at.sends(ok).sends(at.response(request, 487).with("CSeq", "1 INVITE"));
        default -> at.sends(ok);
      }
    }
    return methods;
  }

  /** The exchange hangs up. Returns the BYE, which must be in the call's dialog. */
  private SipMessage release(String called, FakePhone other) {
    CallRecord call = saved.get(called);
    exchange.on(call.cic()).releases(NORMAL_CLEARING);
    SipMessage bye = other.accepts("BYE");
    assertThat(bye.callId()).isEqualTo(call.callId());
    JsonNode dialog = dialogs.get(call.callId());
    assertThat(bye.header("From")).isEqualTo(dialog.required("local").asText());
    assertThat(bye.header("To")).isEqualTo(dialog.required("remote").asText());
    return bye;
  }

  private void peerHangsUp(String called) {
    CallRecord call = saved.get(called);
    JsonNode dialog = dialogs.get(call.callId());
    peer.sends(
        peer.request("BYE")
            .with("From", dialog.required("remote").asText())
            .with("To", dialog.required("local").asText())
            .with("Call-ID", call.callId())
            .with("CSeq", (dialog.path("remoteSequence").asLong() + 1) + " BYE"));
    peer.expects(200);
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(exchange.cic.value()).isEqualTo(call.cic());
  }
}
