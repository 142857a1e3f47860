package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.isupgw.call.core.IsupSide;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.runtime.FakeClock;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;

/** An exchange, by default at point code 200. It speaks on the circuit of the latest message. */
final class FakeExchange {
  static final Spc POINT_CODE = new Spc(200);
  static final SignallingPoint HOME = new SignallingPoint(new Spc(100), 2);

  Cic cic = new Cic(1);

  /** Takes the messages that are not ISUP. */
  Predicate<Msu> sccp = msu -> false;

  /** The CICs that the latest start has reset. */
  final List<Integer> reset = new ArrayList<>();

  private final FakeClock clock;
  private final Deque<CircuitMessage> inbox = new ArrayDeque<>();
  private IsupCodec codec;
  private final Destination self;
  private MtpUser gateway;

  FakeExchange(FakeClock clock) {
    this(clock, new Destination(HOME, POINT_CODE));
  }

  FakeExchange(FakeClock clock, Destination self) {
    this.clock = clock;
    this.self = self;
  }

  /** Whether a message is for it, from the gateway as it knows it. */
  boolean isAddressedBy(Msu msu) {
    return self.equals(
        new Destination(new SignallingPoint(msu.opc(), msu.networkIndicator()), msu.dpc()));
  }

  /** Comes into reach, and acknowledges the resets. */
  void connect(IsupSide side, Dialect dialect) {
    gateway = side.at(self.own());
    codec = new IsupCodec(dialect);
    gateway.resume(self.pointCode());
    clock.advance(Duration.ZERO);
    while (!inbox.isEmpty()) {
      acknowledge(inbox.remove());
    }
    cic = new Cic(1);
  }

  void disconnect() {
    gateway = null;
  }

  /**
   * Comes into reach of a later process, and acknowledges its resets. All else stays to be
   * expected.
   */
  void reconnect(IsupSide side) {
    resume(side);
    acknowledgeResets();
  }

  /** Comes into reach of a later process, and answers nothing. */
  void resume(IsupSide side) {
    gateway = side.at(self.own());
    reset.clear();
    gateway.resume(self.pointCode());
  }

  void acknowledgeResets() {
    Cic speaking = cic;
    clock.advance(Duration.ZERO);
    List<CircuitMessage> others = new ArrayList<>();
    while (!inbox.isEmpty()) {
      CircuitMessage next = inbox.remove();
      if (!acknowledge(next)) {
        others.add(next);
      }
    }
    inbox.addAll(others);
    cic = speaking;
  }

  private boolean acknowledge(CircuitMessage sent) {
    cic = sent.cic();
    if (sent.message().type() == MessageType.GRS) {
      int range = sent.message().get(RANGE_AND_STATUS).orElseThrow().range();
      IntStream.rangeClosed(cic.value(), cic.value() + range).forEach(reset::add);
      sends(
          IsupMessage.of(MessageType.GRA)
              .with(RANGE_AND_STATUS, RangeAndStatus.of(range, i -> false)));
      return true;
    } else if (sent.message().type() == MessageType.RSC) {
      reset.add(cic.value());
      sends(Messages.rlc());
      return true;
    }
    return false;
  }

  boolean take(Msu msu) {
    if (msu.serviceIndicator() != Msu.ISUP) {
      return sccp.test(msu);
    }
    return gateway != null && inbox.add(codec.decode(msu.data()).orElseThrow());
  }

  boolean hasMessage() {
    return !inbox.isEmpty();
  }

  FakeExchange on(int circuit) {
    cic = new Cic(circuit);
    return this;
  }

  FakeExchange sends(IsupMessage message) {
    byte[] octets = codec.encode(new CircuitMessage(cic, message));
    if (gateway != null) {
      SignallingPoint own = self.own();
      gateway.transfer(
          new Msu(self.pointCode(), own.pointCode(), Msu.ISUP, own.networkIndicator(), 0, octets));
    }
    clock.advance(Duration.ZERO);
    return this;
  }

  IsupMessage expects(MessageType type) {
    clock.advance(Duration.ZERO);
    assertThat(inbox).as("messages to the exchange, expecting " + type).isNotEmpty();
    CircuitMessage next = inbox.remove();
    assertThat(next.message().type()).as(next.toString()).isEqualTo(type);
    cic = next.cic();
    return next.message();
  }

  /** Expects a REL and completes the release. */
  Cause expectsRelease(CauseValue value) {
    Cause cause = expects(MessageType.REL).get(CAUSE).orElseThrow();
    assertThat(cause.value()).isEqualTo(value);
    sends(Messages.rlc());
    return cause;
  }

  void releases(CauseValue value) {
    sends(Messages.rel(value)).expects(MessageType.RLC);
  }

  /** Empties the inbox, and returns the type of each message in it. */
  List<MessageType> drain() {
    List<MessageType> all = inbox.stream().map(next -> next.message().type()).toList();
    inbox.clear();
    return all;
  }

  /** The same, and goes on to speak on the circuit of the last of them. */
  List<MessageType> drainAndFollow() {
    cic = inbox.isEmpty() ? cic : inbox.getLast().cic();
    return drain();
  }

  void expectsNothing() {
    clock.advance(Duration.ZERO);
    assertThat(inbox).as("messages to the exchange").isEmpty();
  }
}
