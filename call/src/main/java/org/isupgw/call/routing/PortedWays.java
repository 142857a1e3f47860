package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.RouteConfig;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.isup.service.Onward;

/** Where a number goes that a query on release has found to be ported (163 TR 75.98 6.11). */
public final class PortedWays {
  private PortedWays() {}

  /** The plan by a route for the routing number; empty if the routes have none for it. */
  public static Optional<Plan> byOwnRoute(
      Router router, String from, IsupMessage iam, Onward.Ported ported) {
    return Stream.of(ported.routingNumber(), ported.marked())
        .distinct()
        .map(number -> new Porting(Porting.Source.LOOKUP, number))
        .map(known -> new Planning(router, from, true, Planning.Incoming.NEITHER, known))
        .map(planning -> planning.plan(iam, router.emergency().of(iam)))
        .filter(plan -> plan.route().filter(PortedWays::asksForRoutingNumber).isPresent())
        .findFirst();
  }

  /** The plan that keeps to these ways of the number's own route, now with the routing number. */
  public static Plan alongFormer(
      Router router, Optional<RouteConfig> route, List<Step> ways, Onward.Ported ported) {
    Porting porting = new Porting(Porting.Source.LOOKUP, ported.routingNumber());
    List<Step> steps = ways.stream().map(way -> addressed(router, way, porting)).toList();
    Porting asSent = new Porting(Porting.Source.LOOKUP, ported.marked());
    return new Plan(List.of(), asSent, route, steps, Optional.empty());
  }

  private static boolean asksForRoutingNumber(RouteConfig route) {
    return route.matches().stream().anyMatch(match -> !match.routingNumber().isEmpty());
  }

  private static Step addressed(Router router, Step way, Porting porting) {
    PartyNumber called =
        porting.address(
            way.iam().get(CALLED_NUMBER).orElseThrow(),
            router.profile(way.target()).flatMap(it -> it.get(ServiceOptions.PORTED_FORM)),
            router.numbers());
    return new Step(
        way.target(),
        way.weight(),
        way.cost(),
        way.routed(),
        way.iam().with(CALLED_NUMBER, called),
        way.rerouteOn(),
        porting.parameters(router.numbers()),
        way.contact());
  }
}
