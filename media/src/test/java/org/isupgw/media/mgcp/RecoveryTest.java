package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.media.mgcp.AgentFixture.CREATED;
import static org.isupgw.media.mgcp.AgentFixture.ENDPOINT;
import static org.isupgw.media.mgcp.AgentFixture.OFFER;
import static org.isupgw.media.mgcp.AgentFixture.endpoint;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Restarts of the gateway, told or not, and our own; timeslots 1 to 6 are ours. */
class RecoveryTest {
  private static final List<String> OURS =
      IntStream.rangeClosed(1, 6).mapToObj(AgentFixture::endpoint).toList();
  private static final String LOST = "failed: the gateway no longer has the connection";

  private final AgentFixture gateway = new AgentFixture(1, OURS, false);
  private int lastRestart;

  @BeforeEach
  void startUp() {
    gateway.startUp();
  }

  @Test
  void ourEndpointsAreClearedAFewAtATime() {
    assertThat(gateway.sent).hasSize(Sweeps.WINDOW);
    assertThat(gateway.acceptSweeps()).isEqualTo(OURS);
  }

  @Test
  void anAddedEndpointIsClearedAndARemovedOneForgotten() {
    gateway.acceptSweeps();
    gateway.agent.use(List.of(endpoint(1), endpoint(7)));
    assertThat(gateway.acceptSweeps()).containsExactly(endpoint(7));
    assertThat(restart("ds/e1-0/2", "forced")).isEmpty();
    assertThat(restart("ds/e1-0/7", "forced")).hasSize(1);
  }

  @Test
  void aCallWaitsForTheSweepOfItsOwnEndpointOnly() {
    gateway.sent.clear();
    gateway.agent.open(endpoint(6), OFFER, gateway);
    Command sweep = gateway.expect("DLCX");
    assertThat(sweep.endpoint()).isEqualTo(endpoint(6));
    gateway.reply(sweep, 515, "");
    gateway.accept("RQNT");
    gateway.expect("CRCX");
  }

  @Test
  void anUnansweredCreateIsSweptWhenNoCopyOfItCanBeLeft() {
    gateway.acceptSweeps();
    gateway.open();
    gateway.reply(gateway.ignore(gateway.expect("CRCX"), "DLCX"), 516, "");
    gateway.advance(30_000);
    assertThat(gateway.sent).isEmpty();
    gateway.takeEvents();
    MediaConnection next = gateway.established();
    gateway.advance(30_000);
    next.close();
    assertThat(gateway.accept("DLCX").parameter("I")).isEqualTo("A1");
    assertThat(gateway.acceptSweeps()).containsExactly(ENDPOINT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          *                    | [1, 2, 3, 4, 5, 6]
          DS/E1-0/*            | [1, 2, 3, 4, 5, 6]
          ds/e1-*              | [1, 2, 3, 4, 5, 6]
          ds/e1-0/[2-3,5,7-31] | [2, 3, 5]
          ds/e1-[0-3]/4        | [4]
          ds/*/6               | [6]
          """)
  void aForcedRestartTakesOutTheChannelsNamedUntilTheyRestart(String name, String channels) {
    gateway.acceptSweeps();
    assertThat(restart(name, "forced")).containsExactly("down " + channels);
    assertThat(restart("*", "cancel-graceful")).isEmpty();
    assertThat(restart(name, "restart")).containsExactly("up " + channels);
  }

  @ParameterizedTest
  @CsvSource({"ds/e1-1/*", "ds/e1-0/10", "ds/e1-0", "ds/e1-0/[6-1]", "ds/e1-0/[-]", "ds/e1-0/[1"})
  void otherNamesTakeOutNothing(String name) {
    gateway.acceptSweeps();
    assertThat(restart(name, "forced")).isEmpty();
  }

  @Test
  void aRestartLosesTheConnectionAndRestoresServiceAfterItsDelay() {
    connect();
    assertThat(restart("ds/e1-0/[1-2]", "restart\nRD: 5"))
        .containsExactly("down [1, 2]", "failed: lost with RSIP restart");
    assertThat(gateway.acceptSweeps()).containsExactly(ENDPOINT);
    gateway.open();
    assertThat(gateway.takeEvents()).containsExactly("failed: the endpoint is out of service");
    assertThat(restart("ds/e1-0/2", "forced")).isEmpty();
    gateway.advance(4990);
    assertThat(gateway.takeEvents()).isEmpty();
    gateway.advance(10);
    assertThat(gateway.takeEvents()).containsExactly("up [1]");
    gateway.established();
  }

  @Test
  void aGracefulRestartLetsACallEnd() {
    MediaConnection connection = connect();
    assertThat(restart("ds/e1-0/[1-2]", "graceful")).containsExactly("down [2]");
    connection.close();
    gateway.accept("DLCX");
    assertThat(gateway.takeEvents()).containsExactly("down [1]");
  }

  @Test
  void aChangeOfOurEndpointsDoesNotCutAGracefulRestartShort() {
    connect();
    restart("ds/e1-0/[1-2]", "graceful");
    gateway.agent.use(OURS);
    assertThat(gateway.takeEvents()).containsExactly("down [2]");
  }

  @Test
  void aGracefulRestartEndsTheCallAfterItsDelayUnlessCancelled() {
    connect();
    restart("ds/e1-0/[1-2]", "graceful\nRD: 3");
    assertThat(restart("*", "cancel-graceful")).containsExactly("up [2]");
    gateway.advance(4000);
    assertThat(restart("ds/e1-0/1", "graceful\nRD: 3")).isEmpty();
    gateway.advance(3000);
    assertThat(gateway.takeEvents()).containsExactly("down [1]", "failed: lost with RSIP graceful");
  }

  @Test
  void aGatewayThatWasDisconnectedIsAskedForItsConnections() {
    connect();
    assertThat(restart("*", "disconnected\nRD: 20")).isEmpty();
    gateway.listed = "\nI: 7, 8";
    assertThat(restart("*", "disconnected")).containsExactly(LOST);
  }

  @Test
  void aDeletionThatWasLostInAnOutageDoesNotFailTheFirstCallAfterIt() {
    MediaConnection first = connect();
    gateway.answersAudits = false;
    gateway.agent.doubt();
    gateway.advance(3100);
    first.close();
    gateway.advance(10);
    String deletion =
        gateway.sent.stream().filter(text -> text.startsWith("DLCX")).findAny().orElseThrow();
    while (gateway.agent.isUp()) {
      gateway.advance(10);
    }
    gateway.reply(AgentFixture.command(gateway.sent.getLast()), 200, "OK");
    gateway.answersAudits = true;
    gateway.sent.clear();
    assertThat(gateway.takeEvents()).containsExactly("silent", "up");

    gateway.open();
    gateway.reply(gateway.ignore(AgentFixture.command(deletion), "DLCX"), 515, "");
    gateway.reply(gateway.expect("CRCX"), 200, CREATED);
    assertThat(gateway.takeEvents()).containsExactly(AgentFixture.READY);
  }

  @Test
  void aSilentRestartFailsEveryConnection() {
    connect();
    gateway.agent.open(endpoint(2), OFFER, gateway);
    gateway.reply(gateway.expect("CRCX"), 200, CREATED);
    gateway.takeEvents();
    gateway.listed = "\nI:";
    gateway.advance(10_000);
    assertThat(gateway.takeEvents()).hasSize(2).allMatch(event -> event.endsWith("the connection"));
  }

  @ParameterizedTest
  @CsvSource({"200, false", "403, false", "400 200, false", "400 400, true", "515, true"})
  void aGatewayThatListsNoConnectionsIsAskedByMdcx(String codes, boolean lost) {
    connect();
    gateway.listed = "";
    gateway.advance(10_000);
    for (String code : codes.split(" ", -1)) {
      gateway.reply(gateway.expect("MDCX"), Integer.parseInt(code), "");
    }
    assertThat(gateway.takeEvents()).isEqualTo(lost ? List.of(LOST) : List.of());
  }

  @Test
  void anAuditAcknowledgesEachResponseOnce() {
    int last = AgentFixture.command(gateway.sent.getFirst()).transaction() + 2 * OURS.size() - 1;
    gateway.acceptSweeps();
    gateway.answersAudits = false;
    List<String> acknowledged = new ArrayList<>();
    for (int audit = 0; audit < 2; audit++) {
      gateway.advance(10_000);
      acknowledged.add(gateway.accept("AUEP").parameter("K"));
    }
    assertThat(acknowledged)
        .containsExactly((last - 2 * OURS.size()) + "-" + last, "" + (last + 1));
  }

  private MediaConnection connect() {
    gateway.acceptSweeps();
    return gateway.established();
  }

  private List<String> restart(String name, String method) {
    gateway.receive("RSIP %d %s@mg MGCP 1.0\nRM: %s\n".formatted(++lastRestart, name, method));
    assertThat(gateway.sent.remove()).startsWith("200 " + lastRestart);
    return gateway.takeEvents();
  }
}
