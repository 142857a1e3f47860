package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.isupgw.config.InConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;

/**
 * An imagined call that meets an IN trigger.
 *
 * @param iam after the rules for what comes in
 */
record Triggered(
    Router router,
    InConfig in,
    InConfig.Trigger trigger,
    String from,
    IsupMessage iam,
    Precedence precedence) {

  static Optional<Triggered> of(
      Router router, String from, IsupMessage received, Precedence precedence) {
    InConfig in = router.config().in().orElse(null);
    IsupMessage iam = router.admitted(from, received).orElse(null);
    return in == null || iam == null
        ? Optional.empty()
        : in.trigger(from, called(router, iam))
            .map(trigger -> new Triggered(router, in, trigger, from, iam, precedence));
  }

  /** Adds its explanation to the lines so far. */
  Trial.Verdict verdict(List<String> lines) {
    lines.add(
        "  %s meets the trigger %s, for prefix %s"
            .formatted(called(router, iam), trigger.label(), trigger.prefix()));
    return trigger.scp().isPresent()
        ? asks(trigger.scp().get().name(), lines)
        : looksUp(trigger.table().orElseThrow(), lines);
  }

  private Trial.Verdict asks(String scp, List<String> lines) {
    lines.add(
        trigger.assist()
            ? "SCP %s is asked what to do, by AssistRequestInstructions.".formatted(scp)
            : "SCP %s is asked what to do, by InitialDP with service key %s at detection point %s."
                .formatted(scp, trigger.serviceKey(), trigger.detectionPoint()));
    lines.add("If it fails to answer:");
    explain(
        trigger
            .defaultRelease()
            .filter(cause -> !precedence.isEmergency())
            .map(cause -> Plan.refusing(cause, "the trigger's default"))
            .orElseGet(() -> router.planAdmitted(from, iam, false)),
        lines);
    return Trial.Verdict.steered(null, List.of(), lines, scp);
  }

  private Trial.Verdict looksUp(InConfig.Table table, List<String> lines) {
    String dialled = called(router, iam);
    InConfig.Row row = table.row(dialled).orElse(null);
    if (row == null) {
      String reason = "table " + table.name() + " has no row for " + dialled;
      Plan plan = Plan.refusing(CauseValue.UNALLOCATED_NUMBER, reason);
      lines.addAll(Explanation.of(plan, from, router));
      return Trial.Verdict.of(plan, lines);
    }
    lines.add("  table %s has the row for %s".formatted(table.name(), row.number()));
    List<Plan> plans = new ArrayList<>();
    for (String destination : row.destinations(dialled)) {
      Optional<Plan> plan =
          router
              .numbers()
              .parse(destination)
              .map(to -> translated(iam.with(CALLED_NUMBER, to.withSt())));
      lines.add("Translated to " + destination + (plan.isEmpty() ? ", which is too long." : ":"));
      plan.ifPresent(plans::add);
      plan.ifPresent(found -> explain(found, lines));
    }
    if (plans.size() > 1) {
      lines.add(order(row));
    }
    return outcome(row, plans, lines);
  }

  private Plan translated(IsupMessage onward) {
    return router
        .screener()
        .screenNewNumber(from, onward)
        .filter(bar -> !precedence.isEmergency())
        .map(Screener.Bar::plan)
        .orElseGet(() -> router.planAdmitted(from, onward, false));
  }

  /** Only the destinations up to a refusal that the row does not go on after are ever tried. */
  private Trial.Verdict outcome(InConfig.Row row, List<Plan> plans, List<String> lines) {
    Set<String> targets = new LinkedHashSet<>();
    CauseValue cause = CauseValue.INVALID_NUMBER_FORMAT;
    for (Plan plan : plans) {
      plan.steps().forEach(step -> targets.add(step.target()));
      cause = plan.refused().map(Plan.Refused::cause).orElse(cause);
      if (plan.refused().isPresent() ? !triesNext(row, cause) : row.tryNextOn().isEmpty()) {
        break;
      }
    }
    boolean routed = !targets.isEmpty();
    return Trial.Verdict.steered(routed ? null : cause.value(), List.copyOf(targets), lines, null);
  }

  private boolean triesNext(InConfig.Row row, CauseValue cause) {
    return switch (in.detectionPoint(cause).orElse(0)) {
      case 4 -> row.tryNextOn().contains(InConfig.Outcome.FAILURE);
      case 5 -> row.tryNextOn().contains(InConfig.Outcome.BUSY);
      case 6 -> row.tryNextOn().contains(InConfig.Outcome.NO_ANSWER);
      default -> false;
    };
  }

  private static String order(InConfig.Row row) {
    String outcomes =
        row.tryNextOn().stream()
            .sorted()
            .map(outcome -> outcome.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .collect(Collectors.joining(", "));
    return outcomes.isEmpty()
        ? "No second number is tried."
        : "The next number is tried on " + outcomes + ".";
  }

  private void explain(Plan plan, List<String> lines) {
    Explanation.of(plan, from, router).forEach(line -> lines.add("  " + line));
  }

  private static String called(Router router, IsupMessage iam) {
    return iam.get(CALLED_NUMBER).map(router.numbers()::text).orElse("");
  }
}
