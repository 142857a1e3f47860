package org.isupgw.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.Category;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Medium;

/**
 * Where some of the calls from some trunk groups or peers go.
 *
 * @param name empty if it has none. Routes may share one
 * @param destination what reports call the numbers that it takes; perhaps empty
 * @param matches the calls that it takes
 */
public record RouteConfig(
    Origin origin,
    String name,
    String destination,
    List<String> from,
    List<Match> matches,
    Schedule when,
    Action action) {
  /** Causes that speak of the way and not of the callee, so that another way may work. */
  public static final Set<CauseValue> REROUTE_ON =
      Set.of(
          CauseValue.NO_CIRCUIT_AVAILABLE,
          CauseValue.NETWORK_OUT_OF_ORDER,
          CauseValue.TEMPORARY_FAILURE,
          CauseValue.SWITCHING_EQUIPMENT_CONGESTION,
          CauseValue.REQUESTED_CIRCUIT_NOT_AVAILABLE,
          CauseValue.PRECEDENCE_CALL_BLOCKED,
          CauseValue.RESOURCE_UNAVAILABLE,
          CauseValue.RECOVERY_ON_TIMER_EXPIRY);

  public RouteConfig {
    from = List.copyOf(from);
    matches = List.copyOf(matches);
  }

  /** For the call record: its name, or else where it stands. */
  public String label() {
    return name.isEmpty() ? origin.toString() : name;
  }

  /** Its name and where it stands. */
  public String describe() {
    return name.isEmpty() ? origin.toString() : '"' + name + "\" at " + origin;
  }

  public List<Target> to() {
    return action.to();
  }

  public Optional<CauseValue> bar() {
    return action.bar();
  }

  public boolean priority() {
    return action.priority();
  }

  /**
   * Where a route is written.
   *
   * @param entry its key in the configuration, or the name of its route file
   * @param file the path of that route file
   */
  public record Origin(String entry, int line, Optional<String> file) {
    @Override
    public String toString() {
      return entry + " (line " + line + ")";
    }
  }

  /**
   * What becomes of a route's calls.
   *
   * @param to empty if they are barred
   * @param rerouteOn the causes after which the next target is tried
   * @param bar the cause that they are refused with
   * @param priority whether they are given priority
   */
  public record Action(
      List<Target> to,
      Order order,
      Set<CauseValue> rerouteOn,
      Optional<CauseValue> bar,
      Rewriting rewrite,
      boolean priority) {
    public Action {
      to = List.copyOf(to);
      rerouteOn = Set.copyOf(rerouteOn);
    }

    Action withTargets(List<Target> others) {
      return new Action(others, order, rerouteOn, bar, rewrite, priority);
    }
  }

  /** In which the targets are tried. */
  public enum Order {
    LISTED,
    CHEAPEST
  }

  /**
   * One set of conditions. What is empty holds for every call.
   *
   * @param routingNumber the start of that of a ported number
   * @param prefix the start of the called number
   * @param calling the start of the calling number
   */
  public record Match(
      String routingNumber,
      String prefix,
      String calling,
      Optional<Category> category,
      Optional<Medium> bearer) {

    /** Each combination of these. */
    static List<Match> all(
        List<String> routingNumbers,
        List<String> prefixes,
        List<String> callers,
        List<Optional<Category>> categories,
        List<Optional<Medium>> bearers) {
      List<Match> all = new ArrayList<>();
      for (String routing : routingNumbers) {
        for (String prefix : prefixes) {
          for (String caller : callers) {
            for (Optional<Category> category : categories) {
              bearers.forEach(b -> all.add(new Match(routing, prefix, caller, category, b)));
            }
          }
        }
      }
      return all;
    }

    /** In words. */
    public String describe() {
      StringBuilder text =
          new StringBuilder(prefix.isEmpty() ? "every number" : "prefix " + prefix);
      if (!routingNumber.isEmpty()) {
        text.append(", routing number ").append(routingNumber);
      }
      if (!calling.isEmpty()) {
        text.append(", calling prefix ").append(calling);
      }
      category.ifPresent(kind -> text.append(", category ").append(kind));
      bearer.ifPresent(kind -> text.append(", bearer ").append(kind));
      return text.toString();
    }
  }

  /**
   * A trunk group or peer.
   *
   * @param weight its share among its weighted neighbours in the list; 0 if it keeps its place
   * @param cost in the operator's own unit, without trailing zeros
   */
  public record Target(String name, int weight, Optional<BigDecimal> cost) {}
}
