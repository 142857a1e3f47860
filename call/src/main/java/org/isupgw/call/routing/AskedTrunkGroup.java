package org.isupgw.call.routing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.Interconnect;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.TrunkGroupName;

/**
 * The trunk group that a peer's Request-URI asks for (RFC 4904 6.2). It only chooses among the
 * targets of the call's route, so a peer gets by it nowhere that it could not get without.
 *
 * @param ours whether its trunk-context is one that we are responsible for
 */
public record AskedTrunkGroup(TrunkGroupName name, boolean ours) {
  /** Empty if the URI names none, or the peer is not set up for that. */
  public static Optional<AskedTrunkGroup> in(String requestUri, Interconnect peer) {
    if (peer.tgrp().isEmpty()) {
      return Optional.empty();
    }
    Interconnect.Tgrp tgrp = peer.tgrp().get();
    SipUri uri = SipUri.parse(requestUri);
    return TrunkGroupName.in(uri)
        .map(
            name ->
                new AskedTrunkGroup(
                    name,
                    name.isIn(tgrp.context())
                        || (!tgrp.contextIsGiven() && name.isIn(uri.host()))));
  }

  /** The plan with that trunk group alone. An emergency call only tries it first. */
  public Plan narrow(Plan plan, Router router, Precedence precedence) {
    if (plan.refused().isPresent()) {
      return plan;
    }
    String label = printable(name.label());
    if (!ours) {
      String context = printable(name.context());
      String note = "tgrp %s is disregarded, as trunk-context %s is not ours";
      return noted(plan, note.formatted(label, context), plan.steps(), Optional.empty());
    }
    Optional<String> group = trunkGroup(router);
    List<Step> named =
        plan.steps().stream().filter(step -> group.equals(Optional.of(step.target()))).toList();
    if (precedence.isEmergency()) {
      List<Step> steps =
          Stream.concat(
                  named.stream().map(Step::withoutLot),
                  plan.steps().stream().filter(step -> !named.contains(step)))
              .toList();
      String note = "tgrp " + label + " takes no target from an emergency call";
      return noted(plan, note, steps, Optional.empty());
    } else if (!named.isEmpty()) {
      return noted(
          plan, "tgrp chooses trunk group " + group.orElseThrow(), named, Optional.empty());
    }
    String reason =
        group.isEmpty()
            ? "tgrp " + label + " is no trunk group of ours"
            : "tgrp " + label + " is no target of " + plan.route().orElseThrow().label();
    Plan.Refused refused = new Plan.Refused(CauseValue.NO_ROUTE_TO_DESTINATION, reason);
    return noted(plan, "the Request-URI asks for a trunk group", List.of(), Optional.of(refused));
  }

  /** Letter case counts only between two names that differ in nothing else. */
  private Optional<String> trunkGroup(Router router) {
    return router.isTrunkGroup(name.label())
        ? Optional.of(name.label())
        : router.config().trunkGroups().stream()
            .map(group -> group.name())
            .filter(name.label()::equalsIgnoreCase)
            .findFirst();
  }

  private static Plan noted(
      Plan plan, String note, List<Step> steps, Optional<Plan.Refused> refused) {
    List<String> notes = new ArrayList<>(plan.notes());
    notes.add(note);
    return new Plan(notes, plan.porting(), plan.route(), steps, refused);
  }

  private static String printable(String text) {
    return text.substring(0, Math.min(text.length(), 64)).replaceAll("\\p{Cc}", "?");
  }
}
