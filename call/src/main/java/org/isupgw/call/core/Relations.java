package org.isupgw.call.core;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.isupgw.call.isup.Points;
import org.isupgw.call.trace.IsupIndex;
import org.isupgw.config.NetworkConfig;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.Relation;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.SparseLog;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.isupgw.sigtran.Unavailability;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The signalling relations of all networks. It hands MTP's indications to the one that they are
 * for, and to SCCP. A relation lasts while it has a trunk group, or a saved call to release.
 */
public final class Relations {
  private static final Logger LOG = LoggerFactory.getLogger(IsupSide.class);

  /** The other user of the MTP service. */
  public interface Sccp {
    /** Empty where it is not. It is asked from any thread, as is {@link MtpUser#serves}. */
    Optional<MtpUser> at(SignallingPoint own);

    /** How many dialogues need the route. */
    int dialogues(Destination far);
  }

  private final Function<Destination, Relation> maker;
  private final IsupIndex traces;
  private final SparseLog events;
  private final AtomicLong misdirected;
  private final Map<Destination, Relation> relations = new LinkedHashMap<>();

  /** A reload may give a user to a destination that MTP has resumed long ago. */
  private final Set<Destination> reachable = new HashSet<>();

  /** What the relations that are gone have counted. */
  private final Map<String, Long> formerCounts = new HashMap<>();

  private List<NetworkConfig> networks = List.of();
  private volatile Optional<Sccp> sccp = Optional.empty();

  Relations(Function<Destination, Relation> maker, IsupIndex traces, Environment environment) {
    this.maker = maker;
    this.traces = traces;
    events = new SparseLog(LOG, environment.scheduler());
    misdirected = environment.counters().named("isup.misdirected");
  }

  /** Passes on the messages of SCCP, and all that MTP says about destinations. */
  public void shareMtpWith(Sccp other) {
    sccp = Optional.of(other);
  }

  public boolean isReachable(Destination far) {
    return reachable.contains(far);
  }

  /** The exchanges that have a trunk group, also one that drains, or a saved call to release. */
  public Set<Destination> exchanges() {
    prune();
    return Set.copyOf(relations.keySet());
  }

  /** The signalling point of the default network. */
  public SignallingPoint home() {
    return Points.of(networks.get(0));
  }

  /** The point code, and its network unless that is the default one. */
  public String describe(Destination far) {
    return far.pointCode()
        + networks.stream()
            .filter(network -> Points.of(network).equals(far.own()))
            .findFirst()
            .map(NetworkConfig::suffix)
            .orElse(" at our point code " + far.own().pointCode());
  }

  void configure(List<NetworkConfig> next) {
    networks = next;
  }

  MtpUser at(SignallingPoint own) {
    return new Indications(own);
  }

  int users(Destination far) {
    Relation relation = relations.get(far);
    return (relation == null ? 0 : relation.circuitsInUse())
        + sccp.map(other -> other.dialogues(far)).orElse(0);
  }

  /** Makes it if there is none. */
  Relation to(Destination far) {
    return relations.computeIfAbsent(
        far,
        any -> {
          Relation made = maker.apply(far);
          if (reachable.contains(far)) {
            made.resume();
          }
          return made;
        });
  }

  void forEach(Consumer<Relation> action) {
    relations.values().forEach(action);
  }

  /** Forgets the relations that have nothing left to do. */
  void prune() {
    for (Relation gone : relations.values().stream().filter(Relation::isVacant).toList()) {
      relations.values().remove(gone);
      gone.pause();
      traces.forget(gone);
      addCounts(gone, formerCounts);
    }
  }

  Map<String, Long> counters() {
    Map<String, Long> sums = new HashMap<>(formerCounts);
    forEach(relation -> addCounts(relation, sums));
    return sums;
  }

  /** The low bits of the CIC are the SLS, so the messages of a circuit keep their order. */
  static int sls(Cic cic) {
    return cic.value() & 0xF;
  }

  private static void addCounts(Relation relation, Map<String, Long> sums) {
    relation
        .counters()
        .forEach((c, n) -> sums.merge("isup." + c.name().toLowerCase(Locale.ROOT), n, Long::sum));
  }

  /** What MTP says at one of our signalling points, which need not be configured. */
  private final class Indications implements MtpUser {
    private final SignallingPoint own;

    Indications(SignallingPoint own) {
      this.own = own;
    }

    @Override
    public boolean serves(int serviceIndicator) {
      return serviceIndicator == Msu.ISUP
          || other().filter(it -> it.serves(serviceIndicator)).isPresent();
    }

    @Override
    public void transfer(Msu msu) {
      Destination from = new Destination(own, msu.opc());
      boolean isup = msu.serviceIndicator() == Msu.ISUP;
      Relation relation = isup ? relations.get(from) : null;
      if (relation != null) {
        traces.receive(relation, msu);
      } else if (!isup && serves(msu.serviceIndicator())) {
        other().orElseThrow().transfer(msu);
      } else {
        misdirected.incrementAndGet();
        events.warn(
            "Dropped a message from point code {} with service indicator {}: no trunk group takes it",
            describe(from),
            msu.serviceIndicator());
      }
    }

    @Override
    public void resume(Spc destination) {
      Destination far = new Destination(own, destination);
      reachable.add(far);
      LOG.info("Point code {} is reachable", describe(far));
      other().ifPresent(it -> it.resume(destination));
      tell(destination, Relation::resume);
    }

    @Override
    public void pause(Spc destination) {
      Destination far = new Destination(own, destination);
      reachable.remove(far);
      LOG.warn("Point code {} is out of reach", describe(far));
      other().ifPresent(it -> it.pause(destination));
      tell(destination, Relation::pause);
    }

    @Override
    public void rerouted(Spc destination, Set<Integer> slsValues) {
      tell(destination, relation -> relation.messagesInDoubt(cic -> slsValues.contains(sls(cic))));
    }

    @Override
    public void congested(Spc destination) {
      other().ifPresent(it -> it.congested(destination));
      tell(destination, Relation::congested);
    }

    @Override
    public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
      other().ifPresent(it -> it.userPartUnavailable(destination, serviceIndicator, cause));
      if (serviceIndicator == Msu.ISUP) {
        tell(destination, Relation::userPartUnavailable);
      }
    }

    private Optional<MtpUser> other() {
      return sccp.flatMap(it -> it.at(own));
    }

    private void tell(Spc destination, Consumer<Relation> event) {
      Relation relation = relations.get(new Destination(own, destination));
      if (relation != null) {
        event.accept(relation);
      }
    }
  }
}
