package org.isupgw.call.core;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.isup.IncomingIsupLeg;
import org.isupgw.call.isup.OutgoingIsupLeg;
import org.isupgw.call.isup.Trunk;
import org.isupgw.call.overload.Overload;
import org.isupgw.call.overload.Priorities;
import org.isupgw.call.overload.Shortage;
import org.isupgw.config.Config;
import org.isupgw.config.NodeConfig;
import org.isupgw.config.PortabilityTable;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.circuit.CallUser;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Notice;
import org.isupgw.isup.circuit.Relation;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.profile.Country;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.service.ServiceTrunk;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.SparseLog;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.isupgw.sigtran.Unavailability;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the configured trunk groups to the MTP service, the media gateways and the calls. */
public final class IsupSide implements MtpUser {
  private static final Logger LOG = LoggerFactory.getLogger(IsupSide.class);

  /** The state of one circuit. */
  public record CircuitStatus(String trunkGroup, Cic cic, CircuitState state) {}

  private final NodeConfig node;
  private final Environment environment;
  private final Core.Ports ports;
  private final Calls calls;
  private final Overload control;
  private final Priorities priorities;
  private final SparseLog events;
  private final AtomicLong unsent;
  private final AtomicLong misdirected;
  private final Map<Spc, Relation> relations = new HashMap<>();
  private final Trunks trunks;
  private Optional<PortabilityTable> portability = Optional.empty();
  private Optional<MtpUser> scps = Optional.empty();
  private int overload;

  IsupSide(
      Config config,
      Environment environment,
      Core.Ports ports,
      Calls calls,
      Overload control,
      Priorities priorities) {
    this.control = control;
    this.priorities = priorities;
    this.node = config.node();
    this.environment = environment;
    this.ports = ports;
    this.calls = calls;
    events = new SparseLog(LOG, environment.scheduler());
    unsent = environment.counters().named("isup.unsent");
    misdirected = environment.counters().named("isup.misdirected");
    trunks =
        new Trunks(ports.mediaGateways(), this::relation, this::services, calls.tracer().isup());
    configure(config);
  }

  /** Says where the operator's blocks are kept, for circuits that join later. */
  public void blockAsTheyJoin(Function<PointCode, Set<Cic>> stored) {
    trunks.blockAsTheyJoin(stored);
  }

  /** The user of the MTP service at one of our signalling points. */
  public MtpUser at(SignallingPoint own) {
    return this;
  }

  /** How many circuits and dialogues need the route to a destination, draining ones included. */
  public int users(SignallingPoint own, Spc far) {
    return trunks
        .all()
        .map(Trunk::group)
        .filter(group -> group.farPointCode().value() == far.value())
        .mapToInt(group -> group.states().size())
        .sum();
  }

  /** Passes on the messages of SCCP, and all that MTP says about destinations. */
  public void shareMtpWith(MtpUser sccp) {
    scps = Optional.of(sccp);
  }

  @Override
  public void transfer(Msu msu) {
    Relation relation = relations.get(msu.opc());
    if (relation != null && msu.serviceIndicator() == Msu.ISUP) {
      calls.tracer().isup().receive(msu, relation::receive);
    } else if (scps.isPresent() && scps.get().serves(msu.serviceIndicator())) {
      scps.get().transfer(msu);
    } else {
      misdirected.incrementAndGet();
      events.warn(
          "Dropped a message from point code {} with service indicator {}: no trunk group takes it",
          msu.opc(),
          msu.serviceIndicator());
    }
  }

  @Override
  public void resume(Spc destination) {
    LOG.info("Point code {} is reachable", destination);
    scps.ifPresent(sccp -> sccp.resume(destination));
    tell(destination, Relation::resume);
  }

  @Override
  public void pause(Spc destination) {
    LOG.warn("Point code {} is out of reach", destination);
    scps.ifPresent(sccp -> sccp.pause(destination));
    tell(destination, Relation::pause);
  }

  @Override
  public void rerouted(Spc destination, Set<Integer> slsValues) {
    tell(destination, relation -> relation.messagesInDoubt(cic -> slsValues.contains(sls(cic))));
  }

  @Override
  public void congested(Spc destination) {
    scps.ifPresent(sccp -> sccp.congested(destination));
    tell(destination, Relation::congested);
  }

  @Override
  public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
    scps.ifPresent(sccp -> sccp.userPartUnavailable(destination, serviceIndicator, cause));
    if (serviceIndicator == Msu.ISUP) {
      tell(destination, Relation::userPartUnavailable);
    }
  }

  /** Has every REL report our overload to its exchange: level 1 or 2, or 0 for none. */
  public void setOverload(int level) {
    overload = level;
    relations.values().forEach(relation -> relation.setCongestionLevel(level));
  }

  /** Takes the circuits on a media gateway into or out of service. */
  public void setMediaGatewayUp(String name, boolean up) {
    if (up) {
      trunks.on(name).up();
    } else {
      trunks.on(name).down();
    }
  }

  /** Blocks the circuits on a media gateway until it is up or down. Their calls go on. */
  public void setMediaGatewaySilent(String name) {
    trunks.on(name).silent();
  }

  /** How the circuits on a media gateway stand. */
  public GatewayCircuits circuitsOn(String gateway) {
    return trunks.on(gateway);
  }

  /** The same for some of its B-channels, each as the gateway identifies it. */
  public void setChannelsUp(String gateway, Set<?> which, boolean up) {
    trunks.on(gateway).setChannelsUp(which, up);
  }

  /** A trunk group that exists. */
  public TrunkGroup trunkGroup(String name) {
    return trunks
        .all()
        .map(Trunk::group)
        .filter(group -> group.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  public List<CircuitStatus> circuits() {
    List<CircuitStatus> all = new ArrayList<>();
    for (TrunkGroup group : trunks.all().map(Trunk::group).toList()) {
      group.states().forEach((cic, state) -> all.add(new CircuitStatus(group.name(), cic, state)));
    }
    return all;
  }

  public boolean hasCircuitInService() {
    return trunks.all().anyMatch(trunk -> trunk.group().isInService());
  }

  /** Also those that a reload has removed, until their calls have ended. */
  public List<Trunk> trunks() {
    return trunks.all().toList();
  }

  /** The media gateways, by name. */
  Map<String, MediaGateway> mediaGateways() {
    return ports.mediaGateways();
  }

  /** Our own congestion level. */
  public int overload() {
    return overload;
  }

  /** The counters of the circuit procedures, summed over the exchanges. */
  public Map<String, Long> counters() {
    Map<String, Long> sums = new HashMap<>();
    for (Relation relation : relations.values()) {
      relation
          .counters()
          .forEach((c, n) -> sums.merge("isup." + c.name().toLowerCase(Locale.ROOT), n, Long::sum));
    }
    return sums;
  }

  void configure(Config config) {
    portability = config.portability();
    for (Trunk trunk : trunks.configure(config.trunkGroups(), this::atHome)) {
      TrunkGroup group = trunk.group();
      calls.addTarget(
          group.name(),
          new Calls.Target(
              call -> new OutgoingIsupLeg(call, trunk, this::sheds), group::isStarting));
    }
  }

  /** Why a call is not to have the circuit that it has seized, if it is not. */
  private Optional<String> sheds(Call call, IsupMessage iam, Trunk.Termination end) {
    return control
        .media()
        .sheds(end.gatewayName(), end.gateway(), () -> priorities.include(call, iam));
  }

  private ServiceTrunk services(TrunkGroup group) {
    return new ServiceTrunk(
        group,
        environment.scheduler(),
        environment.wallClock(),
        node.countryCode(),
        calls.numbers()::text,
        portability.map(table -> table::routingNumber),
        line -> events.warn("{}", line),
        line -> LOG.warn("Malicious call trace: {}", line));
  }

  private Profile atHome(Profile profile) {
    Country country =
        new Country(node.countryCode(), node.nationalPrefix(), node.internationalPrefix());
    return profile.derive(profile.name()).set(Country.OF_NODE, country).build();
  }

  Relation relation(PointCode far) {
    return relations.computeIfAbsent(
        new Spc(far.value()),
        spc -> {
          Relation relation =
              new Relation(node.pointCode(), far, environment.scheduler(), new Exchange(spc));
          relation.setCongestionLevel(overload);
          return relation;
        });
  }

  private void tell(Spc destination, Consumer<Relation> event) {
    Relation relation = relations.get(destination);
    if (relation != null) {
      event.accept(relation);
    }
  }

  /** The low bits of the CIC are the SLS, so the messages of a circuit keep their order. */
  private static int sls(Cic cic) {
    return cic.value() & 0xF;
  }

  private Trunk trunk(TrunkGroup group) {
    return trunks.of(group);
  }

  /** What the circuits to one exchange emit. */
  private final class Exchange implements Relation.Listener {
    private final Spc own = new Spc(node.pointCode().value());
    private final Spc far;

    Exchange(Spc far) {
      this.far = far;
    }

    @Override
    public void send(Cic cic, IsupMessage message, byte[] octets) {
      int network = node.networkIndicator().code();
      Msu msu = new Msu(own, far, Msu.ISUP, network, sls(cic), octets);
      calls.tracer().isup().sending(msu);
      if (awaitsResume(message)) {
        unsent.incrementAndGet();
      } else {
        calls.checkpoints().send(() -> transfer(msu));
      }
    }

    /**
     * MTP may have its route back before we hear of it. The resume would then send these a second
     * time, and the second RLC would end the next call on the circuit (Q.767 D.2.10.5.1 c).
     */
    private boolean awaitsResume(IsupMessage message) {
      return (message.type() == MessageType.REL || message.type() == MessageType.RSC)
          && Objects.requireNonNull(relations.get(far)).isPaused();
    }

    private void transfer(Msu msu) {
      if (!ports.mtp().test(msu)) {
        unsent.incrementAndGet();
      }
    }

    @Override
    public boolean isStarting() {
      return calls.startup().isUnderWay();
    }

    @Override
    public boolean mayBeEmergency(TrunkGroup group, IsupMessage iam) {
      return priorities.mayBeEmergency(group, iam);
    }

    @Override
    public Optional<Relation.Shed> sheds(TrunkGroup group, Cic cic, IsupMessage iam) {
      Shortage shortage = control.shortage();
      if (shortage == null) {
        Trunk.Termination end = trunk(group).termination(cic);
        return control
            .media()
            .sheds(end.gatewayName(), end.gateway(), () -> priorities.include(group, iam))
            .map(why -> new Relation.Shed(why, true));
      }
      if (priorities.include(group, iam)) {
        control.spare();
        return Optional.empty();
      }
      boolean recorded = control.shed(Overload.Side.ISUP, shortage).recorded();
      return Optional.of(new Relation.Shed(shortage.reason(), recorded));
    }

    @Override
    public CallUser incoming(IsupCall call, IsupMessage iam) {
      return IncomingIsupLeg.accept(calls, trunk(call.trunkGroup()), call, iam);
    }

    @Override
    public void refused(TrunkGroup group, Cic cic, IsupMessage iam, Release release) {
      IncomingIsupLeg.record(calls, trunk(group), cic, iam, release);
    }

    /** In a task of its own, so that the calls of those circuits have let go of them. */
    @Override
    public void circuitsLeft(TrunkGroup group, List<Cic> cics) {
      environment.scheduler().schedule(Duration.ZERO, () -> trunks.left(group, cics));
    }

    @Override
    public void notice(Notice notice) {
      String line = "Point code " + far + ", CIC " + notice.cic().value() + ": " + notice.text();
      line +=
          calls
              .tracer()
              .isup()
              .callOn(far, notice.cic())
              .map(id -> " (call " + id + ")")
              .orElse("");
      if (notice.status() == Notice.Status.CLEARED) {
        LOG.info("{}", line);
      } else {
        events.warn("{}", line);
      }
    }
  }
}
