package org.isupgw.console.monitor;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.isupgw.call.core.Core;
import org.isupgw.call.isup.Trunk;
import org.isupgw.call.routing.Router;
import org.isupgw.config.Config;
import org.isupgw.console.http.CircuitView;
import org.isupgw.db.StoreStatus;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.CircuitReport;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Timer;
import org.isupgw.ssp.Ssp;
import org.isupgw.ssp.load.ControlView;
import org.isupgw.ssp.net.Scps;

/** Watches the gateway from its call loop, and tells any other thread how it stands. */
public final class Monitor implements AutoCloseable {
  static final Duration STALLED = Duration.ofSeconds(10);

  private static final Duration HEALTH_INTERVAL = Duration.ofMillis(200);
  private static final int HEALTH_CHECKS_PER_SAMPLE = 5;

  /** That of isupgw. */
  public static final String VERSION =
      Objects.requireNonNullElse(Monitor.class.getPackage().getImplementationVersion(), "unknown");

  /** The way onto the call loop. */
  public interface Loop {
    /** Has the loop answer, and waits for that. */
    <T> T ask(Supplier<T> question);
  }

  private record Health(List<String> problems, long nanos) {}

  private record Inspection(Map<Cic, Trunk.Termination> ends, List<CircuitReport> circuits) {}

  private final Survey survey;
  private final Environment environment;
  private final Loop loop;
  private final Alarms alarms;
  private final Traffic traffic;
  private final Faults faults;
  private volatile Health health;
  private volatile boolean stopping;
  private final Timer next;
  private long ticks;

  private Monitor(Survey survey, Environment environment, Loop loop, Alarms alarms) {
    this.survey = survey;
    this.environment = environment;
    this.loop = loop;
    this.alarms = alarms;
    next = new Timer(environment.scheduler());
    traffic = new Traffic(environment);
    faults = new Faults(survey, alarms, environment);
    health = new Health(survey.problems(), environment.scheduler().nanos());
  }

  /** Begins to watch. What is down now has some time to come up before it is an alarm. */
  public static Monitor start(
      Core core, Ssp ssp, Environment environment, Loop loop, Sources sources, Alarms alarms) {
    return loop.ask(
        () -> {
          Monitor monitor = new Monitor(new Survey(core, ssp, sources), environment, loop, alarms);
          core.calls().onEnded(monitor.traffic::ended);
          monitor.scheduleTick();
          return monitor;
        });
  }

  /** The routes of the HTTP API that the present monitor serves. */
  public static List<Object> resources(Supplier<Monitor> present, Alarms alarms) {
    return List.of(
        new KnownParameters(),
        new MonitorResource(present, alarms),
        new RoutesResource(() -> present.get().router()),
        new ControlsResource(() -> present.get().controls()),
        new MetricsResource(new Metrics(() -> present.get().reading())));
  }

  /** Why calls could not be carried a moment ago. It costs the call loop nothing. */
  public List<String> problems() {
    if (stopping) {
      return List.of(Survey.STOPPING);
    }
    // A load balancer must not be sent to a member that has just stood down.
    Optional<String> standingBy = survey.standingBy();
    if (standingBy.isPresent()) {
      return List.of(standingBy.get());
    }
    Health last = health;
    return environment.scheduler().nanos() - last.nanos() > STALLED.toNanos()
        ? List.of("the call loop has not run for " + STALLED.toSeconds() + " s")
        : last.problems();
  }

  public Status status() {
    return loop.ask(this::survey);
  }

  /** The traffic of the last 5, 60 or 1440 minutes. */
  public Series.Statistics statistics(int minutes) {
    return loop.ask(() -> traffic.statistics(minutes));
  }

  public Map<String, Long> counters() {
    return loop.ask(() -> survey.counters(environment.counters().snapshot()));
  }

  /** The loop is asked for one trunk group at a time, and the words are made off it. */
  public List<CircuitView> circuits() {
    List<CircuitView> all = new ArrayList<>();
    for (Trunk trunk : loop.ask(survey.core().isup()::trunks)) {
      Inspection seen = loop.ask(() -> inspect(trunk));
      seen.circuits().forEach(circuit -> all.add(view(trunk.group().name(), circuit, seen)));
    }
    return all;
  }

  /** A graceful stop begins. /health says so at once, and the circuits it blocks are no alarm. */
  public void stopping() {
    stopping = true;
  }

  /** Stops watching, so that what a shutdown takes down raises no alarm. */
  @Override
  public void close() {
    var unused =
        loop.ask(
            () -> {
              next.stop();
              return true;
            });
  }

  private List<ControlView> controls() {
    return loop.ask(survey.ssp().throttles()::controls);
  }

  private Router router() {
    return loop.ask(survey.core().calls()::router);
  }

  private Metrics.Reading reading() {
    return loop.ask(
        () ->
            new Metrics.Reading(
                survey(),
                traffic.totals(),
                survey.sources().links().get(),
                survey.reachableExchanges(),
                survey.sources().store().get(),
                environment.counters().snapshot(),
                survey.ss7Counters(),
                survey.mediaCounters(),
                survey.scps(),
                survey.ssp().scps().map(Scps::dialogues).orElse(0),
                survey.core().isup().overload(),
                alarms.active()));
  }

  private void scheduleTick() {
    next.start(HEALTH_INTERVAL, this::tick);
  }

  private void tick() {
    scheduleTick();
    health = new Health(survey.problems(), environment.scheduler().nanos());
    if (++ticks % HEALTH_CHECKS_PER_SAMPLE == 0) {
      traffic.sample(survey.core().calls().size());
      traffic.keepOnly(survey.config().neighbours().keySet());
      if (!stopping) {
        faults.check();
      }
    }
  }

  private Status survey() {
    Config config = survey.config();
    List<String> problems = survey.problems();
    StoreStatus store = survey.sources().store().get();
    return new Status(
        config.node().name(),
        config.node().pointCode().value(),
        config.networks().stream().map(Status.NetworkView::of).toList(),
        VERSION,
        survey.sources().started().truncatedTo(ChronoUnit.MILLIS).toString(),
        problems.isEmpty(),
        problems,
        survey.core().calls().size(),
        survey.links(),
        survey.mediaGateways(),
        survey.peers(survey.core().sip().sessions().callsByPeer()),
        survey.trunkGroups(),
        new Status.RecordsView(store.backlog(), store.problem()),
        alarms.active().size(),
        survey.scps().stream()
            .map(
                scp ->
                    new Status.ScpView(
                        scp.name(), scp.network(), scp.fault().isEmpty(), scp.fault().orElse(null)))
            .toList(),
        survey.core().drains().status().stream()
            .map(it -> new Status.DrainView(it.kind(), it.name(), it.users()))
            .toList(),
        survey.pair().orElse(null));
  }

  private static Inspection inspect(Trunk trunk) {
    return new Inspection(new HashMap<>(trunk.terminations()), trunk.group().inspect());
  }

  private static CircuitView view(String group, CircuitReport circuit, Inspection seen) {
    Trunk.Termination end = Objects.requireNonNull(seen.ends().get(circuit.cic()));
    String detail =
        circuit.conditions().stream()
            .map(CircuitReport.Condition::text)
            .collect(Collectors.joining(" "));
    return new CircuitView(
        group,
        circuit.cic().value(),
        CircuitView.State.valueOf(circuit.state().name()),
        end.channel().span(),
        end.channel().timeslot(),
        end.gatewayName(),
        detail.isEmpty() ? null : detail,
        circuit.call());
  }
}
