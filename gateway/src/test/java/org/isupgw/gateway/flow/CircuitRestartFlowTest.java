package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.CauseValue.RECOVERY_ON_TIMER_EXPIRY;
import static org.isupgw.isup.CauseValue.TEMPORARY_FAILURE;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.MessageType.CQR;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.Parameters.CIRCUIT_STATE;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.lab.exchange.Messages.iam;

import java.time.Duration;
import java.util.List;
import org.isupgw.isup.Cic;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the exchange sees of a call that outlives the process, and what it does to it. */
class CircuitRestartFlowTest extends FlowTest {
  private static final IsupMessage SUSPEND =
      IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.NETWORK);

  @Test
  void aRepeatedRelEndsTheCallWhenItComes() {
    exchangeCalls();
    outage(config());
    exchange.releases(NORMAL_CLEARING);
    phone.accepts("BYE");
    assertThat(record().durationMs()).isEqualTo(30_000);
  }

  @Test
  void aReleaseIsSentOnceThoughTheRouteIsBackBeforeTheLoopHasHeardOfIt() {
    exchangeCalls();
    outage(config());
    core.isup().at(HOME).pause(FakeExchange.POINT_CODE);
    phone.hangsUp();
    exchange.expectsNothing();
    core.isup().at(HOME).resume(FakeExchange.POINT_CODE);
    exchange.expectsRelease(NORMAL_CLEARING);
    exchange.expectsNothing();
  }

  @Test
  void aResetShowsThatTheCallEndedInTheGap() {
    exchangeCalls();
    outage(config());
    exchange.sends(IsupMessage.of(RSC)).expects(RLC);
    phone.accepts("BYE");
    assertThat(record().durationMs()).isEqualTo(10_000);
    assertThat(record().releasedBy()).isEqualTo("caller");
  }

  @Test
  void anIamEndsTheOldCallAndIsCarried() {
    exchangeCalls();
    outage(config());
    exchange.sends(iam("30654321", "40555100"));
    phone.accepts("BYE");
    assertThat(record().durationMs()).isEqualTo(10_000);
    phone.expects("INVITE");
    phone.replies(180);
    exchange.expects(ACM);
    phone.answers();
    exchange.expects(ANM);
    assertThat(media.open).hasSize(1);
    hangUp();
    assertThat(records).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ourQueryFindsOutWhetherTheExchangeHasTheCall(boolean has) {
    exchangeCalls();
    outage(config().replace("etsi-v2", "itu"));
    IsupMessage query = exchange.expects(CQM);
    RawParameter state = new RawParameter(CIRCUIT_STATE.code(), Octets.of(has ? 0x08 : 0x0C));
    exchange.sends(query.as(CQR).with(state));
    if (has) {
      advance(60);
      hangUp();
    } else {
      exchange.expectsRelease(TEMPORARY_FAILURE);
      phone.accepts("BYE");
    }
    assertThat(record().durationMs()).isEqualTo(has ? 90_000 : 10_000);
  }

  @Test
  void anAnswerThatTheCrashKeptBackIsSentByTheNextProcess() {
    exchange.sends(iam("30123456", "40555100"));
    SipMessage ok = phone.response(phone.expects("INVITE"), 200).withSdp(FakePhone.AUDIO);
    phone.replies(180);
    exchange.expects(ACM);
    advance(5);
    journal.delay = Duration.ofMillis(20);
    phone.sends(ok);
    kill();
    exchange.expectsNothing();
    journal.delay = Duration.ZERO;
    advance(3);
    restart();

    exchange.expects(ANM);
    phone.accepts("OPTIONS");
    phone.sends(ok).expects("ACK");
    hangUp();
  }

  @Test
  void theExchangesBlockOutlastsTheProcessAndTheCall() {
    exchangeCalls();
    exchange.sends(IsupMessage.of(BLO)).expects(BLA);
    outage(config());
    hangUp();
    assertThat(stateOfTheCircuit()).isEqualTo(CircuitState.BLOCKED);
  }

  @Test
  void theOperatorsBlockIsToldAgainAndLeavesTheCall() {
    exchangeCalls();
    restored = () -> core.isup().trunkGroup("exchange").block(List.of(new Cic(1)));
    outage(config());
    exchange.expects(BLO);
    exchange.sends(IsupMessage.of(BLA));
    hangUp();
    assertThat(stateOfTheCircuit()).isEqualTo(CircuitState.BLOCKED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theBlockOfADrainOrOfASilentGatewayIsLifted(boolean drain) {
    exchangeCalls();
    if (drain) {
      core.isup().trunkGroup("exchange").drain();
    } else {
      core.isup().circuitsOn("mg1").silent();
    }
    exchange.sends(exchange.expects(CGB).as(CGBA));
    outage(config());
    exchange.expects(UBL);
    exchange.sends(IsupMessage.of(UBA));
    hangUp();
    assertThat(stateOfTheCircuit()).isEqualTo(CircuitState.IDLE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSuspendedCallIsResumedOrEndsAtItsDeadline(boolean resumed) {
    answeredByTheExchange("+4930123456");
    exchange.sends(SUSPEND);
    isOffered(Direction.SENDONLY, Direction.RECVONLY);
    outage(config());

    if (resumed) {
      exchange.sends(SUSPEND.as(RES));
      isOffered(Direction.SENDRECV, Direction.SENDRECV);
      advance(200);
      hangUp();
    } else {
      Duration t6 = core.isup().trunkGroup("exchange").profile().timer(IsupTimer.T6);
      clock.advance(t6.minusSeconds(30));
      exchange.expectsRelease(RECOVERY_ON_TIMER_EXPIRY);
      phone.accepts("BYE");
      assertThat(record().durationMs()).isEqualTo(t6.toMillis());
    }
  }

  /** A crash after 10 s, and no process for 20 s. */
  private void outage(String yaml) {
    advance(10);
    kill();
    advance(20);
    restart(yaml);
    phone.accepts("OPTIONS");
  }

  private void isOffered(Direction offered, Direction answered) {
    SipMessage invite = phone.expects("INVITE");
    assertThat(invite.audio().direction()).isEqualTo(offered);
    phone.sends(phone.response(invite, 200).withSdp(FakePhone.AUDIO.withDirection(answered)));
    phone.expects("ACK");
  }

  private CircuitState stateOfTheCircuit() {
    return core.isup().circuits().get(0).state();
  }

  private void exchangeCalls() {
    answeredBy(phone, iam("30123456", "40555100"));
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }
}
