package org.isupgw.lab.exchange;

import static org.isupgw.isup.Parameters.CIRCUIT_STATE;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.CircuitState;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.lab.Await;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.Trace;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;

/**
 * A scriptable ISUP exchange in the national network. It uses the codec but none of the gateway's
 * circuit procedures: by itself it only acknowledges GRS and RSC, and answers CQM.
 */
public final class TestExchange implements AutoCloseable {
  private static final int NATIONAL = 2;

  private final SignallingPoint own;
  private final Spc gateway;
  private final Mtp mtp;
  private final Trace trace = new Trace();
  private final Map<Cic, ExchangeCall> calls = new ConcurrentHashMap<>();
  private final Inbox<ExchangeCall> incoming = new Inbox<>();
  private final Inbox<Decoded<CircuitMessage>> outsideCalls = new Inbox<>();
  private final AtomicInteger routeLosses = new AtomicInteger();
  private volatile IsupCodec codec = new IsupCodec(Dialect.ITU);
  private volatile boolean reachable;
  private volatile boolean answersResets = true;

  private TestExchange(SignallingPoint own, Spc gateway, Mtp mtp) {
    this.own = own;
    this.gateway = gateway;
    this.mtp = mtp;
  }

  /** Starts to listen or connect, as the link says, without waiting for the gateway. */
  public static TestExchange open(Spc own, Spc gateway, LinkSettings link) throws IOException {
    return open(own, List.of(gateway), link).get(0);
  }

  /** One exchange as each of several gateways sees it. They share the link, and close together. */
  public static List<TestExchange> open(Spc own, List<Spc> gateways, LinkSettings link)
      throws IOException {
    return open(new SignallingPoint(own, NATIONAL), gateways, link);
  }

  /** The same in a network that need not be national, and over any number of links. */
  public static List<TestExchange> open(
      SignallingPoint own, List<Spc> gateways, LinkSettings... links) throws IOException {
    List<TestExchange> sides = new ArrayList<>();
    Mtp mtp =
        new Mtp(
            own.pointCode(),
            own.networkIndicator(),
            Set.copyOf(gateways),
            List.of(links),
            new User(sides));
    gateways.forEach(gateway -> sides.add(new TestExchange(own, gateway, mtp)));
    mtp.start();
    return List.copyOf(sides);
  }

  /** How often the gateway has become unreachable. */
  public int routeLosses() {
    return routeLosses.get();
  }

  public Trace trace() {
    return trace;
  }

  /** It begins with the ITU's. */
  public void speaks(Dialect dialect) {
    codec = new IsupCodec(dialect);
  }

  /** With false, GRS and RSC are left to the script. */
  public void answersResets(boolean automatically) {
    answersResets = automatically;
  }

  /** Seizes a circuit. */
  public ExchangeCall calls(int cic, IsupMessage iam) {
    return begin(new Cic(cic), iam, true).sends(iam);
  }

  /** The next incoming call. */
  public ExchangeCall expectsCall() {
    return incoming.take("the exchange expected an IAM", Inbox.PATIENCE);
  }

  /** The next incoming call, if one comes in time. */
  public Optional<ExchangeCall> nextCall(Duration wait) {
    return incoming.poll(wait);
  }

  /** The next message that belongs to no call, if one has come and could be read. */
  public Optional<CircuitMessage> nextOutsideCalls() {
    return outsideCalls.poll(Duration.ZERO).orElse(null) instanceof Decoded.Ok<CircuitMessage> ok
        ? Optional.of(ok.value())
        : Optional.empty();
  }

  /** The next message that belongs to no call, which must be of this type. */
  public CircuitMessage expect(MessageType type) {
    return expect(type, Inbox.PATIENCE);
  }

  public CircuitMessage expect(MessageType type, Duration wait) {
    String expectation = "the exchange expected " + type;
    Decoded<CircuitMessage> next = outsideCalls.take(expectation, wait);
    if (!(next instanceof Decoded.Ok<CircuitMessage> ok)) {
      throw new UnmetExpectation(expectation + ", but got a " + next);
    }
    if (ok.value().message().type() != type) {
      throw new UnmetExpectation(expectation + ", but got " + ok.value());
    }
    return ok.value();
  }

  /** Sends a message, as soon as the gateway can be reached. */
  public void send(Cic cic, IsupMessage message) {
    if (message.type() == MessageType.RLC) {
      calls.remove(cic);
    }
    transmitOrFail(Messages.label(message), codec.encode(new CircuitMessage(cic, message)));
  }

  /** Sends octets, from the CIC on, as they are. */
  public void sendRaw(byte[] octets) {
    transmitOrFail(octets.length + " raw octets", octets);
  }

  @Override
  public void close() {
    mtp.close();
  }

  private ExchangeCall begin(Cic cic, IsupMessage iam, boolean outgoing) {
    ExchangeCall call = new ExchangeCall(this, cic, iam, outgoing);
    calls.put(cic, call);
    return call;
  }

  private void transmitOrFail(String label, byte[] octets) {
    Await.until(() -> reachable, () -> "the exchange has no route to point code " + gateway);
    if (!transmit(label, octets)) {
      throw new UnmetExpectation("the exchange could not send " + label + ": " + mtp.links());
    }
  }

  private boolean transmit(String label, byte[] octets) {
    trace.sent(label, octets);
    int sls = octets.length == 0 ? 0 : octets[0] & 0x0F;
    return mtp.transfer(
        new Msu(own.pointCode(), gateway, Msu.ISUP, own.networkIndicator(), sls, octets));
  }

  private void dispatch(CircuitMessage received) {
    Cic cic = received.cic();
    IsupMessage message = received.message();
    ExchangeCall call = message.type() == MessageType.RLC ? calls.remove(cic) : calls.get(cic);
    if (message.type() == MessageType.IAM) {
      incoming.add(begin(cic, message, false));
    } else if (answersResets && message.type() == MessageType.GRS) {
      int range = message.get(RANGE_AND_STATUS).map(RangeAndStatus::range).orElse(0);
      RangeAndStatus noneBlocked = RangeAndStatus.of(range, offset -> false);
      acknowledge(
          received, range, IsupMessage.of(MessageType.GRA).with(RANGE_AND_STATUS, noneBlocked));
    } else if (answersResets && message.type() == MessageType.RSC) {
      acknowledge(received, 0, Messages.rlc());
    } else if (message.type() == MessageType.CQM) {
      answerQuery(received);
    } else if (call != null) {
      call.receive(message);
    } else {
      outsideCalls.add(new Decoded.Ok<>(received));
    }
  }

  /** The calls that a reset ends are shown it, so that their scripts can tell why. */
  private void acknowledge(CircuitMessage reset, int range, IsupMessage answer) {
    int first = reset.cic().value();
    for (int cic = first; cic <= Math.min(first + range, Cic.MAX); cic++) {
      ExchangeCall ended = calls.remove(new Cic(cic));
      if (ended != null) {
        ended.receive(reset.message());
      }
    }
    // If this is lost with the link, the gateway repeats its reset.
    transmit(Messages.label(answer), codec.encode(new CircuitMessage(reset.cic(), answer)));
  }

  /** Q.764 2.8.3. It knows of no blocks. */
  private void answerQuery(CircuitMessage query) {
    RangeAndStatus range = query.message().get(RANGE_AND_STATUS).orElseThrow();
    List<Indicators<CircuitState>> states = new ArrayList<>();
    for (int offset = 0; offset <= range.range(); offset++) {
      ExchangeCall call = calls.get(new Cic(query.cic().value() + offset));
      CircuitState.Call state =
          call == null
              ? CircuitState.Call.IDLE
              : call.outgoing ? CircuitState.Call.OUTGOING_BUSY : CircuitState.Call.INCOMING_BUSY;
      states.add(CircuitState.EMPTY.with(CircuitState.CALL, state));
    }
    IsupMessage answer =
        IsupMessage.of(MessageType.CQR).with(RANGE_AND_STATUS, range).with(CIRCUIT_STATE, states);
    transmit(Messages.label(answer), codec.encode(new CircuitMessage(query.cic(), answer)));
  }

  private void receive(Msu msu) {
    Decoded<CircuitMessage> decoded = codec.decode(msu.data());
    if (decoded instanceof Decoded.Ok<CircuitMessage> ok) {
      trace.received(Messages.label(ok.value().message()), msu.data());
      dispatch(ok.value());
    } else {
      trace.received("not ISUP", msu.data());
      outsideCalls.add(decoded);
    }
  }

  private void loseRoute() {
    reachable = false;
    routeLosses.incrementAndGet();
  }

  private record User(List<TestExchange> sides) implements MtpUser {
    @Override
    public void transfer(Msu msu) {
      facing(msu.opc()).findFirst().orElse(sides.get(0)).receive(msu);
    }

    @Override
    public void resume(Spc destination) {
      facing(destination).forEach(side -> side.reachable = true);
    }

    @Override
    public void pause(Spc destination) {
      facing(destination).forEach(TestExchange::loseRoute);
    }

    private Stream<TestExchange> facing(Spc gateway) {
      return sides.stream().filter(side -> side.gateway.equals(gateway));
    }
  }
}
