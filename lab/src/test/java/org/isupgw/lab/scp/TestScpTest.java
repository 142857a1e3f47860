package org.isupgw.lab.scp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.isupgw.inap.dialogue.Answer;
import org.isupgw.inap.dialogue.ApplicationContext;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.InapConversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.inap.ops.MonitorMode;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.sccp.Frame;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.Sccp;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.Dialogue;
import org.isupgw.inap.tcap.Problem;
import org.isupgw.inap.tcap.Tcap;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PointCode;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.Trace;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.runtime.FakeClock;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TestScpTest {
  private static final Spc SCP = new Spc(300);
  private static final Spc GATEWAY = new Spc(100);
  private static final PartyNumber FIRST = PartyNumber.of(NatureOfAddress.NATIONAL, "3011");
  private static final PartyNumber SECOND = PartyNumber.of(NatureOfAddress.NATIONAL, "3022");

  private final FakeClock clock = new FakeClock();
  private final List<Object> heard = new ArrayList<>();
  private final Tcap tcap =
      new Tcap(
          new Sccp.Local(new PointCode(100), TestScp.SSN, null),
          clock,
          new Random(1),
          this::toScp,
          10,
          this::adopt);
  private final TestScp scp = new TestScp(SCP, GATEWAY, clock, this::fromScp, this::settle);
  private Consumer<Msu> link = scp::take;
  private InapConversation ssf;
  private Invocation latest;

  @AfterEach
  void nothingIsLeft() {
    scp.expectsNothing();
    assertThat(scp.dialogues() + tcap.dialogues()).as("dialogues").isZero();
    assertThat(clock.pending()).as("timers").isZero();
  }

  @Test
  void answersAsItIsTold() {
    call(10);
    assertThat(scp.expects(InitialDP.class).serviceKey()).isEqualTo(10);
    assertThat(scp.dialogue().context()).contains(ApplicationContext.SSP_TO_SCP.oid());
    assertThat(scp.dialogues()).isOne();
    scp.continues(new ActivityTest());
    latest.result();
    ssf.flush();
    assertThat(scp.expectsResult().operation()).isEqualTo(new ActivityTest());
    scp.continues(Connect.to(FIRST));
    latest.error(InapError.TASK_REFUSED);
    ssf.invoke(EventReportBCSM.of(DetectionPoint.O_ABANDON, MonitorMode.NOTIFY_AND_CONTINUE));
    ssf.end();
    scp.expectsError(InapError.TASK_REFUSED).expectsReport(DetectionPoint.O_ABANDON);
    scp.expectsEnd();
    assertThat(heard).containsExactly(new ActivityTest(), Connect.to(FIRST));
  }

  @Test
  void failsWhenItHearsSomethingElseOrNothing() {
    assertThatThrownBy(() -> scp.expects(InitialDP.class))
        .isInstanceOf(UnmetExpectation.class)
        .hasMessageContaining("nothing came");
    call(1);
    assertThatThrownBy(scp::expectsEnd).hasMessageContaining("expected an END, but got InitialDP");
    call(2);
    assertThatThrownBy(scp::expectsNothing).hasMessageContaining("serviceKey=2");
    scp.runs(Script.SILENT).forgetsAll();
    clock.advance(Duration.ofHours(49));
  }

  @Test
  void abortsAndSendsRawComponents() {
    call(1);
    scp.expects(InitialDP.class);
    scp.dialogue().sendsRaw(new Component.Invoke(100, null, 99, null));
    scp.expectsReject(Problem.UNRECOGNIZED_OPERATION).aborts();
    assertThat(heard).containsExactly("the peer aborted the dialogue");
  }

  @Test
  void beginsDialoguesOfItsOwn() {
    CallGap gap = CallGap.of(Criteria.ofService(10), 60, 100);
    scp.begins(gap).forgets();
    assertThat(ssf.dialogue().context()).isEqualTo(ApplicationContext.TRAFFIC_MANAGEMENT.oid());
    ssf.endLocally();

    scp.usesDialoguePortion(false).begins(InitiateCallAttempt.to(FIRST, null), new Continue());
    assertThat(ssf.dialogue().context()).isNull();
    ssf.abort();
    scp.expectsAbort();
    assertThat(heard).containsExactly(gap, InitiateCallAttempt.to(FIRST, null), new Continue());
  }

  @Test
  void announcesItsSubsystem() {
    Peer peer = Peer.of(new PointCode(300), TestScp.SSN);
    tcap.sccp().watch(peer);
    scp.announces(false);
    assertThat(tcap.sccp().whyUnreachable(peer)).isPresent();
    scp.announces(true);
    assertThat(tcap.sccp().whyUnreachable(peer)).isEmpty();
  }

  @Test
  void freephoneTriesTheNextNumberOnBusyAndLetsGoAtTheAnswer() {
    scp.runs(Script.byServiceKey(Map.of(10, Script.freephone(FIRST, SECOND))));
    call(10);
    report(DetectionPoint.O_BUSY, MonitorMode.INTERRUPTED);
    assertThat(((RequestReportBCSMEvent) heard.remove(0)).events())
        .contains(BcsmEvent.interrupted(DetectionPoint.O_BUSY));
    assertThat(heard).containsExactly(Connect.to(FIRST), Connect.to(SECOND), "END");

    call(10);
    heard.clear();
    report(DetectionPoint.O_ANSWER, MonitorMode.NOTIFY_AND_CONTINUE);
    call(11);
    assertThat(heard)
        .containsExactly(
            "END", new Answer.Failed(InitialDP.of(11), InapError.MISSING_CUSTOMER_RECORD), "END");
  }

  @Test
  void aScriptCanTakeItsTime() {
    scp.runs(
        (dialogue, operation) ->
            dialogue.after(Duration.ofSeconds(3), () -> dialogue.ends(new Continue())));
    call(1);
    clock.advance(Duration.ofSeconds(2));
    assertThat(heard).isEmpty();
    clock.advance(Duration.ofSeconds(1));
    assertThat(heard).containsExactly(new Continue(), "END");
  }

  @Test
  void speaksOverM3ua() throws IOException {
    InetSocketAddress address = FreePorts.loopback(FreePorts.next());
    LinkSettings listen =
        LinkSettings.listen("scp", address).transport(LinkSettings.Transport.TCP).build();
    LinkSettings connect =
        LinkSettings.connect("ssp", address).transport(LinkSettings.Transport.TCP).build();
    Far far = new Far();
    try (LinkedScp linked = LinkedScp.open(SCP, GATEWAY, listen);
        Mtp mtp = new Mtp(GATEWAY, 2, Set.of(SCP), List.of(connect), far)) {
      mtp.start();
      linked.awaitsGateway();
      Await.until(() -> far.reachable, () -> "no route to the SCP");
      link = mtp::transfer;

      call(7);
      assertThat(linked.scp().expects(InitialDP.class).serviceKey()).isEqualTo(7);
      linked.scp().ends(Connect.to(FIRST));
      fromScp(far.inbox.take("an END", Inbox.PATIENCE));
      linked.scp().runs(Script.answering(new Continue()));
      call(8);
      fromScp(far.inbox.take("an END", Inbox.PATIENCE));

      assertThat(heard).containsExactly(Connect.to(FIRST), "END", new Continue(), "END");
      assertThat(linked.scp().dialogues()).isZero();
      assertThat(linked.trace().drain())
          .extracting(Trace.Entry::label)
          .containsExactly("BEGIN InitialDP", "END Connect", "BEGIN InitialDP", "END Continue");
    }
  }

  private void call(int serviceKey) {
    adopt(tcap.open(Peer.of(new PointCode(300), TestScp.SSN), ApplicationContext.SSP_TO_SCP.oid()));
    send(InitialDP.of(serviceKey));
  }

  private void report(DetectionPoint point, MonitorMode mode) {
    send(EventReportBCSM.of(point, mode));
  }

  private void send(Operation operation) {
    ssf.invoke(operation);
    ssf.flush();
    settle();
  }

  private void settle() {
    clock.advance(Duration.ZERO);
  }

  private boolean toScp(Frame frame) {
    link.accept(
        new Msu(GATEWAY, SCP, Frame.SERVICE_INDICATOR, 2, frame.sls(), frame.data().toByteArray()));
    return true;
  }

  private void fromScp(Msu msu) {
    tcap.sccp()
        .receive(
            new Frame(
                new PointCode(msu.opc().value()),
                new PointCode(msu.dpc().value()),
                msu.sls(),
                Octets.copyOf(msu.data())));
  }

  private void adopt(Dialogue dialogue) {
    ssf = new InapConversation(dialogue, Role.SSF);
    ssf.user(
        new Conversation.User() {
          @Override
          public void received(List<Invocation> invocations, boolean last) {
            for (Invocation invocation : invocations) {
              latest = invocation;
              heard.add(invocation.operation());
            }
            if (last) {
              heard.add("END");
            }
          }

          @Override
          public void answered(Answer answer) {
            heard.add(answer);
          }

          @Override
          public void failed(String why) {
            heard.add(why);
          }
        });
  }

  private static final class Far implements MtpUser {
    final Inbox<Msu> inbox = new Inbox<>();
    volatile boolean reachable;

    @Override
    public void transfer(Msu msu) {
      inbox.add(msu);
    }

    @Override
    public void resume(Spc destination) {
      reachable = true;
    }

    @Override
    public void pause(Spc destination) {
      reachable = false;
    }
  }
}
