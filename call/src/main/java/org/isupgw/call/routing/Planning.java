package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.NeighbourRules;
import org.isupgw.config.RouteConfig;
import org.isupgw.config.RouteConfig.Target;
import org.isupgw.config.RouteTable;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.mapping.trunk.NumberPlan;

/** The making of one plan. */
final class Planning {
  /** The numbers to which the rules for what comes in still apply. */
  enum Incoming {
    BOTH,
    CALLED,
    NEITHER
  }

  private final Router router;
  private final NumberPlan numbers;
  private final Instant now;
  private final String from;
  private final boolean lookedUp;
  private final Incoming rewrites;
  private final List<String> notes = new ArrayList<>();
  private final Rewriter rewriter;
  private Porting porting;
  private Optional<RouteConfig> route = Optional.empty();

  Planning(Router router, String from, boolean lookedUp, Incoming rewrites, Porting known) {
    this.router = router;
    numbers = router.numbers();
    now = router.now();
    rewriter = new Rewriter(numbers, false, notes::add);
    porting = known;
    this.from = from;
    this.lookedUp = lookedUp;
    this.rewrites = rewrites;
  }

  Plan plan(IsupMessage received, Precedence precedence) {
    precedence.emergencyNumber().ifPresent(number -> notes.add(number + " is an emergency number"));
    try {
      IsupMessage iam =
          admit(received, new EmergencyForms(router.emergency(), numbers, precedence));
      List<Step> steps = steps(choose(iam), iam);
      return new Plan(notes, porting, route, steps, Optional.empty());
    } catch (Unroutable e) {
      return new Plan(notes, porting, route, List.of(), Optional.of(e.refused()));
    }
  }

  /** The IAM as routes see it. */
  private IsupMessage admit(IsupMessage received, EmergencyForms forms) throws Unroutable {
    PartyNumber called = received.get(CALLED_NUMBER).orElse(null);
    if (called == null || called.digits().isEmpty()) {
      throw new Unroutable(CauseValue.INVALID_NUMBER_FORMAT, "the called number has no digits");
    }
    IsupMessage iam = received;
    Porting inNumber = Porting.of(called);
    if (inNumber.source() == Porting.Source.CALLER) {
      porting = inNumber;
      notes.add("the call comes with routing number " + porting.routingNumber());
      iam = iam.with(CALLED_NUMBER, porting.directoryNumber(called));
    }
    NeighbourRules own = router.rules(from);
    iam =
        switch (rewrites) {
          case BOTH ->
              router
                  .screener()
                  .presented(from, rewriter.both(own.in(), forms.forRules(own.in(), iam)));
          case CALLED -> rewriter.called(own.in(), forms.forRules(own.in(), iam));
          case NEITHER -> iam;
        };
    iam = forms.forRoutes(iam, form -> router.find(from, form, porting, now));
    // A short number belongs to no subscriber, whatever range of the table it seems to lie in.
    if (own.portabilityLookup()
        && forms.isEmpty()
        && !lookedUp
        && porting.source() == Porting.Source.NONE) {
      Porting.national(iam.get(CALLED_NUMBER).orElseThrow(), numbers).ifPresent(this::lookUp);
    }
    return iam;
  }

  private void lookUp(String national) {
    Optional<String> found =
        router.config().portability().flatMap(table -> table.routingNumber(national, now));
    porting = new Porting(Porting.Source.LOOKUP, found.orElse(""));
    notes.add(
        found
            .map(number -> "the portability table gives routing number " + number)
            .orElse("the number is not in the portability table"));
  }

  private RouteConfig choose(IsupMessage iam) throws Unroutable {
    String called = router.text(iam, CALLED_NUMBER);
    RouteTable.Hit hit = router.find(from, iam, porting, now).orElse(null);
    if (hit == null) {
      String reason = "no route from " + from + " matches " + called;
      throw new Unroutable(CauseValue.NO_ROUTE_TO_DESTINATION, reason);
    }
    RouteConfig chosen = hit.route();
    route = Optional.of(chosen);
    notes.add(chosen.describe() + " is the closest match, for " + hit.conditions());
    if (!chosen.destination().isEmpty()) {
      notes.add("the destination is " + chosen.destination());
    }
    if (chosen.bar().isPresent()) {
      throw new Unroutable(chosen.bar().get(), chosen.label() + " bars calls to " + called);
    }
    if (chosen.priority()) {
      notes.add(chosen.label() + " gives the call priority");
    }
    return chosen;
  }

  /** A target that cannot take the number is passed over, unless it is the last hope. */
  private List<Step> steps(RouteConfig chosen, IsupMessage routed) throws Unroutable {
    IsupMessage onward = rewriter.both(chosen.action().rewrite(), routed);
    if (!router.text(onward, CALLED_NUMBER).equals(router.text(routed, CALLED_NUMBER))) {
      porting = Porting.UNKNOWN;
    }
    List<Step> steps = new ArrayList<>();
    Unroutable last = null;
    if (chosen.action().order() == RouteConfig.Order.CHEAPEST) {
      notes.add("the targets are tried cheapest first");
    }
    String called = router.text(onward, CALLED_NUMBER);
    for (Target target : Pricing.targets(chosen, router.config().routing(), called)) {
      try {
        steps.add(
            new Step(
                target.name(),
                target.weight(),
                target.cost(),
                onward,
                addressed(onward, target.name()),
                chosen.action().rerouteOn()::contains,
                porting.parameters(numbers),
                Optional.empty()));
      } catch (Unroutable e) {
        notes.add(target.name() + " is passed over: " + e.getMessage());
        last = e;
      }
    }
    if (last != null && steps.isEmpty()) {
      throw last;
    }
    return steps;
  }

  private IsupMessage addressed(IsupMessage onward, String target) throws Unroutable {
    Optional<Profile> profile = router.profile(target);
    IsupMessage iam =
        new Rewriter(numbers, profile.isEmpty(), notes::add)
            .both(router.rules(target).out(), onward);
    PartyNumber number = iam.get(CALLED_NUMBER).orElseThrow();
    PartyNumber called =
        porting.address(number, profile.flatMap(p -> p.get(ServiceOptions.PORTED_FORM)), numbers);
    int digits = called.digits().length();
    if (profile.isPresent() && digits > profile.get().maxDigits()) {
      throw new Unroutable(
          CauseValue.INVALID_NUMBER_FORMAT,
          "the called number has %d digits, and %s takes %d"
              .formatted(digits, target, profile.get().maxDigits()));
    }
    return called.equals(number) ? iam : iam.with(CALLED_NUMBER, called);
  }
}
