package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rlc;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.isupgw.call.core.Shutdown;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.phone.SipMessage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/**
 * Hundreds of calls end at once. The peer has room for 24 datagrams, and like the exchange it takes
 * one message in 10 ms.
 */
class MassReleaseFlowTest extends FlowTest {
  private static final int CALLS = 640;
  private static final int BUFFER = 24;

  private final Logger log = (Logger) LoggerFactory.getLogger(Shutdown.class);
  private final ListAppender<ILoggingEvent> lines = new ListAppender<>();

  /** The calls that the peer still has, and our INVITEs that it has not answered. */
  private final Set<String> dialogs = new HashSet<>();

  private final Map<String, SipMessage> ringing = new HashMap<>();
  private final List<Cic> released = new ArrayList<>();
  private Duration perMessage = Duration.ofMillis(10);
  private boolean done;

  @Override
  String config() {
    return CONFIG
        .replace("{name: mg1}", "{name: mg1, protocol: mgcp, address: \"127.0.0.1:2427\"}")
        .replace("cics: 1-2", "cics: 1-" + CALLS + ", endpoint: \"ds/{span}/{timeslot}@mg1\"");
  }

  @BeforeEach
  void listen() {
    log.setLevel(Level.WARN);
    log.addAppender(lines);
    lines.start();
  }

  @AfterEach
  void stopListening() {
    log.detachAppender(lines);
    log.setLevel(null);
  }

  @Test
  void aStopWaitsWhileSlowNeighboursMakeProgress() {
    calls();
    perMessage = Duration.ofMillis(50);
    stop();
    serveUntil(() -> done);
    assertThat(dialogs).isEmpty();
    assertThat(released).hasSize(CALLS).doesNotHaveDuplicates();
    assertThat(warnings()).containsExactly("Stopping: releasing 640 calls");
  }

  @Test
  void aGroupResetReachesEveryDialog() {
    calls();
    for (int cic = 1; cic < CALLS; cic += 32) {
      exchange.on(cic).sends(IsupMessage.of(GRS).with(RANGE_AND_STATUS, RangeAndStatus.of(31)));
      exchange.expects(GRA);
    }
    serveUntilQuiet();
  }

  @Test
  void soDoesTheLossOfTheMediaGateway() {
    calls();
    core.isup().setMediaGatewayUp("mg1", false);
    assertThat(core.calls().size()).as("calls for later tasks").isGreaterThan(CALLS / 2);
    acknowledgeBlocks();
    serveUntilQuiet();
  }

  @Test
  void aCancelThatWaitsLongerThanItsTimerStillGetsItsAck() {
    for (int cic = 1; cic <= CALLS; cic++) {
      rings(cic);
    }
    perMessage = Duration.ofMillis(50);
    stop();
    serveUntil(() -> done && phone.inbox.isEmpty());
    assertThat(clock.nanos()).isGreaterThan(Duration.ofSeconds(40).toNanos());
    assertThat(ringing).isEmpty();
    assertThat(warnings()).hasSize(1);
  }

  @Test
  void aStopGivesUpOnSilentNeighboursAndSaysWhatIsLeft() {
    calls();
    stop();
    clock.advance(Duration.ofMillis(4950));
    assertThat(done).isFalse();
    clock.advance(Duration.ofMillis(50));
    assertThat(done).isTrue();
    assertThat(warnings())
        .containsExactly(
            "Stopping: releasing 640 calls",
            "Stopping: SIP peer core has not confirmed the end of 640 dialogs",
            "Stopping: trunk group exchange has not confirmed the release of 640 circuits");
    serveUntilQuiet();
  }

  @Test
  void aStopAlsoTellsOfFarewellsThatFailedAtOnce() {
    backup.invites("+4930123456");
    exchange.expects(IAM);
    exchange.sends(acm()).sends(anm());
    backup.expects(180);
    backup.expects(200);
    backup.acks();
    network.unplug(backup);
    stop();
    serveUntil(() -> done);
    assertThat(warnings())
        .contains("Stopping: SIP peer backup has not confirmed the end of 1 dialogs");
  }

  @Test
  void aStopReleasesMoreSlowlyWhileTheJournalIsBehindAndRecordsWaitForTheirFigures() {
    calls();
    storeIsBehind = true;
    media.delay = Duration.ofSeconds(2);
    stop();
    assertThat(core.calls().size()).isEqualTo(CALLS - 100);
    advance(1);
    assertThat(core.calls().size()).isZero();
    assertThat(records).isEmpty();
    serveUntil(() -> done);
    assertThat(records).hasSize(CALLS);
    storeIsBehind = false;
  }

  /** Answered and ringing calls of both directions. */
  private void calls() {
    for (int cic = 1; cic <= CALLS / 2; cic++) {
      rings(cic);
      if (cic % 4 != 0) {
        ringing.remove(phone.invite.callId());
        phone.answers();
        exchange.drain();
      }
    }
    for (int call = 0; call < CALLS / 2; call++) {
      phone.invites("+4930123456");
      dialogs.add(phone.invite.callId());
      exchange.expects(IAM);
      exchange.sends(acm());
      phone.expects(180);
      if (call % 4 != 0) {
        exchange.sends(anm());
        phone.expects(200);
        phone.acks();
      }
    }
    advance(1);
  }

  private void rings(int cic) {
    exchange.on(cic).sends(iam("30123456", "40555100"));
    SipMessage invite = phone.expects("INVITE");
    dialogs.add(invite.callId());
    ringing.put(invite.callId(), invite);
    phone.replies(180);
    exchange.drain();
  }

  private void stop() {
    new Shutdown(core, clock, Duration.ZERO, () -> {}).request(() -> done = true);
    acknowledgeBlocks();
  }

  private void acknowledgeBlocks() {
    for (int group = 0; group < CALLS / 32; group++) {
      IsupMessage block = exchange.expects(CGB);
      exchange.sends(block.as(CGBA));
    }
  }

  private void serveUntilQuiet() {
    serveUntil(
        () -> dialogs.isEmpty() && core.sip().sessions().transactions().unfinishedCount() == 0);
  }

  private void serveUntil(BooleanSupplier condition) {
    long limit = clock.nanos() + Duration.ofMinutes(2).toNanos();
    while (!condition.getAsBoolean() || !phone.inbox.isEmpty() || exchange.hasMessage()) {
      assertThat(clock.nanos()).as("the time, with %d dialogs", dialogs.size()).isLessThan(limit);
      clock.advance(perMessage);
      while (phone.inbox.size() > BUFFER) {
        phone.inbox.removeLast();
      }
      if (!phone.inbox.isEmpty()) {
        peerTakes(phone.inbox.remove());
      }
      if (exchange.hasMessage()) {
        exchange.expects(REL);
        released.add(exchange.cic);
        exchange.sends(rlc());
      }
    }
  }

  private void peerTakes(SipMessage message) {
    dialogs.remove(message.callId());
    if (!message.isRequest()) {
      phone.sends(
          message
              .withStartLine("ACK sip:127.0.0.1 SIP/2.0")
              .with("CSeq", message.header("CSeq").replace("INVITE", "ACK")));
    } else if (!message.method().equals("ACK")) {
      phone.sends(phone.response(message, 200));
      SipMessage invite = ringing.remove(message.callId());
      if (invite != null) {
        phone.sends(phone.response(invite, 487));
        assertThat(phone.inbox)
            .anyMatch(ack -> ack.method().equals("ACK") && ack.callId().equals(invite.callId()));
      }
    }
  }

  private List<String> warnings() {
    return lines.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
  }
}
