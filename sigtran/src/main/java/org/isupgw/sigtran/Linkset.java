package org.isupgw.sigtran;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.jspecify.annotations.Nullable;

/** The M2PA links to one adjacent point, and the network management that they share. */
final class Linkset {
  /** Between route set tests. */
  static final Duration T10 = Duration.ofSeconds(30);

  private final Destination adjacent;
  private final Router router;
  private final Claim claim;
  private final PeerRoutes routes;
  private final Timer restart;

  /** The links that have passed their test and still work. */
  private final List<M2paSession> available = new ArrayList<>();

  /** By link code, the session that was last available: a changeover message is about that one. */
  private final Map<Integer, M2paSession> latest = new HashMap<>();

  private boolean trafficAllowed;
  private boolean traToRepeat;
  private int changebacks;

  Linkset(Destination adjacent, Router router, Claim claim, Scheduler clock) {
    this.adjacent = adjacent;
    this.router = router;
    this.claim = claim;
    routes = new PeerRoutes(new Timer(clock), T10, this::testRoutes);
    restart = new Timer(clock);
  }

  Destination adjacent() {
    return adjacent;
  }

  PeerRoutes routes() {
    return routes;
  }

  List<M2paSession> available() {
    return List.copyOf(available);
  }

  @Nullable M2paSession anyAvailable() {
    return available.isEmpty() ? null : available.get(0);
  }

  boolean trafficAllowed() {
    return trafficAllowed;
  }

  int nextChangebackCode() {
    return ++changebacks & 0xFF;
  }

  void join(M2paSession link) {
    M2paSession predecessor = latest.put(link.slc(), link);
    if (predecessor != null && available.contains(predecessor)) {
      // The peer has connected anew, so it knows nothing of the old connection.
      predecessor.overridden();
    }
    available.add(link);
    if (available.size() == 1) {
      link.signal(Mtp3Signal.TRA, 0, 0);
      traToRepeat = true;
      restart.start(claim.patience(link.wire().settings().restartWait()), this::allowTraffic);
    }
  }

  /** With the last link goes all that the adjacent point has said. */
  void leave(M2paSession link) {
    available.remove(link);
    if (available.isEmpty()) {
      trafficAllowed = false;
      restart.stop();
      routes.forget();
    }
  }

  /** The adjacent point has sent TRA, or traffic, or has been waited for long enough. */
  void allowTraffic() {
    if (!trafficAllowed) {
      trafficAllowed = true;
      available().forEach(router::update);
    }
  }

  /**
   * A peer may forget a TRA that came while it was still activating the link, as Yate does, and
   * then sends us nothing for seconds. Its own TRA shows that it listens, so ours is repeated,
   * once.
   */
  private void restartAllowed() {
    M2paSession link = anyAvailable();
    if (traToRepeat && link != null) {
      traToRepeat = false;
      link.signal(Mtp3Signal.TRA, 0, 0);
    }
    allowTraffic();
  }

  /** Takes a network management message that came over {@code link} for {@code own}. */
  void manage(M2paSession link, SignallingPoint own, Msu msu) {
    Mtp3Signal signal = Mtp3Signal.of(msu.data()).orElse(null);
    if (msu.data().length == 0 || (signal != null && !signal.fits(msu.data()))) {
      link.wire().fault(Counter.MALFORMED, "a network management message cut short");
    } else if (signal == null
        || !(msu.opc().equals(adjacent.pointCode()) || fromAnywhere(signal))) {
      link.wire()
          .fault(
              Counter.DROPPED,
              "network management message %02x from %s".formatted(msu.data()[0], msu.opc()));
    } else {
      manage(link, own, signal, msu.sls(), signal.value(msu.data()));
    }
  }

  private static boolean fromAnywhere(Mtp3Signal signal) {
    return signal == Mtp3Signal.TFC || signal == Mtp3Signal.UPU;
  }

  private void manage(
      M2paSession link, SignallingPoint own, Mtp3Signal signal, int slc, int value) {
    Spc subject = new Spc(value & 0x3FFF);
    // Our points with one network indicator on one link set are in the same SS7 network.
    List<Destination> affected =
        router.served().stream()
            .filter(d -> d.pointCode().equals(subject))
            .filter(d -> d.own().networkIndicator() == own.networkIndicator())
            .filter(d -> !fromAnywhere(signal) || d.own().equals(own))
            .toList();
    switch (signal) {
      case TRA -> restartAllowed();
      case TFP -> mark(affected, RouteState.PROHIBITED);
      case TFR -> mark(affected, RouteState.RESTRICTED);
      case TFA -> mark(affected, RouteState.ALLOWED);
      case TFC -> affected.forEach(d -> router.user(own).congested(subject));
      case UPU ->
          affected.forEach(
              d ->
                  router
                      .user(own)
                      .userPartUnavailable(
                          subject, (value >> 16) & 0xF, Unavailability.of(value >> 20)));
      case XCO, COO, ECO -> changeoverOrdered(link, signal, slc, value);
      case XCA, COA, ECA -> {
        M2paSession failed = latest.get(slc);
        if (failed != null) {
          failed.diversion().retrieve(signal, value);
        }
      }
      case CBD -> link.signal(Mtp3Signal.CBA, slc, value);
      case CBA -> available().forEach(each -> each.diversion().changebackAcknowledged(value));
      case LIN -> link.signal(Mtp3Signal.LID, slc, 0);
      case LUN -> link.signal(Mtp3Signal.LUA, slc, 0);
      // An end point transfers nothing, and inhibits nothing.
      case RST, RSR, LID, LUA -> {}
    }
  }

  private void changeoverOrdered(M2paSession over, Mtp3Signal order, int slc, int fsn) {
    M2paSession failed = latest.get(slc);
    if (failed == null || failed.equals(over)) {
      over.signal(Mtp3Signal.ECA, slc, 0);
      return;
    }
    int accepted = failed.failOnOrder();
    if (order == Mtp3Signal.COO) {
      over.signal(Mtp3Signal.COA, slc, accepted & 0x7F);
    } else {
      over.signal(Mtp3Signal.XCA, slc, accepted);
    }
    failed.diversion().retrieve(order, fsn);
  }

  private void mark(List<Destination> destinations, RouteState state) {
    if (destinations.stream().noneMatch(d -> d.pointCode().equals(adjacent.pointCode()))
        && routes.mark(destinations, state)) {
      available().forEach(router::update);
    }
  }

  void forgetUnserved() {
    routes.forget(destination -> !router.served().contains(destination));
  }

  private void testRoutes(List<Destination> impaired) {
    M2paSession link = anyAvailable();
    if (link != null) {
      for (Destination destination : impaired) {
        boolean prohibited = routes.route(destination) == RouteState.PROHIBITED;
        link.signal(
            destination.own(),
            prohibited ? Mtp3Signal.RST : Mtp3Signal.RSR,
            0,
            destination.pointCode().value());
      }
    }
  }
}
