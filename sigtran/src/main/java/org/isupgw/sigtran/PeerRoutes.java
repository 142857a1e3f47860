package org.isupgw.sigtran;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.isupgw.runtime.Timer;

/** Which destinations a peer has said it cannot reach well. It is asked about them at intervals. */
final class PeerRoutes {
  private final Map<Destination, RouteState> impaired = new TreeMap<>();
  private final Timer timer;
  private final Duration interval;
  private final Consumer<List<Destination>> ask;

  PeerRoutes(Timer timer, Duration interval, Consumer<List<Destination>> ask) {
    this.timer = timer;
    this.interval = interval;
    this.ask = ask;
  }

  RouteState route(Destination destination) {
    return impaired.getOrDefault(destination, RouteState.ALLOWED);
  }

  /** Takes note, and says whether it was news. */
  boolean mark(List<Destination> destinations, RouteState state) {
    List<Destination> changed = destinations.stream().filter(d -> route(d) != state).toList();
    if (state == RouteState.ALLOWED) {
      changed.forEach(impaired::remove);
    } else {
      changed.forEach(destination -> impaired.put(destination, state));
      timer.startUnlessRunning(interval, this::askAgain);
    }
    return !changed.isEmpty();
  }

  void forget() {
    forget(any -> true);
  }

  void forget(Predicate<Destination> stale) {
    impaired.keySet().removeIf(stale);
    if (impaired.isEmpty()) {
      timer.stop();
    }
  }

  /** To be appended to the link's detail; empty if all is well. */
  String detail() {
    List<Spc> lost =
        impaired.keySet().stream()
            .filter(d -> route(d) == RouteState.PROHIBITED)
            .map(Destination::pointCode)
            .distinct()
            .toList();
    return lost.isEmpty() ? "" : "; the peer cannot reach " + lost;
  }

  private void askAgain() {
    if (!impaired.isEmpty()) {
      timer.start(interval, this::askAgain);
      ask.accept(List.copyOf(impaired.keySet()));
    }
  }
}
