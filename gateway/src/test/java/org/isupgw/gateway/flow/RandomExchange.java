package org.isupgw.gateway.flow;

import static org.isupgw.isup.CircuitState.CALL;
import static org.isupgw.isup.CircuitState.EMPTY;
import static org.isupgw.isup.CircuitState.TRANSIENT;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CCR;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.CQR;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.MessageType.UPA;
import static org.isupgw.isup.MessageType.UPT;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CIRCUIT_STATE;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.call.core.IsupSide;
import org.isupgw.call.isup.Points;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.CircuitState.Call;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.SupervisionType;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;

/**
 * An exchange that does at random what its circuits' states allow. It shares no logic with ours.
 */
final class RandomExchange {
  private enum State {
    IDLE,
    CALLING,
    CALLED,
    ALERTING,
    ANSWERED,
    /** The caller has hung up, and the circuit is kept for a trace. */
    HELD,
    RELEASING,
    /** Cleared by a group message that is not yet acknowledged. */
    CLEARED
  }

  private static final class Circuit {
    final Cic cic;
    State state = State.IDLE;
    int releases;
    int calls;
    Instant leftAt = Instant.MIN;
    Instant heldAt = Instant.MIN;
    Instant provokedAt = Instant.MIN;

    /** Of its latest call. */
    RandomSignals signals;

    boolean isCaller;
    boolean heardBack;
    boolean owesCot;
    boolean awaitsCot;
    boolean blockedHere;
    boolean blockedByGateway;
    boolean failedAtGateway;

    Circuit(Cic cic) {
      this.cic = cic;
    }
  }

  /** How the calling number of each call with a continuity check begins. */
  static final String CHECKED_CALLER = "40556";

  /** T1, and likewise the time after which it repeats a reset or a blocking. */
  private static final Duration REPETITION = Duration.ofSeconds(15);

  final IsupWitness witness;
  final Destination destination;
  private final Spc pointCode;

  /** What a CIC on the wire is below that of {@link RandomConfig#channel}. */
  private final int offset;

  private final String name;
  private final Weather weather;
  private final RandomMessages messages;
  private final IsupCodec codec;
  private final Weather.Way in;
  private final Weather.Way out;
  private final List<Circuit> circuits = new ArrayList<>();

  /** Some exchanges have no circuit group query. */
  private final boolean answersQueries;

  private int checkedCalls;

  /** Null while no process has the link. */
  private MtpUser gateway;

  private boolean linkUp = true;

  /** Sends the group message that awaits its acknowledgement; or null. */
  private Runnable groupPending;

  /** How often the link has come or gone with a process. */
  private int outages;

  RandomExchange(
      Weather weather,
      TrunkGroupConfig config,
      InWitness inWitness,
      MediaWitness mediaWitness,
      boolean takesInParameters) {
    this.weather = weather;
    messages = new RandomMessages(weather);
    name = config.name();
    destination = Points.of(config.destination());
    pointCode = destination.pointCode();
    Cic first = config.circuits().get(0).cic();
    offset = RandomConfig.channel(name, first).value() - first.value();
    witness =
        new IsupWitness(weather, config.profile(), inWitness, mediaWitness, takesInParameters);
    codec = new IsupCodec(config.profile().dialect());
    answersQueries = weather.chance(80);
    in = weather.new Way("ISUP", "gateway > " + name, true, false);
    out = weather.new Way("ISUP", name + " > gateway", true, false);
    config
        .circuits()
        .forEach(circuit -> circuits.add(new Circuit(RandomConfig.channel(name, circuit.cic()))));
  }

  /** How it and the witnesses know the circuit with this CIC. */
  Cic channel(Cic cic) {
    return RandomConfig.channel(name, cic);
  }

  void connect(IsupSide side) {
    gateway = side.at(destination.own());
    noteLink();
    outages++;
    if (linkUp) {
      gateway.resume(pointCode);
    }
    int outage = outages;
    Runnable unacknowledged = groupPending;
    weather.clock.schedule(
        REPETITION,
        () -> {
          if (unacknowledged != null && groupPending == unacknowledged && outages == outage) {
            unacknowledged.run();
          }
        });
  }

  void disconnect(boolean killed) {
    if (killed) {
      witness.killed();
    }
    gateway = null;
    outages++;
    noteLink();
  }

  void setLinkUp(boolean up) {
    if (up != linkUp) {
      linkUp = up;
      noteLink();
      weather.count(up ? "link up" : "link down");
      weather.note(() -> "link to " + name + (up ? " up" : " down"));
      if (gateway != null) {
        (up ? (Consumer<Spc>) gateway::resume : (Consumer<Spc>) gateway::pause).accept(pointCode);
      }
    }
  }

  void congest() {
    weather.happen("congestion", pointCode);
    if (gateway != null) {
      gateway.congested(pointCode);
    }
  }

  boolean take(Msu msu) {
    CircuitMessage sent = shifted(codec.decode(msu.data()).orElseThrow(), offset);
    witness.sent(sent);
    weather.sent(msu.data());
    if (isLinked()) {
      in.carry(sent::toString, () -> receive(circuit(sent.cic().value()), sent.message()));
    }
    return isLinked();
  }

  void act() {
    Circuit circuit = weather.oneOf(circuits);
    if (circuit.state == State.IDLE) {
      if (weather.chance(45) && !circuit.blockedByGateway && !circuit.failedAtGateway) {
        call(circuit);
      }
    } else if (circuit.owesCot) {
      circuit.owesCot = false;
      boolean passed = weather.chance(85);
      circuit.heardBack &= passed;
      send(circuit, IsupMessage.of(COT).with(CONTINUITY, passed));
      if (!passed && weather.chance(50)) {
        send(circuit, IsupMessage.of(CCR));
      }
    } else if (weather.chance(mustHold(circuit) ? 30 : 12)) {
      leave(circuit);
    } else if (circuit.state != State.CALLED || !circuit.awaitsCot) {
      goOn(circuit);
    }
  }

  /** What its operator or its own faults bring about. */
  void disturb() {
    Circuit circuit = weather.oneOf(circuits);
    Circuit first = circuits.get(0);
    switch (groupPending != null ? 4 : weather.random.nextInt(5)) {
      case 0 -> clear(circuit, IsupMessage.of(RSC));
      case 1 -> {
        IsupMessage grs = IsupMessage.of(GRS).with(RANGE_AND_STATUS, RangeAndStatus.of(range()));
        clearAll(() -> send(first, grs));
      }
      case 2 -> {
        circuit.blockedHere = true;
        send(circuit, IsupMessage.of(BLO));
      }
      case 3 -> clearAll(this::failForAMoment);
      default -> send(circuit, IsupMessage.of(UBL));
    }
  }

  void unblock() {
    if (!weather.isupIsExact) {
      send(circuits.get(0), allFailed(CGU));
    }
    for (Circuit circuit : circuits) {
      if (circuit.blockedHere) {
        circuit.blockedHere = false;
        send(circuit, IsupMessage.of(UBL));
      }
    }
  }

  void hangUp() {
    circuits.forEach(circuit -> release(circuit, CauseValue.NORMAL_CLEARING));
  }

  /** As at T7. Such an IAM may have met a block or failed its continuity check. */
  void giveUpUnheardCalls() {
    circuits.stream()
        .filter(circuit -> circuit.state == State.CALLING && !circuit.heardBack)
        .forEach(circuit -> release(circuit, CauseValue.NORMAL_UNSPECIFIED));
  }

  boolean isAlertingOrAnswered(Cic cic) {
    return circuits.stream()
        .anyMatch(
            c -> c.cic.equals(cic) && (c.state == State.ALERTING || c.state == State.ANSWERED));
  }

  boolean isInAnsweredCall(Cic cic) {
    return circuits.stream().anyMatch(c -> c.cic.equals(cic) && c.state == State.ANSWERED);
  }

  /** How it sees each circuit. */
  Map<Cic, CircuitState> states() {
    Map<Cic, CircuitState> states = new LinkedHashMap<>();
    for (Circuit circuit : circuits) {
      boolean blocked = circuit.blockedByGateway || circuit.failedAtGateway;
      CircuitState free = blocked ? CircuitState.BLOCKED : CircuitState.IDLE;
      states.put(circuit.cic, circuit.state == State.IDLE ? free : CircuitState.BUSY);
    }
    return states;
  }

  boolean has(Cic cic) {
    return circuits.stream().anyMatch(circuit -> circuit.cic.equals(cic));
  }

  /** When it last began to clear the circuit of its own accord; or, unless surely, to hold it. */
  Instant leftAt(Cic cic, boolean surely) {
    Circuit circuit = circuit(cic.value());
    return surely || circuit.leftAt.isAfter(circuit.heldAt) ? circuit.leftAt : circuit.heldAt;
  }

  /** When it last gave the gateway a reason to release the call. */
  Instant provokedAt(Cic cic) {
    return circuit(cic.value()).provokedAt;
  }

  private boolean isGerman() {
    return witness.profile().name().equals(TappedCall.GERMAN);
  }

  private void noteLink() {
    weather.tap.set(Wiretap.Outage.LINK, name, !isLinked());
  }

  private boolean isLinked() {
    return linkUp && gateway != null;
  }

  /** No CGU follows a CGB that a restart may have swallowed. Both are repeated. */
  private void failForAMoment() {
    int outage = outages;
    send(circuits.get(0), allFailed(CGB));
    weather.clock.schedule(
        Duration.ofSeconds(2),
        () -> {
          if (outages == outage) {
            send(circuits.get(0), allFailed(CGU));
          }
        });
  }

  /** Only a restart has it repeat GRS or CGB. If that may be lost it makes sure of each circuit. */
  private void clearAll(Runnable groupMessage) {
    groupPending = weather.isupIsExact ? () -> clearAll(groupMessage) : null;
    groupMessage.run();
    for (Circuit circuit : circuits) {
      circuit.leftAt = weather.now();
      if (groupPending == null) {
        release(circuit, CauseValue.TEMPORARY_FAILURE);
      } else if (circuit.state != State.RELEASING) {
        circuit.state = State.CLEARED;
        circuit.owesCot = false;
      }
    }
  }

  private void groupAcknowledged() {
    groupPending = null;
    circuits.stream().filter(c -> c.state == State.CLEARED).forEach(c -> c.state = State.IDLE);
  }

  private void call(Circuit circuit) {
    IsupMessage iam = isGerman() ? messages.german(messages.iam()) : messages.iam();
    begin(circuit, State.CALLING);
    circuit.isCaller = true;
    circuit.heardBack = false;
    circuit.owesCot = weather.chance(20);
    if (circuit.owesCot) {
      ContinuityCheck check =
          weather.oneOf(List.of(ContinuityCheck.THIS_CIRCUIT, ContinuityCheck.PREVIOUS_CIRCUIT));
      iam =
          iam.with(
              NATURE_OF_CONNECTION,
              NatureOfConnection.EMPTY.with(NatureOfConnection.CONTINUITY_CHECK, check));
      String caller = CHECKED_CALLER + circuit.cic.value() + "0" + (1000 + checkedCalls++);
      iam = iam.with(CALLING_NUMBER, Messages.iam("1", caller).get(CALLING_NUMBER).orElseThrow());
    }
    send(circuit, iam);
  }

  /** What it had meant to send in the circuit's last call stays unsent. */
  private void begin(Circuit circuit, State state) {
    int call = ++circuit.calls;
    circuit.state = state;
    circuit.signals =
        new RandomSignals(
            weather,
            isGerman(),
            message -> {
              if (circuit.calls == call && isInCall(circuit)) {
                send(circuit, message);
              }
            },
            () -> circuit.provokedAt = weather.now());
  }

  /** 163 TR 75.98 6.2: an origin that has promised to hold sends EHZA in place of REL. */
  private void leave(Circuit circuit) {
    if (mustHold(circuit)) {
      hold(circuit);
      send(circuit, Signals.CALLER_HANGS_UP);
    } else {
      release(circuit, messages.cause());
    }
  }

  private boolean mustHold(Circuit circuit) {
    return isGerman()
        && circuit.isCaller
        && isInCall(circuit)
        && circuit.state != State.HELD
        && circuit.signals.hasPromisedToHold();
  }

  private void hold(Circuit circuit) {
    circuit.state = State.HELD;
    circuit.heldAt = weather.now();
  }

  private void heard(Circuit circuit, IsupMessage message) {
    if (!isInCall(circuit)) {
      return;
    }
    if (!circuit.isCaller && message.type() == EHZA) {
      hold(circuit);
    } else if (circuit.isCaller
        && circuit.state == State.HELD
        && message.equals(Signals.END_THE_HOLD)) {
      release(circuit, CauseValue.NORMAL_CLEARING);
    } else if (circuit.isCaller) {
      circuit.signals.heard(message);
    }
  }

  private static boolean isInCall(Circuit circuit) {
    return !List.of(State.IDLE, State.RELEASING, State.CLEARED).contains(circuit.state);
  }

  /** A callee has more to say than a caller, and at times says it before its ACM. */
  private void signal(Circuit circuit) {
    boolean answered = circuit.state == State.ANSWERED;
    if (!circuit.isCaller && (answered || circuit.state == State.ALERTING || weather.chance(30))) {
      circuit.signals.backward(answered);
    } else if (answered && weather.chance(30)) {
      circuit.signals.eitherWay();
    }
  }

  private void goOn(Circuit circuit) {
    if (isInCall(circuit) && circuit.state != State.HELD && weather.chance(isGerman() ? 90 : 50)) {
      signal(circuit);
    }
    switch (circuit.state) {
      case CALLING -> send(circuit, messages.sam());
      case CALLED -> {
        boolean connects = weather.chance(25);
        circuit.state = connects ? State.ANSWERED : State.ALERTING;
        send(circuit, connects ? Messages.acm().as(CON) : messages.acm());
      }
      case ALERTING -> {
        boolean answers = weather.chance(60);
        circuit.state = answers ? State.ANSWERED : State.ALERTING;
        send(circuit, answers ? Messages.anm() : messages.beforeAnswer());
      }
      case ANSWERED -> send(circuit, messages.midCall());
      case HELD -> {
        if (!circuit.isCaller) {
          send(circuit, weather.chance(50) ? Signals.LOG_THE_CALL : Signals.END_THE_HOLD);
        }
      }
      default -> {}
    }
  }

  private void release(Circuit circuit, CauseValue cause) {
    if (isInCall(circuit)) {
      clear(circuit, Messages.rel(cause));
    }
  }

  /** Sends REL or RSC until the RLC comes. */
  private void clear(Circuit circuit, IsupMessage message) {
    circuit.state = State.RELEASING;
    circuit.owesCot = false;
    send(circuit, message);
    circuit.leftAt = weather.now();
    int release = ++circuit.releases;
    int outage = gateway == null ? -1 : outages;
    weather.clock.schedule(
        REPETITION,
        () -> {
          if (circuit.state == State.RELEASING && circuit.releases == release) {
            if (weather.isupIsExact && outages == outage) {
              throw new Fault(Check.RLC, circuit.cic, "none for " + message + " in 15 s");
            }
            clear(circuit, message);
          }
        });
  }

  private void receive(Circuit circuit, IsupMessage message) {
    switch (message.type()) {
      case IAM -> {
        seized(circuit);
        circuit.awaitsCot =
            Qos.check(message) != ContinuityCheck.NOT_REQUIRED && weather.chance(75);
      }
      case ACM, CPG, ANM, CON -> {
        circuit.heardBack = true;
        if (circuit.state == State.IDLE) {
          clear(circuit, IsupMessage.of(RSC));
        } else if (circuit.state == State.CALLING && List.of(ANM, CON).contains(message.type())) {
          circuit.state = State.ANSWERED;
        }
      }
      case REL, RSC -> {
        if (circuit.state == State.RELEASING) {
          weather.count("releases crossed");
        }
        free(circuit);
        circuit.blockedByGateway &= message.type() == REL;
        circuit.failedAtGateway &= message.type() == REL;
        send(circuit, Messages.rlc());
      }
      case RLC -> {
        if (circuit.state == State.RELEASING) {
          circuit.state = groupPending != null ? State.CLEARED : State.IDLE;
        } else {
          release(circuit, CauseValue.PROTOCOL_ERROR);
        }
      }
      case BLO, UBL -> {
        circuit.blockedByGateway = message.type() == BLO;
        send(circuit, IsupMessage.of(message.type() == BLO ? BLA : UBA));
      }
      case GRS -> groupReset(circuit, message.get(RANGE_AND_STATUS).orElseThrow().range());
      case COT -> {
        circuit.awaitsCot = false;
        if (!message.get(CONTINUITY).orElseThrow() && circuit.state != State.CALLING) {
          free(circuit);
        }
      }
      case GRA, CGUA -> groupAcknowledged();
      case CGB, CGU -> groupBlocking(circuit, message);
      case CQM -> query(circuit, message.get(RANGE_AND_STATUS).orElseThrow());
      case INR -> send(circuit, messages.inf());
      case UPT -> send(circuit, IsupMessage.of(UPA));
      case EHZA, NANA, IDR, CHGE -> heard(circuit, message);
      default -> {}
    }
  }

  /** In a dual seizure the higher point code, which is this one, keeps the even circuits. */
  private void seized(Circuit circuit) {
    if (circuit.state == State.IDLE
        || (circuit.state == State.CALLING && circuit.cic.value() % 2 == 1)) {
      begin(circuit, State.CALLED);
      // It may well refuse at once, since only the first backward message can reroute.
      if (isGerman() && weather.chance(15)) {
        clear(circuit, messages.refusal(pointCode));
      }
      circuit.isCaller = false;
      circuit.owesCot = false;
    }
  }

  private void groupReset(Circuit first, int range) {
    for (int offset = 0; offset <= range; offset++) {
      Circuit circuit = circuit(first.cic.value() + offset);
      free(circuit);
      circuit.blockedByGateway = false;
      circuit.failedAtGateway = false;
    }
    send(first, IsupMessage.of(GRA).with(RANGE_AND_STATUS, RangeAndStatus.of(range, at -> false)));
  }

  /** Q.764 2.8.3. */
  private void query(Circuit first, RangeAndStatus range) {
    List<Indicators<org.isupgw.isup.CircuitState>> states = new ArrayList<>();
    for (int offset = 0; offset <= range.range(); offset++) {
      Circuit circuit = circuit(first.cic.value() + offset);
      states.add(
          switch (circuit.state) {
            case IDLE -> EMPTY.with(CALL, Call.IDLE);
            case RELEASING, CLEARED -> TRANSIENT;
            default -> EMPTY.with(CALL, circuit.isCaller ? Call.OUTGOING_BUSY : Call.INCOMING_BUSY);
          });
    }
    if (answersQueries) {
      send(first, IsupMessage.of(CQR).with(RANGE_AND_STATUS, range).with(CIRCUIT_STATE, states));
    }
  }

  private void groupBlocking(Circuit first, IsupMessage message) {
    boolean blocks = message.type() == CGB;
    for (int offset : message.get(RANGE_AND_STATUS).orElseThrow().setOffsets()) {
      Circuit circuit = circuit(first.cic.value() + offset);
      if (message.get(SUPERVISION_TYPE).orElseThrow().equals(SupervisionType.MAINTENANCE)) {
        circuit.blockedByGateway = blocks;
      } else {
        circuit.failedAtGateway = blocks;
        if (blocks) {
          free(circuit);
        }
      }
    }
    send(first, message.as(blocks ? CGBA : CGUA));
  }

  private static void free(Circuit circuit) {
    if (circuit.state != State.RELEASING && circuit.state != State.CLEARED) {
      circuit.state = State.IDLE;
    }
    circuit.owesCot = false;
  }

  private IsupMessage allFailed(MessageType type) {
    return IsupMessage.of(type)
        .with(SUPERVISION_TYPE, SupervisionType.HARDWARE_FAILURE)
        .with(RANGE_AND_STATUS, RangeAndStatus.of(range(), at -> true));
  }

  private static CircuitMessage shifted(CircuitMessage message, int by) {
    return new CircuitMessage(new Cic(message.cic().value() + by), message.message());
  }

  private int range() {
    return circuits.size() - 1;
  }

  private Circuit circuit(int cic) {
    return circuits.get(cic - circuits.get(0).cic.value());
  }

  private void send(Circuit circuit, IsupMessage message) {
    if (isLinked()
        && (message.type() == MessageType.UNKNOWN || witness.profile().allows(message.type()))) {
      MtpUser to = gateway;
      CircuitMessage whole = new CircuitMessage(circuit.cic, message);
      SignallingPoint own = destination.own();
      byte[] octets = codec.encode(shifted(whole, -offset));
      Msu msu = new Msu(pointCode, own.pointCode(), Msu.ISUP, own.networkIndicator(), 0, octets);
      out.carry(
          whole::toString,
          () -> {
            if (gateway == to) {
              witness.delivered(circuit.cic, message);
              to.transfer(msu);
            }
          });
    }
  }
}
