package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isupgw.config.Rewriting;
import org.isupgw.config.RouteTable;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.trunk.NumberPlan;

/**
 * 112 and +49112 are one number. This gives a call to it the form that the operator has written,
 * and leaves every other call alone.
 */
final class EmergencyForms {
  private final EmergencyNumbers emergency;
  private final NumberPlan numbers;

  /** The short one first. */
  private final List<PartyNumber> forms;

  EmergencyForms(EmergencyNumbers emergency, NumberPlan numbers, Precedence dialled) {
    this.emergency = emergency;
    this.numbers = numbers;
    forms = dialled.emergencyNumber().map(emergency::forms).orElse(List.of());
  }

  boolean isEmpty() {
    return forms.isEmpty();
  }

  /** In the form that a rule has as its whole prefix, if one has. */
  IsupMessage forRules(Rewriting rules, IsupMessage iam) {
    return isEmpty()
        ? iam
        : all(iam).filter(form -> rules.called().containsKey(text(form))).findFirst().orElse(iam);
  }

  /**
   * In the form that a route has as its whole prefix. Failing that, a route for 11 is closer than
   * one for the whole country, and any route is better than none.
   */
  IsupMessage forRoutes(IsupMessage iam, Function<IsupMessage, Optional<RouteTable.Hit>> routes) {
    if (isEmpty()) {
      return iam;
    }
    Optional<IsupMessage> named =
        all(iam)
            .filter(
                f -> routes.apply(f).filter(h -> h.match().prefix().equals(text(f))).isPresent())
            .findFirst();
    if (named.isPresent()) {
      return named.get();
    }
    Function<IsupMessage, Optional<RouteTable.Hit>> open =
        routes.andThen(found -> found.filter(hit -> hit.route().bar().isEmpty()));
    IsupMessage bare = as(forms.get(0), iam);
    boolean isForm = emergency.shortNumber(iam.get(CALLED_NUMBER).orElseThrow()).isPresent();
    if (isForm && open.apply(bare).filter(hit -> !hit.match().prefix().isEmpty()).isPresent()) {
      return bare;
    }
    return all(iam).filter(form -> routes.apply(form).isPresent()).findFirst().orElse(iam);
  }

  /** As it is, and then in each form. */
  private Stream<IsupMessage> all(IsupMessage iam) {
    return Stream.concat(Stream.of(iam), forms.stream().map(form -> as(form, iam)));
  }

  private IsupMessage as(PartyNumber form, IsupMessage iam) {
    PartyNumber old = iam.get(CALLED_NUMBER).orElseThrow();
    if (numbers.text(old).equals(numbers.text(form))) {
      return iam;
    }
    PartyNumber next = old.withNature(form.nature()).withSignals(form.signals());
    return iam.with(CALLED_NUMBER, old.endsWithSt() ? next.withSt() : next);
  }

  private String text(IsupMessage iam) {
    return numbers.text(iam.get(CALLED_NUMBER).orElseThrow());
  }
}
