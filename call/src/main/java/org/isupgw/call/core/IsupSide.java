package org.isupgw.call.core;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.isup.IncomingIsupLeg;
import org.isupgw.call.isup.OutgoingIsupLeg;
import org.isupgw.call.isup.Points;
import org.isupgw.call.isup.Trunk;
import org.isupgw.call.overload.Overload;
import org.isupgw.call.overload.Priorities;
import org.isupgw.call.overload.Shortage;
import org.isupgw.config.Config;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.NodeConfig;
import org.isupgw.config.PortabilityTable;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.circuit.CallUser;
import org.isupgw.isup.circuit.CircuitState;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Notice;
import org.isupgw.isup.circuit.Relation;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Country;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.service.ServiceTrunk;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.SparseLog;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the configured trunk groups to the MTP service, the media gateways and the calls. */
public final class IsupSide {
  private static final Logger LOG = LoggerFactory.getLogger(IsupSide.class);

  /** The state of one circuit. */
  public record CircuitStatus(String trunkGroup, Cic cic, CircuitState state) {}

  private final Environment environment;
  private final Core.Ports ports;
  private final Calls calls;
  private final Overload control;
  private final Priorities priorities;
  private final SparseLog events;
  private final AtomicLong unsent;
  private final Relations relations;
  private final Trunks trunks;
  private Optional<PortabilityTable> portability = Optional.empty();
  private NodeConfig node;
  private int overload;

  IsupSide(
      Config config,
      Environment environment,
      Core.Ports ports,
      Calls calls,
      Overload control,
      Priorities priorities,
      Drains drains) {
    this.control = control;
    this.priorities = priorities;
    this.node = config.node();
    this.environment = environment;
    this.ports = ports;
    this.calls = calls;
    events = new SparseLog(LOG, environment.scheduler());
    unsent = environment.counters().named("isup.unsent");
    relations = new Relations(this::relation, calls.tracer().isup(), environment);
    trunks =
        new Trunks(ports.mediaGateways(), relations, this::services, calls.tracer().isup(), drains);
    configure(config);
  }

  /** Says where the operator's blocks are kept, for circuits that join later. */
  public void blockAsTheyJoin(Function<NetworkConfig.Destination, Set<Cic>> stored) {
    trunks.blockAsTheyJoin(stored);
  }

  /**
   * The user of the MTP service at one of our signalling points. This and its {@link
   * MtpUser#serves} are for any thread.
   */
  public MtpUser at(SignallingPoint own) {
    return relations.at(own);
  }

  /** How many circuits and dialogues need the route to a destination, draining ones included. */
  public int users(SignallingPoint own, Spc far) {
    return relations.users(new Destination(own, far));
  }

  public Relations relations() {
    return relations;
  }

  /** Has every REL report our overload to its exchange: level 1 or 2, or 0 for none. */
  public void setOverload(int level) {
    overload = level;
    relations.forEach(relation -> relation.setCongestionLevel(level));
  }

  /** Takes the circuits on a media gateway into or out of service. */
  public void setMediaGatewayUp(String name, boolean up) {
    if (up) {
      trunks.on(name).up();
    } else {
      trunks.on(name).down();
    }
  }

  /** How the circuits on a media gateway stand. */
  public GatewayCircuits circuitsOn(String gateway) {
    return trunks.on(gateway);
  }

  public MediaRoster media() {
    return trunks.gateways();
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
    return relations.counters();
  }

  void configure(Config config) {
    node = config.node();
    relations.configure(config.networks());
    portability = config.portability();
    for (Trunk trunk : trunks.configure(config.trunkGroups(), this::atHome)) {
      TrunkGroup group = trunk.group();
      calls.addTarget(
          group.name(),
          new Calls.Target(
              call -> new OutgoingIsupLeg(call, trunk, this::sheds),
              group::isStarting,
              () -> Optional.of(trunk.side()),
              call -> trunk.prospect()));
      if (group.profile().get(CallOptions.OVERLAP).isPresent()) {
        calls.allowOverlap(group.name());
      }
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
        portability.isPresent() ? Optional.of(this::ported) : Optional.empty(),
        line -> events.warn("{}", line),
        line -> LOG.warn("Malicious call trace: {}", line));
  }

  /** By the table in force, so that a call keeps no former one in the heap. */
  private Optional<String> ported(String national) {
    Instant now = environment.wallClock().instant();
    return portability.flatMap(table -> table.routingNumber(national, now));
  }

  private Profile atHome(Profile profile) {
    Country country =
        new Country(node.countryCode(), node.nationalPrefix(), node.internationalPrefix());
    return profile.derive(profile.name()).set(Country.OF_NODE, country).build();
  }

  private Relation relation(Destination far) {
    Relation relation = new Exchange(far).relation;
    relation.setCongestionLevel(overload);
    return relation;
  }

  private Trunk trunk(TrunkGroup group) {
    return trunks.of(group);
  }

  /** What the circuits to one exchange emit. */
  private final class Exchange implements Relation.Listener {
    private final Destination far;
    private final Relation relation;

    Exchange(Destination far) {
      this.far = far;
      PointCode own = Points.pointCode(far.own().pointCode());
      relation =
          new Relation(own, Points.pointCode(far.pointCode()), environment.scheduler(), this);
    }

    @Override
    public void send(Cic cic, IsupMessage message, byte[] octets) {
      SignallingPoint own = far.own();
      int sls = Relations.sls(cic);
      Msu msu =
          new Msu(own.pointCode(), far.pointCode(), Msu.ISUP, own.networkIndicator(), sls, octets);
      calls.tracer().isup().sending(relation, msu);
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
          && relation.isPaused();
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
    public Role roleAtBest(TrunkGroup group, IsupMessage iam) {
      boolean overlap = group.profile().get(CallOptions.OVERLAP).isPresent();
      return iam.get(Parameters.CALLED_NUMBER).isEmpty()
          ? Role.END
          : calls.roleAtBest(group.name(), trunk(group).side(), iam, overlap);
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
      String line =
          "Point code "
              + relations.describe(far)
              + ", CIC "
              + notice.cic().value()
              + ": "
              + notice.text();
      line +=
          calls
              .tracer()
              .isup()
              .callOn(relation, notice.cic())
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
