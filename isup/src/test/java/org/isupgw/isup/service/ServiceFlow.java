package org.isupgw.isup.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATIONAL_SIGNAL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.circuit.CallUser;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Notice;
import org.isupgw.isup.circuit.Relation;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.profile.Hunting;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.Side;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Tariffs;
import org.isupgw.runtime.FakeClock;
import org.isupgw.runtime.Timeline;
import org.junit.jupiter.api.AfterEach;

/**
 * The stage: real circuits 1 and 2 with a chain on each call, and an exchange that sees only
 * octets. After each test nothing unexpected has been sent; and once every party has hung up, no
 * circuit stays busy and no timer runs.
 */
abstract class ServiceFlow {
  static final PartyNumber CALLER = national("40555100");

  FakeClock clock = new FakeClock();
  final List<String> log = new ArrayList<>();
  final List<Detour> detours = new ArrayList<>();
  final List<String> lookUps = new ArrayList<>();

  /** Null for a gateway without a portability file. */
  Map<String, String> ported;

  boolean sipI;
  Tariffs tariffs = Tariffs.NONE;
  TrunkGroup group;

  /** Of the latest message to the exchange, on which it speaks. */
  Cic cic;

  private final Queue<CircuitMessage> inbox = new ArrayDeque<>();
  private final List<Party> parties = new ArrayList<>();
  private Relation relation;
  private IsupCodec codec;
  private ServiceTrunk trunk;

  /** The leg above a chain. */
  final class Party implements ServiceUser {
    final ServiceChain chain;
    final List<IsupMessage> heard = new ArrayList<>();
    final Meter meter =
        new Meter(clock, new Timeline(clock, trunk.wallClock().instant()), () -> tariffs, () -> {});
    Release release;
    private IsupMessage iam;

    /** Whether the chain has said that it holds the circuit for a trace. */
    boolean held;

    /** Whether the chain has warned of a change since a test last cleared this. */
    boolean warned;

    Party(BiFunction<ServiceTrunk, ServiceUser, ServiceChain> direction) {
      chain = direction.apply(trunk, this);
      parties.add(this);
    }

    @Override
    public Role roleByRoutes(IsupMessage offered) {
      return sipI ? new Role(Role.Exchange.NATIONAL_TRANSIT, List.of(Side.SIP_I), false) : Role.END;
    }

    @Override
    public Optional<Role> role() {
      return Optional.of(roleByRoutes(chain.iam()));
    }

    @Override
    public Meter meter() {
      return meter;
    }

    @Override
    public TariffApplication tariffApplication() {
      throw new AssertionError("tariff information is read above this module");
    }

    @Override
    public Tariffs tariffs() {
      return tariffs;
    }

    @Override
    public void offered(IsupMessage offered) {
      heard.add(offered);
    }

    @Override
    public void changing() {
      warned = true;
    }

    @Override
    public void seizeAgain() {
      seize();
    }

    @Override
    public boolean took(Detour detour) {
      return detours.contains(detour);
    }

    @Override
    public void holdBegan() {
      held = true;
    }

    @Override
    public void holdEnded() {
      assertThat(held).as("a hold to end").isTrue();
      held = false;
    }

    @Override
    public void received(IsupMessage message) {
      heard.add(message);
    }

    @Override
    public void released(Release how) {
      assertThat(release).as("an earlier release").isNull();
      release = how;
    }

    @Override
    public void repeatAttempt(String why) {
      seize();
    }

    void hangsUp() {
      chain.release(rel(16), true);
    }

    List<MessageType> types() {
      return heard.stream().map(IsupMessage::type).toList();
    }

    Map<String, String> facts() {
      return chain.facts();
    }

    int cause() {
      return release.cause().value().value();
    }

    private void seize() {
      chain.seize(iam).ifPresent(circuit -> chain.send(iam));
    }
  }

  void inService(String profile) {
    inService(profile, builder -> builder);
  }

  void inService(String name, UnaryOperator<Profile.Builder> change) {
    Profile profile =
        change
            .apply(Profiles.named(name).orElseThrow().derive(name).hunting(Hunting.ASCENDING))
            .build();
    configure(profile);
    relation.resume();
    expects(GRS);
    sends(IsupMessage.of(GRA).with(RANGE_AND_STATUS, RangeAndStatus.of(1, i -> false)));
  }

  /** The process dies with its calls and its timers, and another has the same circuits. */
  void restarts() {
    expectsNothing();
    parties.clear();
    clock = new FakeClock();
    configure(group.profile());
  }

  void resumes() {
    relation.resume();
  }

  private void configure(Profile profile) {
    codec = new IsupCodec(profile.dialect());
    relation = new Relation(new PointCode(100), new PointCode(200), clock, new Exchange());
    group = relation.addTrunkGroup("exchange", profile, List.of(new Cic(1), new Cic(2)));
    trunk =
        new ServiceTrunk(
            group,
            clock,
            () -> Instant.parse("2026-03-01T10:00:00Z").plusNanos(clock.nanos()),
            "49",
            ServiceFlow::text,
            Optional.ofNullable(ported).map(table -> this::lookUp),
            log::add,
            log::add);
  }

  @AfterEach
  void nothingIsLeft() {
    expectsNothing();
    parties.forEach(party -> party.chain.release(rel(16), false));
    while (!inbox.isEmpty()) {
      expectsRelease(16);
    }
    assertThat(group.states().values()).doesNotContain(CircuitState.BUSY);
    assertThat(parties).as("holds").noneMatch(party -> party.held);
    assertThat(clock.pending()).as("timers").isZero();
  }

  /** Starts an outgoing call, and leaves its IAM, if there is one, to be expected. */
  Party starts(IsupMessage iam) {
    Party party = new Party(ServiceChain::outgoing);
    party.iam = iam;
    party.seize();
    return party;
  }

  Party dials(String number) {
    Party party = starts(iam(number));
    expects(IAM);
    return party;
  }

  Party isCalled(IsupMessage iam) {
    cic = new Cic(1);
    sends(iam);
    return parties.get(parties.size() - 1);
  }

  void sends(IsupMessage... messages) {
    for (IsupMessage message : messages) {
      relation.receive(codec.encode(new CircuitMessage(cic, message)));
    }
  }

  IsupMessage expects(MessageType type) {
    assertThat(inbox).as("messages to the exchange, expecting " + type).isNotEmpty();
    CircuitMessage next = inbox.remove();
    assertThat(next.message().type()).as(next.toString()).isEqualTo(type);
    cic = next.cic();
    return next.message();
  }

  IsupMessage expectsRelease(int cause) {
    IsupMessage rel = expects(REL);
    assertThat(rel.get(CAUSE).orElseThrow().value().value()).isEqualTo(cause);
    sends(IsupMessage.of(RLC));
    return rel;
  }

  void releases(IsupMessage rel) {
    sends(rel);
    expects(RLC);
  }

  void expectsNothing() {
    assertThat(inbox).as("messages to the exchange").isEmpty();
  }

  /** Runs a timer out, checking that nothing is sent a moment before it ends. */
  void expires(IsupTimer timer) {
    clock.advance(group.profile().timer(timer).minusNanos(1));
    expectsNothing();
    clock.advance(Duration.ofNanos(1));
  }

  /** The octets of a parameter, to set beside the figures of the texts. */
  static String hex(IsupMessage message, Parameter<?> key) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == key.code())
        .map(raw -> HexFormat.of().formatHex(raw.octets().toByteArray()))
        .collect(Collectors.joining(","));
  }

  static RawParameter raw(Parameter<?> key, String hex) {
    return new RawParameter(key.code(), Octets.parse(hex));
  }

  static PartyNumber national(String signals) {
    return PartyNumber.of(NatureOfAddress.NATIONAL, signals);
  }

  static IsupMessage iam() {
    return iam("30123456");
  }

  static IsupMessage iam(String called) {
    return IsupMessage.of(IAM)
        .with(NATURE_OF_CONNECTION, NatureOfConnection.EMPTY)
        .with(FORWARD_CALL, ForwardCall.EMPTY)
        .with(CALLING_CATEGORY, Category.ORDINARY)
        .with(TRANSMISSION_MEDIUM, Medium.SPEECH)
        .with(CALLED_NUMBER, national(called).withSt())
        .with(CALLING_NUMBER, CALLER);
  }

  static IsupMessage acm() {
    return IsupMessage.of(ACM).with(BACKWARD_CALL, BackwardCall.EMPTY);
  }

  static IsupMessage anm() {
    return IsupMessage.of(ANM);
  }

  static IsupMessage rel(int cause) {
    return IsupMessage.of(REL).with(CAUSE, Cause.of(new CauseValue(cause), Location.TRANSIT));
  }

  static IsupMessage nana(String type) {
    return IsupMessage.of(NANA).with(raw(NATIONAL_SIGNAL, type));
  }

  private Optional<String> lookUp(String number) {
    lookUps.add(number);
    return Optional.ofNullable(ported.get(number));
  }

  private static String text(PartyNumber number) {
    return switch (number.nature().value()) {
      case 3 -> "+49" + number.digits();
      case 4 -> "+" + number.digits();
      default -> number.digits();
    };
  }

  private final class Exchange implements Relation.Listener {
    @Override
    public void send(Cic on, IsupMessage message, byte[] octets) {
      inbox.add(codec.decode(octets).orElseThrow());
    }

    @Override
    public CallUser incoming(IsupCall call, IsupMessage iam) {
      Party party = new Party(ServiceChain::incoming);
      party.chain.expect(call, iam);
      party.chain.offer(iam);
      return party.chain;
    }

    @Override
    public void notice(Notice notice) {}
  }
}
