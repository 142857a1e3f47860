package org.isupgw.call.routing;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.isupgw.config.RouteConfig;
import org.isupgw.config.RouteConfig.Order;
import org.isupgw.config.RouteConfig.Target;
import org.isupgw.config.RoutingConfig;

/** Gives the targets of a route their costs for one number, and their order. */
final class Pricing {
  private static final Comparator<Target> CHEAPEST_FIRST =
      Comparator.comparing((Target target) -> target.cost().isEmpty())
          .thenComparing(target -> target.cost().orElse(BigDecimal.ZERO));

  private Pricing() {}

  /** A cost in the route wins over the target's price list. Equal costs keep their order. */
  static List<Target> targets(RouteConfig route, RoutingConfig prices, String called) {
    List<Target> targets = new ArrayList<>(route.to());
    targets.replaceAll(
        it ->
            new Target(
                it.name(), it.weight(), it.cost().or(() -> prices.price(it.name(), called))));
    if (route.action().order() == Order.LISTED) {
      return targets;
    }
    targets.sort(CHEAPEST_FIRST);
    List<Target> ordered = new ArrayList<>();
    for (int i = 0; i < targets.size(); i++) {
      Target target = targets.get(i);
      boolean shares = isEqualOf(target, targets, i - 1) || isEqualOf(target, targets, i + 1);
      ordered.add(shares ? target : new Target(target.name(), 0, target.cost()));
    }
    return ordered;
  }

  private static boolean isEqualOf(Target target, List<Target> all, int other) {
    return other >= 0
        && other < all.size()
        && all.get(other).weight() > 0
        && all.get(other).cost().equals(target.cost());
  }
}
