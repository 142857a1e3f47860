package org.isupgw.call;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Step;
import org.isupgw.config.CauseRows;
import org.isupgw.config.NeighbourRules;
import org.isupgw.sdp.CodecList;

/** The router and the targets that one call keeps to, whatever a reload changes meanwhile. */
final class RoutesInForce {
  private final Calls calls;
  private Router router;
  private Map<String, Calls.Target> targets;

  RoutesInForce(Calls calls) {
    this.calls = calls;
    router = calls.router();
    targets = calls.targets();
  }

  Router router() {
    return router;
  }

  Calls.Target target(Step step) {
    return Objects.requireNonNull(targets.get(step.target()));
  }

  CodecList codecsOf(Step step) {
    return new CodecList(router.interconnect(step.target()).codecs());
  }

  /** A reload since the call began counts, unless it has removed the caller's side. */
  Router adopt(Leg.Incoming from) {
    if (calls.router().knows(from.routesOf())) {
      router = calls.router();
      targets = calls.targets();
    }
    return router;
  }

  /** The same, if that leaves the cause tables of both sides as they are. */
  void adoptIfAlike(Leg.Incoming from, String target, String callee) {
    if (Stream.of(from.name(), from.routesOf(), target, callee)
        .allMatch(name -> causes(router, name).equals(causes(calls.router(), name)))) {
      adopt(from);
    }
  }

  private static Optional<List<CauseRows>> causes(Router of, String name) {
    return Optional.ofNullable(of.config().neighbours().get(name)).map(NeighbourRules::causes);
  }
}
