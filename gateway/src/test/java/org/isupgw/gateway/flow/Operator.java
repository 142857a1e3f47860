package org.isupgw.gateway.flow;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.isupgw.call.core.Core;
import org.isupgw.call.core.Shutdown;
import org.isupgw.call.isup.Trunk;
import org.isupgw.call.routing.Router;
import org.isupgw.call.trace.HeldCircuit;
import org.isupgw.call.trace.Tracer;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.reload.Revision;
import org.isupgw.console.trace.Ladder;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.runtime.Scheduler;
import org.isupgw.ssp.Ssp;

/** An operator who gives commands at random. */
final class Operator {
  private final Weather weather;
  private final Config first;
  private final Set<Cic> blocked = new TreeSet<>();

  /** The blocks that a new process finds on the disk. */
  private final Set<Cic> stored = new TreeSet<>();

  private Core core;
  private Ssp ssp;
  private Revision running;
  private final RandomConfig lots;
  private boolean stopping;

  Operator(Weather weather, RandomConfig lots, Config first) {
    this.lots = lots;
    this.weather = weather;
    this.first = first;
    enter(Revision.first(first), first);
  }

  static Config load(String yaml) {
    try {
      return ConfigLoader.load(yaml, Path.of("."));
    } catch (ConfigException e) {
      throw new IllegalArgumentException(yaml, e);
    }
  }

  /** The configuration for the next process, which has the file unless that is null. */
  Config configuration(String yaml) {
    if (yaml != null) {
      weather.happen("restarts with another configuration", "\n" + yaml);
      Config file = load(yaml);
      enter(running.next(file), file);
    }
    return running.config();
  }

  void takeOver(Incarnation process) {
    core = process.core;
    ssp = process.ssp;
    for (TrunkGroup group : groups()) {
      List<Cic> its =
          group.states().keySet().stream()
              .filter(cic -> stored.contains(channel(group, cic)))
              .toList();
      if (!its.isEmpty()) {
        group.block(its);
      }
    }
  }

  void act() {
    TrunkGroup group = weather.oneOf(groups());
    List<Cic> some = group.states().keySet().stream().filter(cic -> weather.chance(40)).toList();
    String action =
        weather.oneOf(List.of("block", "unblock", "reset", "continuity", "release", "call"));
    weather.happen("operator: " + action, some);
    switch (action) {
      case "block" -> {
        some.forEach(cic -> blocked.add(channel(group, cic)));
        some.forEach(cic -> stored.add(channel(group, cic)));
        group.block(some);
      }
      case "unblock" -> {
        some.forEach(cic -> stored.remove(channel(group, cic)));
        group.unblock(some);
      }
      case "reset" -> group.reset(some);
      case "continuity" -> group.checkContinuity(some);
      case "release" -> group.release(some);
      default -> lookAtACallAndEndIt();
    }
  }

  void resetAll() {
    weather.happen("operator: reset of all", "");
    groups().forEach(group -> group.reset(group.states().keySet()));
  }

  /** What has been blocked, or with {@code all} every circuit. */
  void unblock(boolean all) {
    for (TrunkGroup group : groups()) {
      group.unblock(
          group.states().keySet().stream()
              .filter(cic -> stopping || all || blocked.contains(channel(group, cic)))
              .toList());
    }
    blocked.clear();
    stored.clear();
  }

  void reload(String yaml) {
    weather.happen("operator: reload", "\n" + yaml);
    reload(load(yaml));
  }

  /** Goes back to the first configuration. */
  void restore() {
    reload(first);
    Check.CALLS.that(running.restartNeeded().isEmpty(), "", "the first file needs a restart");
  }

  /** A graceful stop, which must be over in its time. Then {@code stopped} runs. */
  void stop(Scheduler clock, Runnable stopped) {
    Duration wait = Duration.ofSeconds(weather.oneOf(List.of(0, 2, 30)));
    weather.happen("operator: stop", wait);
    stopping = true;
    Scheduler.Timeout overdue =
        weather.clock.schedule(
            wait.plusSeconds(30), () -> Check.STOP.that(false, "", "it is not over in time"));
    new Shutdown(core, clock, wait, ssp.throttles()::close)
        .request(
            () -> {
              overdue.cancel();
              core.calls().stop();
              Check.STOP.that(core.calls().size() == 0, "", "it has left calls");
              stopped.run();
            });
  }

  private void reload(Config file) {
    int calls = core.calls().size();
    enter(running.next(file), file);
    core.reconfigure(running.config(), new Router(running.config(), weather::now));
    ssp.configure(running.config());
    Check.CALLS.that(core.calls().size() == calls, "", "a reload has ended a call");
  }

  private void enter(Revision next, Config file) {
    running = next;
    weather.tap.configure(new Wiretap.Setting(next.config(), lots.tariffs(file.equals(first))));
  }

  /** Starts a malicious call trace, or ends a hold. */
  void trace() {
    Tracer tracer = core.calls().tracer();
    List<String> held = tracer.held().stream().map(HeldCircuit::callId).sorted().toList();
    List<String> ids = new ArrayList<>(held);
    tracer.live(null, 20).newest().forEach(call -> ids.add(call.id()));
    if (!held.isEmpty() && weather.chance(20)) {
      String id = weather.oneOf(held);
      weather.happen("operator: end of a hold", id);
      Check.TRACES.that(tracer.release(id), id, "is held, but cannot be released");
    } else if (!ids.isEmpty()) {
      String id = weather.oneOf(ids);
      tracer.identify(id).ifPresent(any -> weather.happen("operator: trace", id));
    }
  }

  private void lookAtACallAndEndIt() {
    Tracer tracer = core.calls().tracer();
    List<Tracer.Row> calls = tracer.live(null, 20).newest();
    if (!calls.isEmpty()) {
      String id = weather.oneOf(calls).id();
      int rungs = Ladder.of(tracer.find(id).orElseThrow(), weather.chance(50)).messages().size();
      weather.happen("operator: end of a call", id + " after " + rungs + " messages");
      Check.TRACES.that(tracer.release(id), id, "is listed, but cannot be released");
    }
  }

  private static Cic channel(TrunkGroup group, Cic cic) {
    return RandomConfig.channel(group.name(), cic);
  }

  private List<TrunkGroup> groups() {
    return core.isup().trunks().stream().map(Trunk::group).toList();
  }
}
