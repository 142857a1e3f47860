package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.Mapped;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.SipStatus;

/** A plan in words. */
public final class Explanation {
  private Explanation() {}

  /** The lines that say what becomes of a call from that source, and why. */
  public static List<String> of(Plan plan, String from, Router router) {
    List<String> lines = new ArrayList<>();
    plan.notes().forEach(note -> lines.add("  " + note));
    if (plan.refused().isPresent()) {
      lines.add(refusal(plan.refused().get(), from, router));
      return lines;
    }
    lines.add("Routed to:");
    plan.steps().forEach(step -> lines.add("  " + step(step, plan.isByCost(), router)));
    if (plan.steps().size() > 1) {
      String causes =
          plan.route().orElseThrow().action().rerouteOn().stream()
              .map(CauseValue::value)
              .sorted()
              .map(String::valueOf)
              .collect(Collectors.joining(", "));
      lines.add(
          causes.isEmpty()
              ? "No second target is tried."
              : "The next is tried after cause " + causes + ".");
    }
    return lines;
  }

  private static String refusal(Plan.Refused refused, String from, Router router) {
    CauseValue cause = refused.cause();
    String line = "Refused with cause " + cause.value() + " (" + cause.text() + ")";
    if (router.isPeer(from)) {
      Mapped<SipStatus> status =
          ReleaseMapping.status(Cause.of(cause, Location.TRANSIT), router.causeTables(from, null));
      line += " and status " + status.value() + " (" + status.rule() + ")";
    }
    return line + ": " + refused.reason();
  }

  private static String step(Step step, boolean byCost, Router router) {
    boolean sip = router.isPeer(step.target());
    Function<PartyNumber, String> form =
        number ->
            sip ? router.numbers().text(number) : number.digits() + " (" + number.nature() + ")";
    return (sip ? "peer " : "trunk group ")
        + step.target()
        + step.cost()
            .map(cost -> ", cost " + cost.toPlainString())
            .orElse(byCost ? ", no cost known" : "")
        + (step.weight() > 0 ? ", by lot with weight " + step.weight() : "")
        + ": called "
        + step.iam().get(CALLED_NUMBER).map(form).orElseThrow()
        + (sip ? step.parameters() : "")
        + step.iam().get(CALLING_NUMBER).map(form).map(text -> ", calling " + text).orElse("");
  }
}
