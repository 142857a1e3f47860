package org.isupgw.call.routing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.isupgw.config.RouteConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;

/**
 * What a call is to do, and why. Making one changes nothing.
 *
 * @param notes a sentence for each decision, in order
 * @param steps in the order of the route, or of their costs; empty if the call is refused
 */
public record Plan(
    List<String> notes,
    Porting porting,
    Optional<RouteConfig> route,
    List<Step> steps,
    Optional<Refused> refused) {
  public Plan {
    notes = List.copyOf(notes);
    steps = List.copyOf(steps);
  }

  /** Why a call goes nowhere. */
  public record Refused(CauseValue cause, String reason) {}

  /** For a call that is refused before any route is looked for. */
  public static Plan refusing(CauseValue cause, String reason) {
    Optional<Refused> refused = Optional.of(new Refused(cause, reason));
    return new Plan(List.of(), Porting.UNKNOWN, Optional.empty(), List.of(), refused);
  }

  public boolean grantsPriority() {
    return route.filter(RouteConfig::priority).isPresent();
  }

  boolean isByCost() {
    return route.filter(it -> it.action().order() == RouteConfig.Order.CHEAPEST).isPresent();
  }

  /** This plan for an IAM with the same numbers, which may since have changed in other ways. */
  public Plan carrying(IsupMessage iam) {
    return new Plan(
        notes, porting, route, steps.stream().map(s -> s.carrying(iam)).toList(), refused);
  }

  /** The steps for one call: weighted neighbours change places by lot, and the others stay. */
  public List<Step> draw(RandomGenerator random) {
    List<Step> order = new ArrayList<>(steps.size());
    List<Step> pool = new ArrayList<>();
    for (Step step : steps) {
      if (isByCost() && !pool.isEmpty() && !pool.get(0).cost().equals(step.cost())) {
        drain(pool, order, random);
      }
      if (step.weight() > 0) {
        pool.add(step);
      } else {
        drain(pool, order, random);
        order.add(step);
      }
    }
    drain(pool, order, random);
    return order;
  }

  private static void drain(List<Step> pool, List<Step> order, RandomGenerator random) {
    while (!pool.isEmpty()) {
      long lot = random.nextLong(pool.stream().mapToLong(Step::weight).sum());
      int drawn = 0;
      while (lot >= pool.get(drawn).weight()) {
        lot -= pool.get(drawn++).weight();
      }
      order.add(pool.remove(drawn));
    }
  }
}
