package org.isupgw.call;

import java.util.Optional;
import java.util.function.Function;
import org.isupgw.call.routing.Plan;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Screener;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;

/** Screens a new call, and then hands it to service logic or to its route. */
record Dispatch(Call call, Calls calls, Recorder recorder, Routing routing) {
  void take(Leg.Incoming from, IsupMessage received) {
    recorder.numbers(received);
    Optional<Ending> refusal = calls.refusal(call.precedence());
    if (refusal.isPresent()) {
      call.abort(refusal.get());
      return;
    }
    Router router = call.callees().routes.adopt(from);
    Screener.Verdict screened = call.callees().screen().atSetUp(router, from, received);
    if (screened.bar().isPresent()) {
      refuse(screened.bar().get().cause(), screened.bar().get().reason());
      return;
    }
    Control.Triggers triggers = calls.triggers();
    Optional<Function<Steering, Control>> logic =
        triggers == null ? Optional.empty() : triggers.match(router, from.name(), screened.iam());
    if (triggers == null || logic.isEmpty()) {
      route(routing.follow(router, from, screened.iam()));
    } else if (awaitsLinks(from, received, triggers)) {
      call.checkpoint();
    } else {
      call.steerBy(logic.get());
    }
  }

  /** The links that have brought a caller from ISUP are up. */
  private boolean awaitsLinks(Leg from, IsupMessage received, Control.Triggers triggers) {
    return from.kind() == Leg.Kind.SIP
        && calls.startup().holds(triggers::isStarting, () -> call.setUp(received));
  }

  private void route(Plan plan) {
    recorder.planned(plan);
    plan.refused()
        .ifPresentOrElse(why -> refuse(why.cause(), why.reason()), () -> call.routeBy(plan));
  }

  private void refuse(CauseValue cause, String reason) {
    call.abort(Ending.ours(cause, reason));
  }
}
