package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.isupgw.console.monitor.Alarm;
import org.isupgw.console.monitor.MetricsResource;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.sccp.GlobalTitle;
import org.isupgw.inap.sccp.Management;
import org.isupgw.inap.sccp.SccpAddress;
import org.isupgw.inap.sccp.Unitdata;
import org.isupgw.inap.tcap.Component;
import org.isupgw.inap.tcap.DialoguePdu;
import org.isupgw.inap.tcap.TcapMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;
import org.isupgw.sigtran.Unavailability;
import org.isupgw.ssp.net.Scps;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** SCCP and TCAP within the core, below the call model. */
class ScpNetworkTest extends MonitoredFlowTest implements Conversation.User {
  private static final PointCode OWN = new PointCode(100);
  private static final PointCode DIRECT = new PointCode(300);
  private static final SccpAddress TITLED = titled("4917200001");
  private static final List<Component> ACTIVITY_TEST =
      List.of(new Component.Invoke(1, null, 55, null));

  private final Deque<Msu> sent = new ArrayDeque<>();
  private final List<String> heard = new ArrayList<>();
  private final List<Boolean> tapped = new ArrayList<>();
  private final Scps.Tap tap = (msu, out) -> tapped.add(out);
  private Scps scps;

  /** The exchange at point code 200 also translates the title of one SCP. */
  @Override
  String config() {
    return CONFIG
        + """
        in:
          globalTitle: "+4917100001"
          scps:
            - {name: direct, pointCode: 300, ssn: 12, dialoguePortion: false, routesOf: core}
            - {name: titled, pointCode: 200, globalTitle: "+4917200001", routesOf: core}
        """;
  }

  @BeforeEach
  void connect() {
    exchange.sccp = sent::add;
    scps = ssp().scps().orElseThrow();
    core.isup().at(HOME).resume(new Spc(300));
    watch();
  }

  @AfterEach
  void noDialogueIsLeft() {
    assertThat(scps.dialogues()).isZero();
    assertThat(sent).isEmpty();
  }

  @Override
  public void received(List<Invocation> invocations, boolean last) {
    invocations.forEach(each -> heard.add(each.operation().getClass().getSimpleName()));
  }

  @Override
  public void failed(String why) {
    heard.add(why);
  }

  @Test
  void eachScpIsAddressedAsItIsConfigured() throws Exception {
    Conversation direct = ask("direct");
    assertThat(sent.element())
        .extracting(Msu::opc, Msu::dpc, Msu::serviceIndicator, Msu::networkIndicator)
        .containsExactly(new Spc(100), new Spc(300), 3, 2);
    Unitdata begin = Unitdata.decode(Octets.copyOf(sent.element().data()));
    assertThat(begin.called()).isEqualTo(SccpAddress.of(DIRECT, 12));
    assertThat(begin.calling()).isEqualTo(SccpAddress.of(OWN, 241));
    assertThat(next(300).dialogue()).isNull();
    direct.endLocally();

    ask("titled");
    begin = Unitdata.decode(Octets.copyOf(sent.element().data()));
    assertThat(List.of(begin.called(), begin.calling()))
        .containsExactly(TITLED, titled("4917100001"));
    TcapMessage request = next(200);
    assertThat(request.dialogue()).isEqualTo(proposing("0.4.0.1.1.1.0.0"));
    assertThat(metrics()).contains("isupgw_dialogues_open 1.0");

    arrives(
        200,
        TITLED,
        new TcapMessage(TcapMessage.Type.END, null, request.otid(), null, ACTIVITY_TEST, null));
    assertThat(heard).containsExactly("ActivityTest");
    assertThat(tapped).containsExactly(true, true, false);
    assertThat(monitor.counters()).containsEntry("tcap.begun", 2L);
  }

  @Test
  void anScpOutOfReachFailsDialoguesAtOnceAndIsAnAlarm() throws Exception {
    core.isup().at(HOME).pause(new Spc(300));
    ask("direct");
    assertThat(standing())
        .containsExactly("SCP direct is out of reach: there is no route to point code 300.");
    assertThat(metrics())
        .contains(
            "isupgw_scp_reachable{scp=\"direct\"} 0.0",
            "isupgw_scp_reachable{scp=\"titled\"} 1.0",
            "isupgw_events_total{event=\"unsent\",part=\"tcap\"} 1.0");

    core.isup().at(HOME).resume(new Spc(300));
    core.isup().at(HOME).userPartUnavailable(new Spc(300), Scps.SCCP, Unavailability.INACCESSIBLE);
    ask("direct");
    arrives(300, new Management(Management.Type.SSP, DIRECT, 12).between(DIRECT, OWN));
    ask("direct");
    arrives(300, new Management(Management.Type.SSA, DIRECT, 12).between(DIRECT, OWN));
    assertThat(standing()).isEmpty();
    assertThat(heard)
        .containsExactly(
            "there is no route to point code 300",
            "SCCP is unavailable at point code 300",
            "subsystem 12 at point code 300 is prohibited");
  }

  @Test
  void onlyAConfiguredScpMayBeginADialogue() throws Exception {
    List<Conversation> offered = new ArrayList<>();
    scps.offers(
        (from, conversation) -> {
          heard.add(from.name());
          scps.tap(conversation, tap);
          offered.add(conversation);
          return this;
        });
    arrives(300, SccpAddress.of(DIRECT, 13), begin(null));
    assertThat(next(300).type()).isEqualTo(TcapMessage.Type.ABORT);
    arrives(200, titled("4917200002"), begin(null));
    assertThat(next(200).type()).isEqualTo(TcapMessage.Type.ABORT);
    arrives(200, TITLED, begin(proposing("0.4.0.0.1.0.50.1")));
    assertThat(next(200).dialogue())
        .isEqualTo(new DialoguePdu.Response(Oid.parse("0.4.0.1.1.1.3.0"), false, false, 2));
    assertThat(monitor.counters()).containsEntry("tcap.refused", 3L);

    arrives(300, SccpAddress.of(DIRECT, 12), begin(null));
    // Through the mate of the configured STP, for which MTP has no route.
    arrives(201, TITLED, begin(proposing("0.4.0.1.1.1.4.0")));
    offered.forEach(Conversation::end);
    assertThat(List.of(next(300), next(200))).allMatch(m -> m.type() == TcapMessage.Type.END);
    assertThat(heard).containsExactly("direct", "ActivityTest", "titled", "ActivityTest");
    assertThat(tapped).containsExactly(false, false, true, true);
  }

  private Conversation ask(String scp) {
    Conversation conversation = scps.open(scp, Scps.Purpose.CALL, tap, this);
    conversation.invoke(InitialDP.of(10));
    conversation.flush();
    clock.advance(Duration.ZERO);
    return conversation;
  }

  private TcapMessage next(int dpc) throws Exception {
    Msu msu = sent.remove();
    assertThat(msu.dpc()).isEqualTo(new Spc(dpc));
    return TcapMessage.decode(Unitdata.decode(Octets.copyOf(msu.data())).data());
  }

  private void arrives(int opc, SccpAddress calling, TcapMessage message) {
    arrives(opc, Unitdata.udt(1, SccpAddress.of(OWN, 241), calling, message.encode()));
  }

  private void arrives(int opc, Unitdata message) {
    byte[] data = message.encode().toByteArray();
    core.isup().at(HOME).transfer(new Msu(new Spc(opc), new Spc(100), Scps.SCCP, 2, 0, data));
  }

  private List<String> standing() {
    advance(1);
    return alarms.active().stream().map(Alarm::text).toList();
  }

  private List<String> metrics() throws IOException {
    byte[] text = (byte[]) resource(MetricsResource.class).metrics().getEntity();
    return new String(text, UTF_8).lines().toList();
  }

  private static TcapMessage begin(DialoguePdu pdu) {
    return new TcapMessage(TcapMessage.Type.BEGIN, Octets.of(7), null, pdu, ACTIVITY_TEST, null);
  }

  private static DialoguePdu proposing(String context) {
    return new DialoguePdu.Request(Oid.parse(context), true);
  }

  private static SccpAddress titled(String digits) {
    return SccpAddress.of(GlobalTitle.international(digits, 0), 241);
  }
}
