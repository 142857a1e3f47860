package org.isupgw.media.control;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * Which of our endpoints are in service, as the gateway has said (RFC 3435 2.3.12, RFC 3525 7.2.8).
 * It takes sets of names from {@link #names}, and tells the gateway's listener what changes. A
 * change costs time in proportion to the endpoints that it names.
 */
public final class ServiceStates {
  private enum State {
    /** To go out of service when its call ends. */
    DRAINING,
    DRAINED,
    OUT
  }

  private record Outage(State state, String reason) {}

  /** The endpoints that still wait for the delay of one command. */
  private record Delay(Set<String> endpoints, Timer timer) {}

  /** Endpoints that went down for a reason, or with null came up. */
  private record Report(@Nullable String reason, Set<String> endpoints) {}

  private final GatewayController<?> controller;
  private final Map<String, Outage> outages = new HashMap<>();
  private final Map<String, Delay> delays = new HashMap<>();

  /** Those that are down, and of which the gateway has said nothing since it fell silent. */
  private final Set<String> doubted = new HashSet<>();

  private NavigableSet<String> ours = new TreeSet<>();

  /** From when the listener hears that the gateway is up until it hears that it is down. */
  private boolean reporting;

  /** The latest report, until it is delivered: a span's worth of changes makes one. */
  private @Nullable Report open;

  ServiceStates(GatewayController<?> controller) {
    this.controller = controller;
  }

  /** Our endpoints, in lower case. */
  public NavigableSet<String> names() {
    return Collections.unmodifiableNavigableSet(ours);
  }

  public void takeOut(Set<String> named, String reason) {
    cancelDelays(named);
    set(named, new Outage(State.OUT, reason));
  }

  /** Puts them back in service, at once if the delay is zero. */
  public void restore(Set<String> named, Duration delay) {
    cancelDelays(named);
    if (!delay.isZero()) {
      after(delay, named, left -> restore(left, Duration.ZERO));
      return;
    }
    report(null, select(named, this::isDown));
    named.forEach(outages::remove);
  }

  /**
   * Takes each out of service when it has no call. A channel that is down loses its call, so one
   * that has a call stays up as long as it may.
   *
   * @param delay zero for no limit
   * @param overdue is given those that have not been put back when the delay ends
   */
  public void drain(
      Set<String> named, String reason, Duration delay, Consumer<Set<String>> overdue) {
    Set<String> working = select(named, endpoint -> !is(endpoint, State.OUT));
    cancelDelays(working);
    select(working, controller::isInUse)
        .forEach(endpoint -> outages.put(endpoint, new Outage(State.DRAINING, reason)));
    set(
        select(working, endpoint -> !controller.isInUse(endpoint)),
        new Outage(State.DRAINED, reason));
    if (!delay.isZero()) {
      after(delay, working, overdue);
    }
  }

  public void cancelDrain(Set<String> named) {
    restore(
        select(named, endpoint -> is(endpoint, State.DRAINING) || is(endpoint, State.DRAINED)),
        Duration.ZERO);
  }

  /** An audit has shown it to be out of service. A delay that is running for it goes on. */
  public void foundOut(String endpoint, String reason) {
    String name = Lines.key(endpoint);
    doubted.remove(name);
    if (!isDown(name)) {
      set(Set.of(name), new Outage(State.OUT, reason));
    }
  }

  /** The command that ends an outage may be missed now, so {@link #foundIn} is to end it too. */
  public void doubtOutages() {
    doubted.addAll(select(outages.keySet(), name -> isDown(name) && !delays.containsKey(name)));
  }

  /** An audit has shown it to be in service. That counts for less than the gateway's commands. */
  public void foundIn(String endpoint) {
    String name = Lines.key(endpoint);
    if (doubted.contains(name)) {
      restore(Set.of(name), Duration.ZERO);
    }
  }

  public boolean takesCalls(String endpoint) {
    return !outages.containsKey(Lines.key(endpoint));
  }

  /** These are our endpoints from now on. Returns those that are new. */
  List<String> use(List<String> endpoints) {
    Set<String> known = ours;
    ours = endpoints.stream().map(Lines::key).collect(Collectors.toCollection(TreeSet::new));
    cancelDelays(select(known, endpoint -> !ours.contains(endpoint)));
    outages.keySet().retainAll(ours);
    return endpoints.stream().filter(name -> !known.contains(Lines.key(name))).toList();
  }

  /** One more is ours; false if it was already. */
  boolean add(String endpoint) {
    return ours.add(Lines.key(endpoint));
  }

  void drop(String endpoint) {
    String name = Lines.key(endpoint);
    ours.remove(name);
    cancelDelays(Set.of(name));
    outages.remove(name);
  }

  /** Something has left the endpoint's line. */
  void vacated(String endpoint) {
    String name = Lines.key(endpoint);
    Outage outage = outages.get(name);
    if (outage != null && outage.state() == State.DRAINING && !controller.isInUse(name)) {
      set(Set.of(name), new Outage(State.DRAINED, outage.reason()));
    }
  }

  /** The listener is being told that the gateway is up. */
  void beginReports() {
    reporting = true;
    retell();
  }

  /** Tells again of all that are down, to a listener that takes every channel to be working. */
  void retell() {
    open = null;
    Map<String, Set<String>> byReason = new HashMap<>();
    outages.forEach(
        (endpoint, outage) -> {
          if (isDown(endpoint)) {
            byReason.computeIfAbsent(outage.reason(), any -> new HashSet<>()).add(endpoint);
          }
        });
    byReason.forEach(this::report);
  }

  /**
   * The gateway is down. The command that ends an outage may be missed now, and no circuit is to
   * wait for it for ever. This is not for a silence, through which the listener keeps its outages.
   */
  void forget() {
    reporting = false;
    delays.values().forEach(delay -> delay.timer().stop());
    delays.clear();
    doubted.clear();
    outages.clear();
    open = null;
  }

  private void set(Set<String> named, Outage outage) {
    report(outage.reason(), select(named, endpoint -> !isDown(endpoint)));
    named.forEach(endpoint -> outages.put(endpoint, outage));
  }

  private boolean is(String endpoint, State state) {
    Outage outage = outages.get(endpoint);
    return outage != null && outage.state() == state;
  }

  private boolean isDown(String endpoint) {
    return is(endpoint, State.DRAINED) || is(endpoint, State.OUT);
  }

  private void report(@Nullable String reason, Set<String> endpoints) {
    if (endpoints.isEmpty() || !reporting) {
      return;
    }
    if (open != null && Objects.equals(open.reason(), reason)) {
      open.endpoints().addAll(endpoints);
      return;
    }
    Report report = new Report(reason, endpoints);
    open = report;
    controller.tell(listener -> deliver(report, listener));
  }

  private void deliver(Report report, MediaGateway.Listener listener) {
    open = null;
    if (report.reason() == null) {
      listener.channelsUp(report.endpoints());
    } else {
      listener.channelsDown(report.endpoints(), report.reason());
    }
  }

  private void after(Duration wait, Set<String> named, Consumer<Set<String>> action) {
    if (!named.isEmpty()) {
      Delay delay = new Delay(new HashSet<>(named), controller.newTimer());
      named.forEach(endpoint -> delays.put(endpoint, delay));
      delay.timer().start(wait, () -> action.accept(new HashSet<>(delay.endpoints())));
    }
  }

  /** Whatever was awaited of them is overtaken. */
  private void cancelDelays(Set<String> named) {
    for (String endpoint : named) {
      doubted.remove(endpoint);
      Delay delay = delays.remove(endpoint);
      if (delay != null && delay.endpoints().remove(endpoint) && delay.endpoints().isEmpty()) {
        delay.timer().stop();
      }
    }
  }

  private static Set<String> select(Set<String> among, Predicate<String> test) {
    return among.stream().filter(test).collect(Collectors.toCollection(HashSet::new));
  }
}
