package org.isupgw.media.mgcp;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.isupgw.media.BChannel;
import org.isupgw.media.control.Timer;
import org.isupgw.media.mgcp.MgcpMessage.Command;

/** Which of our endpoints are in service, as the gateway's RSIPs tell (RFC 3435 2.3.12). */
final class Service {
  /** The restart methods; some gateways name none. */
  static final Set<String> METHODS =
      Set.of("restart", "forced", "graceful", "cancel-graceful", "disconnected", "");

  private enum State {
    /** To go out of service when its call ends. */
    DRAINING,
    DRAINED,
    OUT
  }

  /** The endpoints that still wait for the restart delay of one RSIP. */
  private record Delay(Set<String> endpoints, Timer timer) {}

  private final CallAgent agent;
  private final Endpoints endpoints;
  private List<String> ours;
  private final Map<String, State> states = new HashMap<>();
  private final List<Delay> delays = new ArrayList<>();

  Service(CallAgent agent, Endpoints endpoints, List<String> ours) {
    this.agent = agent;
    this.endpoints = endpoints;
    this.ours = ours.stream().map(Endpoints::normal).toList();
  }

  /** Returns those that are new. */
  List<String> use(List<String> next) {
    Set<String> known = Set.copyOf(ours);
    ours = next.stream().map(Endpoints::normal).toList();
    Set<String> gone = new HashSet<>(known);
    ours.forEach(gone::remove);
    cancelDelays(gone);
    states.keySet().removeAll(gone);
    return next.stream().filter(name -> !known.contains(Endpoints.normal(name))).toList();
  }

  boolean takesCalls(String endpoint) {
    return !states.containsKey(Endpoints.normal(endpoint));
  }

  void take(Command restart, String method) {
    Set<String> named =
        ours.stream()
            .filter(Endpoints.namedBy(restart.endpoint()))
            .collect(toCollection(HashSet::new));
    String delay = restart.parameter(MgcpMessage.RESTART_DELAY);
    long seconds = delay.matches("\\d{1,6}") ? Long.parseLong(delay) : 0;
    switch (method) {
      case "forced" -> takeOut(named, "RSIP forced");
      case "restart" -> restart(named, seconds);
      case "graceful" -> drain(named, seconds);
      case "cancel-graceful" -> {
        named.removeIf(endpoint -> states.getOrDefault(endpoint, State.OUT) == State.OUT);
        restore(named);
      }
      default -> named.forEach(name -> endpoints.live(name).ifPresent(Connection::verify));
    }
  }

  /** Something has left the endpoint's line. */
  void vacated(String endpoint) {
    String name = Endpoints.normal(endpoint);
    if (states.get(name) == State.DRAINING && endpoints.live(name).isEmpty()) {
      set(Set.of(name), State.DRAINED, "RSIP graceful");
    }
  }

  /** "Up" stands for all channels, so those that went out of service before it are told again. */
  void gatewayUp() {
    Set<String> out = Set.copyOf(states.keySet());
    if (!out.isEmpty()) {
      agent.tell(listener -> listener.channelsDown(among(out), "RSIP"));
    }
  }

  /** The RSIP that ends an outage may be missed now, and no circuit is to wait for it for ever. */
  void forget() {
    cancelDelays(Set.copyOf(ours));
    states.clear();
  }

  private void restart(Set<String> named, long seconds) {
    takeOut(named, "RSIP restart");
    if (seconds == 0) {
      restore(named);
    } else {
      after(seconds, named, this::restore);
    }
  }

  /** A channel that is down loses its call, so one that has a call stays up as long as it may. */
  private void drain(Set<String> named, long seconds) {
    named.removeIf(endpoint -> states.get(endpoint) == State.OUT);
    cancelDelays(named);
    Set<String> idle = new HashSet<>();
    for (String endpoint : named) {
      if (endpoints.live(endpoint).isPresent()) {
        states.put(endpoint, State.DRAINING);
      } else {
        idle.add(endpoint);
      }
    }
    set(idle, State.DRAINED, "RSIP graceful");
    if (seconds > 0) {
      after(seconds, named, left -> takeOut(left, "RSIP graceful"));
    }
  }

  private void takeOut(Set<String> named, String reason) {
    cancelDelays(named);
    set(named, State.OUT, reason);
    for (String endpoint : named) {
      // A CRCX still under way is answered by the endpoint as it is after the restart (4.4.6).
      endpoints
          .live(endpoint)
          .filter(Connection::wasMade)
          .ifPresent(connection -> connection.lose("lost with " + reason));
    }
  }

  private void restore(Set<String> named) {
    cancelDelays(named);
    List<String> back = named.stream().filter(this::isDown).toList();
    states.keySet().removeAll(named);
    if (!back.isEmpty()) {
      agent.tell(listener -> listener.channelsUp(among(back)));
    }
  }

  private void set(Set<String> named, State state, String reason) {
    List<String> lost = named.stream().filter(endpoint -> !isDown(endpoint)).toList();
    named.forEach(endpoint -> states.put(endpoint, state));
    if (!lost.isEmpty()) {
      agent.tell(listener -> listener.channelsDown(among(lost), reason));
    }
  }

  private boolean isDown(String endpoint) {
    return states.getOrDefault(endpoint, State.DRAINING) != State.DRAINING;
  }

  private void after(long seconds, Set<String> named, Consumer<Set<String>> action) {
    if (!named.isEmpty()) {
      Delay delay = new Delay(new HashSet<>(named), new Timer(agent.loop()));
      delays.add(delay);
      delay.timer().start(seconds * 1000, () -> action.accept(new HashSet<>(delay.endpoints())));
    }
  }

  private void cancelDelays(Set<String> named) {
    for (Delay delay : delays) {
      delay.endpoints().removeAll(named);
      if (delay.endpoints().isEmpty()) {
        delay.timer().stop();
      }
    }
    delays.removeIf(delay -> delay.endpoints().isEmpty());
  }

  private static Predicate<BChannel> among(Collection<String> endpoints) {
    Set<String> names = Set.copyOf(endpoints);
    return channel -> names.contains(Endpoints.normal(channel.endpoint()));
  }
}
