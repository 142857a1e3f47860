package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.CREATED;
import static org.isupgw.media.mgcp.AgentFixture.ENDPOINT;
import static org.isupgw.media.mgcp.AgentFixture.talkingTo;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Statistics;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CallAgentTest {
  private final AgentFixture gateway = new AgentFixture(1);

  @BeforeEach
  void startUp() {
    gateway.startUp();
  }

  @Test
  void createsModifiesAndDeletes() {
    MediaConnection connection = gateway.open();
    Command create = gateway.expect("CRCX");
    String call = create.parameter("C");
    assertThat(create.text())
        .isEqualTo(
            "CRCX %d ds/e1-0/1@mg MGCP 1.0\r\nC: %s\r\nL: p:20, a:PCMA;PCMU\r\nM: recvonly\r\n",
            create.transaction(), call);
    gateway.reply(create, 200, CREATED);
    assertThat(gateway.takeEvents()).containsExactly("ready 4000 [8, 0]");

    connection.modify(talkingTo(6000));
    Command modify = gateway.expect("MDCX");
    assertThat(modify.parameters())
        .isEqualTo(Map.of("C", call, "I", "A1", "L", "p:20, a:PCMA", "M", "sendrecv"));
    assertThat(modify.sdp()).contains("c=IN IP4 192.0.2.7\r\n", "m=audio 6000 RTP/AVP 8\r\n");
    gateway.reply(modify, 200, "OK");
    assertThat(gateway.takeEvents()).containsExactly("ready 4000 [8]");

    connection.close();
    Command delete = gateway.expect("DLCX");
    assertThat(delete.parameters()).isEqualTo(Map.of("C", call, "I", "A1"));
    gateway.reply(delete, 250, "OK");
    assertNothingMore();
  }

  @ParameterizedTest
  @CsvSource({
    "SENDONLY, 192.0.2.7, SENDRECV, sendonly",
    "INACTIVE, 192.0.2.7, SENDRECV, inactive",
    "SENDRECV, 192.0.2.7, SENDONLY, recvonly",
    "SENDRECV, 0.0.0.0,   SENDRECV, recvonly"
  })
  void sendsOnlyToAFarEndThatListens(Direction ours, String address, Direction far, String mode) {
    Media remote = Media.audio(address, 6000, List.of(Codec.PCMA)).withDirection(far);
    gateway.agent.open(ENDPOINT, new MediaSettings(ours, List.of(Codec.PCMA), remote), gateway);
    assertThat(gateway.expect("CRCX").parameter("M")).isEqualTo(mode);
  }

  @Test
  void changesWaitForTheCommandUnderWayAndOnlyTheLastIsSent() {
    MediaConnection connection = gateway.open();
    connection.modify(talkingTo(6000));
    connection.modify(talkingTo(6002));
    gateway.reply(gateway.expect("CRCX"), 200, CREATED);
    Command modify = gateway.expect("MDCX");
    assertThat(modify.sdp()).contains("6002");
    gateway.reply(modify, 200, "OK\n\nc=IN IP4 192.0.2.2\nm=audio 4002 RTP/AVP 8");
    assertThat(gateway.takeEvents()).containsExactly("ready 4002 [8]");
  }

  @Test
  void retransmitsTheSameTextWithBackOffThenDeletesByCallId() {
    gateway.open();
    Command create = gateway.expect("CRCX");
    List<Integer> pauses = new ArrayList<>();
    for (int pause = 10; gateway.events.isEmpty(); pause += 10) {
      gateway.advance(10);
      if (gateway.sent.remove(create.text())) {
        pauses.add(pause);
        pause = 0;
      }
    }
    assertThat(pauses).hasSize(4).startsWith(200);
    for (int i = 1; i < pauses.size(); i++) {
      assertThat(pauses.get(i)).isBetween(100 << i, 200 << i);
    }
    assertThat(gateway.takeEvents()).containsExactly("failed: no response to CRCX");
    assertThat(gateway.expect("DLCX").parameters()).isEqualTo(Map.of("C", create.parameter("C")));
  }

  @Test
  void aCreateCarriedOutAfterItsDeletionIsDeletedAgain() {
    gateway.open();
    Command create = gateway.expect("CRCX");
    gateway.reply(gateway.ignore(create, "DLCX"), 515, "");
    gateway.reply(create, 200, CREATED);
    assertThat(gateway.expect("DLCX").parameter("I")).isEqualTo("A1");
  }

  @Test
  void aProvisionalResponseSlowsRetransmissionAndTheFinalOneIsAcknowledged() {
    gateway.open();
    Command create = gateway.expect("CRCX");
    gateway.reply(create, 100, "Pending");
    gateway.advance(4990);
    assertThat(gateway.sent).isEmpty();
    gateway.advance(10);
    assertThat(gateway.expect("CRCX")).isEqualTo(create);
    for (int copy = 0; copy < 2; copy++) {
      gateway.reply(create, 200, "OK\nK:" + CREATED);
      assertThat(gateway.sent.remove()).isEqualTo("000 " + create.transaction() + "\r\n");
    }
    assertThat(gateway.takeEvents()).containsExactly("ready 4000 [8, 0]");
    assertThat(gateway.counter("duplicates")).isOne();
  }

  @Test
  void provisionalResponsesCannotKeepACommandAlive() {
    gateway.open();
    Command create = gateway.expect("CRCX");
    for (int second = 0; second < 15; second++) {
      gateway.reply(create, 100, "Pending");
      gateway.advance(1000);
    }
    assertThat(gateway.takeEvents()).containsExactly("failed: no response to CRCX");
  }

  @Test
  void closingDuringTheCreateDeletesBeforeTheNextCreate() {
    gateway.open().close();
    gateway.open();
    gateway.reply(gateway.expect("CRCX"), 200, CREATED);
    gateway.reply(gateway.expect("DLCX"), 250, "");
    gateway.expect("CRCX");
    assertThat(gateway.takeEvents()).isEmpty();
  }

  @Test
  void aConnectionLeftByAnEarlierRunIsDeletedToMakeRoom() {
    gateway.open();
    gateway.reply(gateway.expect("CRCX"), 540, "");
    Command deletion = gateway.expect("DLCX");
    assertThat(deletion.parameters()).isEmpty();
    gateway.reply(deletion, 250, "");
    gateway.reply(gateway.expect("CRCX"), 200, AgentFixture.CREATED);
    assertThat(gateway.takeEvents()).containsExactly("ready 4000 [8, 0]");
  }

  @Test
  void roomIsMadeOnlyOnceForACall() {
    gateway.open();
    gateway.reply(gateway.expect("CRCX"), 540, "");
    gateway.reply(gateway.expect("DLCX"), 250, "");
    gateway.reply(gateway.expect("CRCX"), 540, "");
    assertThat(gateway.takeEvents()).containsExactly("failed: CRCX refused with 540");
    assertNothingMore();
  }

  @Test
  void aCallThatEndsWhileRoomIsMadeCreatesNothing() {
    MediaConnection connection = gateway.open();
    gateway.reply(gateway.expect("CRCX"), 540, "");
    connection.close();
    gateway.reply(gateway.expect("DLCX"), 250, "");
    assertNothingMore();
  }

  @Test
  void aRefusedCreateLeavesNothingToDelete() {
    gateway.open();
    gateway.reply(gateway.expect("CRCX"), 502, "No DSP");
    assertThat(gateway.takeEvents()).containsExactly("failed: CRCX refused with 502 No DSP");
    assertNothingMore();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "OK",
        "OK\nI: A1",
        "OK\nI: A1\n\nnonsense",
        "OK\n\nc=IN IP4 192.0.2.2\nm=audio 4000 RTP/AVP 8",
        "OK\nI: A1\n\nc=IN IP4 192.0.2.2\nm=audio 4000 RTP/AVP 18"
      })
  void anUnusableConnectionIsDeleted(String rest) {
    gateway.open();
    gateway.reply(gateway.expect("CRCX"), 200, rest);
    assertThat(gateway.takeEvents()).singleElement().asString().startsWith("failed");
    gateway.expect("DLCX");
  }

  @Test
  void aGatewayThatMisreadsAListOfCodecsIsGivenOne() {
    String stream = "\n\nc=IN IP4 192.0.2.2\nm=audio 4000 RTP/AVP ";
    gateway.open();
    gateway.reply(gateway.expect("CRCX"), 200, "\nI: A1" + stream + "96\na=rtpmap:96 PCMA;PCMU");
    Command modify = gateway.expect("MDCX");
    assertThat(modify.parameter("L")).isEqualTo("p:20, a:PCMA");
    gateway.reply(modify, 200, stream + "8");
    assertThat(gateway.takeEvents()).containsExactly("ready 4000 [8]");
    gateway.agent.open("ds/e1-0/2@mg", AgentFixture.OFFER, gateway);
    assertThat(gateway.expect("CRCX").parameter("L")).isEqualTo("p:20, a:PCMA");
  }

  @Test
  void aRefusedChangeFailsAndDeletes() {
    gateway.established().modify(talkingTo(6000));
    gateway.reply(gateway.expect("MDCX"), 534, "");
    assertThat(gateway.takeEvents()).containsExactly("failed: MDCX refused with 534");
    gateway.expect("DLCX");
  }

  @Test
  void anUnansweredDeletionFailsTheCallBehindItAndIsRepeated() {
    gateway.established().close();
    gateway.open();
    gateway.reply(gateway.ignore(gateway.expect("DLCX"), "DLCX"), 250, "");
    assertThat(gateway.takeEvents())
        .containsExactly("failed: the endpoint's last connection could not be deleted");
    gateway.established();
  }

  @Test
  void aDeletionThatKeepsBeingRefusedIsGivenUpAndCounted() {
    gateway.established().close();
    for (int attempt = 0; attempt < 5; attempt++) {
      gateway.reply(gateway.expect("DLCX"), 400, "");
      gateway.advance(2000);
    }
    assertNothingMore();
    assertThat(gateway.counter("deletionsAbandoned")).isOne();
  }

  @Test
  void goesDownWhenAuditsAreUnansweredAndComesBackOnAnyResponse() {
    MediaConnection connection = gateway.established();
    gateway.answersAudits = false;
    gateway.advance(16_300);
    assertThat(gateway.takeEvents()).containsExactly("silent");
    gateway.advance(300_000);
    assertThat(gateway.takeEvents()).containsExactly("down", "failed: the gateway is down");
    connection.close();
    gateway.open();
    assertThat(gateway.takeEvents()).containsExactly("failed: the gateway is down");
    gateway.advance(20_000);
    gateway.sent.clear();
    gateway.advance(5000);
    assertThat(gateway.sent).hasSize(5).allMatch(text -> text.startsWith("AUEP"));
    Command audit = AgentFixture.command(gateway.sent.getLast());
    gateway.sent.clear();
    gateway.reply(audit, 500, "Unknown endpoint");
    assertThat(gateway.takeEvents()).containsExactly("up");
    gateway.expect("DLCX");
  }

  @Test
  void aGatewayThatTakesOverASecondToAnswerComesUpAndStaysUp() {
    AgentFixture slow = new AgentFixture(2);
    slow.answersAudits = false;
    slow.agent.start(slow);
    Command first = slow.expect("AUEP");
    slow.advance(1500);
    slow.reply(first, 200, "OK");
    slow.advance(2000);
    assertThat(slow.takeEvents()).containsExactly("up");
  }

  @ParameterizedTest
  @CsvSource({
    "RSIP 5 *@mg MGCP 1.0;RM: sideways,            536, false",
    "DLCX 5 ds/e1-0/1@mg MGCP 1.0;I: a1;E: 900,    200, true",
    "DLCX 5 ds/e1-0/1@mg MGCP 1.0;C: 1;I: A1,      200, false",
    "NTFY 5 ds/e1-0/1@mg MGCP 1.0;X: 1;O: t/co1,   200, false",
    "CRCX 5 ds/e1-0/1@mg MGCP 1.0,                 504, false",
    "RSIP 5 *@mg MG,                               510, false"
  })
  void answersTheGatewaysCommands(String lines, int code, boolean lost) {
    gateway.established();
    gateway.receive(lines.replace(';', '\n'));
    assertThat(gateway.sent.getFirst()).startsWith(code + " 5 ");
    assertThat(gateway.takeEvents()).hasSize(lost ? 1 : 0);
  }

  @Test
  void aRepeatedRestartIsAnsweredButNotCarriedOutAgain() {
    AgentFixture own = new AgentFixture(1, List.of(ENDPOINT), false);
    own.startUp();
    own.acceptSweeps();
    String restart = "RSIP 5 *@mg MGCP 1.0\nRM: restart\n";
    own.open();
    own.receive(restart + ".\n200 " + own.expect("CRCX").transaction() + CREATED);
    own.advance(30_000);
    own.receive(restart);
    assertThat(own.sent).containsExactly("200 5 OK\r\n", "200 5 OK\r\n");
    assertThat(own.takeEvents()).containsExactly("down [1]", "up [1]", "ready 4000 [8, 0]");
    own.advance(30_000);
    own.receive(restart);
    assertThat(own.takeEvents()).contains("failed: lost with RSIP restart");
  }

  @Test
  void theFiguresOfOurDeletionAreReportedOnce() {
    List<Statistics> reports = new ArrayList<>();
    MediaConnection connection = gateway.established();
    connection.close(reports::add);
    connection.close(reports::add);
    gateway.reply(
        gateway.expect("DLCX"), 250, "\nP: PS=1245, OS=62345, pr=780,PL=-2, JI=x, X-JI=9");
    gateway.advance(0);
    assertThat(reports)
        .containsExactly(
            new Statistics(
                OptionalLong.of(1245),
                OptionalLong.of(780),
                OptionalLong.of(0),
                OptionalLong.empty()));
  }

  @Test
  void theFiguresOfTheGatewaysDeletionAreAtHandAfterTheFailure() {
    List<Statistics> reports = new ArrayList<>();
    MediaConnection connection = gateway.established();
    gateway.receive("DLCX 5 ds/e1-0/1@mg MGCP 1.0\nI: A1\nP: PS=1, PR=2, PL=3, JI=4");
    connection.close(reports::add);
    assertThat(reports)
        .containsExactly(
            new Statistics(
                OptionalLong.of(1), OptionalLong.of(2), OptionalLong.of(3), OptionalLong.of(4)));
  }

  @Test
  void stoppingDeletesWhatStands() {
    MediaConnection connection = gateway.established();
    gateway.agent.stop();
    gateway.expect("DLCX");
    connection.close();
    assertNothingMore();
  }

  private void assertNothingMore() {
    gateway.advance(60_000);
    assertThat(gateway.sent).isEmpty();
    assertThat(gateway.takeEvents()).isEmpty();
  }
}
