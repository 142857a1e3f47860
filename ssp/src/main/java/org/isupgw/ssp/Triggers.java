package org.isupgw.ssp;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.util.Optional;
import java.util.function.Function;
import org.isupgw.call.Control;
import org.isupgw.call.Steering;
import org.isupgw.call.routing.Router;
import org.isupgw.config.InConfig;
import org.isupgw.isup.IsupMessage;

/** Finds the IN calls, by their called number as routes see it. */
record Triggers(Ssp ssp, InConfig config) implements Control.Triggers {
  @Override
  public Optional<Function<Steering, Control>> match(Router router, String from, IsupMessage iam) {
    return router
        .admitted(from, iam)
        .flatMap(
            admitted ->
                config
                    .trigger(from, called(router, admitted))
                    .map(trigger -> steering -> ssp.control(trigger, steering, admitted)));
  }

  @Override
  public boolean isStarting() {
    return ssp.isStarting();
  }

  @Override
  public boolean claims(Router router, String from, IsupMessage iam) {
    return called(router, from, iam).flatMap(called -> config.trigger(from, called)).isPresent();
  }

  @Override
  public boolean mayClaimLater(Router router, String from, IsupMessage iam) {
    return called(router, from, iam)
        .filter(called -> config.mayTriggerLater(from, called))
        .isPresent();
  }

  @Override
  public boolean takesParts(Router router, String from, IsupMessage iam) {
    String called = called(router, from, iam).orElse("");
    int digits = called.length() - (called.startsWith("+") ? 1 : 0);
    return config
        .trigger(from, called)
        .filter(trigger -> digits >= trigger.digits().orElse(Integer.MAX_VALUE))
        .isPresent();
  }

  private static Optional<String> called(Router router, String from, IsupMessage iam) {
    return router.admitted(from, iam).map(admitted -> called(router, admitted));
  }

  private static String called(Router router, IsupMessage iam) {
    return iam.get(CALLED_NUMBER).map(router.numbers()::text).orElse("");
  }
}
