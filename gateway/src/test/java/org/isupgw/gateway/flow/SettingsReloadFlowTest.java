package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.CauseValue.USER_BUSY;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import java.nio.file.Path;
import org.isupgw.call.trace.Trace;
import org.isupgw.db.CallRecord;
import org.isupgw.sip.wire.TestCertificates;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reloads of the keys that govern no routing, under a call. */
class SettingsReloadFlowTest extends FlowTest {
  private static final String NUMBER = "+4930123456";

  @Test
  void interimRecordsBeginChangeAndEndInMidCall() {
    answeredByTheExchange(NUMBER);
    advance(70);
    reload("records: {interim: 1m}");
    advance(60);
    reload("records: {interim: 45s}");
    advance(60);
    reload("");
    advance(120);
    hangUp();

    assertThat(interims).map(CallRecord::durationMs).containsExactly(120_000L, 135_000L, 180_000L);
  }

  @Test
  void aTraceThatBeginsInMidCallSaysWhatItLacks() {
    reload("tracing: {enabled: false}");
    answeredByTheExchange(NUMBER);
    String id = core.calls().tracer().live(null, 1).newest().get(0).id();
    assertThat(trace(id).entries()).isEmpty();

    reload("");
    hangUp();

    assertThat(trace(id).entries()).isNotEmpty();
    assertThat(trace(id).omitted()).isPositive();
    assertThat(trace(id).gap()).isZero();
    reload("tracing: {enabled: false}");
    assertThat(core.calls().tracer().find(id)).isEmpty();
  }

  @Test
  void aSmallerPerCallCutsTheNextTrace() {
    reload("tracing: {perCall: 4kB}");
    answeredByTheExchange(NUMBER);
    String id = core.calls().tracer().live(null, 1).newest().get(0).id();
    hangUp();
    assertThat(trace(id).omitted()).isPositive();
  }

  @Test
  void keepCallsTakesTheStateOfACallOutOfTheJournalAndPutsItBack() {
    answeredByTheExchange(NUMBER);
    reload("restart: {keepCalls: off}");
    advance(1);
    assertThat(journal.states).isEmpty();
    reload("");
    advance(1);
    assertThat(journal.states).hasSize(1);
    hangUp();
  }

  @Test
  void aNewPriorityNumberIsTakenWhileOtherCallsAreNot() {
    storeAccepts = false;
    backup.sends(backup.newInvite("116").withSdp(FakePhone.AUDIO));
    backup.expects(100);
    backup.expectsFailure(503);

    reload("overload: {priorityNumbers: [116]}");

    backup.sends(backup.newInvite("116").withSdp(FakePhone.AUDIO));
    backup.expects(100);
    exchange.expects(IAM);
    exchange.releases(USER_BUSY);
    backup.expectsFailure(486);
  }

  @Test
  void aCallOnATlsListenerThatDrainsIsEndedByARestartWithoutOne(@TempDir Path folder)
      throws Exception {
    TestCertificates.make(folder, "gw", "");
    String tls = "tls: {certificate: '%s/gw.crt', key: '%1$s/gw.key'}\n  ".formatted(folder);
    reconfigure(
        Operator.load(CONFIG.replace("listen: [", tls + "listen: ['tls:127.0.0.1:5061', ")));
    FakePhone secure = network.phone("tls", "127.0.0.2", 5081);
    secure.invites(NUMBER);
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    secure.expects(180);
    secure.expects(200);
    secure.acks();
    reload("");

    detach();
    restart();

    secure.accepts("BYE");
    exchange.expectsRelease(TEMPORARY_FAILURE);
    assertThat(records)
        .singleElement()
        .extracting(CallRecord::reason)
        .asString()
        .contains("core no longer has a place for the call");
  }

  private void reload(String keys) {
    reconfigure(Operator.load(CONFIG + keys));
  }

  private Trace.Snapshot trace(String id) {
    return core.calls().tracer().find(id).orElseThrow();
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
