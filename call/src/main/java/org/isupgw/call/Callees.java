package org.isupgw.call;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.isupgw.call.CalleeState.Announcing;
import org.isupgw.call.CalleeState.Calling;
import org.isupgw.call.CalleeState.Connected;
import org.isupgw.call.CalleeState.Event;
import org.isupgw.call.CalleeState.Held;
import org.isupgw.call.CalleeState.None;
import org.isupgw.call.CalleeState.Preparing;
import org.isupgw.call.routing.Plan;
import org.isupgw.call.routing.PortedWays;
import org.isupgw.call.routing.Redirection;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Screener;
import org.isupgw.call.routing.Step;
import org.isupgw.config.RouteConfig;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.service.Detour;
import org.isupgw.isup.service.Onward;
import org.isupgw.mapping.CauseTable;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** The outgoing side of a call: its routes, and the legs that try them one after another. */
final class Callees {
  private final transient Call call;
  private final transient Calls calls;
  private final transient Recorder recorder;
  private final transient Routing routing;
  private final transient Sequel sequel = new Sequel();
  final transient RoutesInForce routes;

  /** That of the latest leg, also after it: its cause tables count for the call's end. */
  private transient @Nullable Itinerary itinerary;

  private transient Optional<RouteConfig> route = Optional.empty();
  private transient @Nullable Leg dropped;
  @Saved private CalleeState state = new None();

  Callees(Call call, Calls calls, Recorder recorder, Routing routing) {
    this.routing = routing;
    this.call = call;
    this.calls = calls;
    this.recorder = recorder;
    routes = new RoutesInForce(calls);
  }

  Leg.@Nullable Outgoing current() {
    return state.leg();
  }

  /** The leg that the record's columns describe. */
  @Nullable Leg last() {
    Leg current = current();
    return current != null ? current : dropped;
  }

  boolean isConnected() {
    return state instanceof Connected;
  }

  void adopt(Leg.Outgoing leg) {
    sequel.close();
    enter(Event.ADOPT, new Connected(leg));
  }

  /** Has the legs of an adopted call find their role, and again once it has its service logic. */
  void introduce() {
    Leg in = call.incoming();
    Leg out = current();
    if (in != null && out != null) {
      in.face(out);
      out.face(in);
    }
  }

  Router router() {
    return routes.router();
  }

  /** Takes the present router for a connected call, if that has the same cause tables for it. */
  void dropFormerRouter() {
    Leg.Incoming in = call.incoming();
    if (in != null && state instanceof Connected connected) {
      String callee = itinerary != null ? itinerary.current().target() : connected.leg().name();
      routes.adoptIfAlike(in, callee, connected.leg().name());
    }
  }

  Screen screen() {
    return new Screen(calls, recorder, routing);
  }

  /** A message of the caller's side, as it may go on. */
  IsupMessage vetted(Leg from, IsupMessage message) {
    return router().screener().vetted(from.name(), message);
  }

  /** The plan for a number that service logic has chosen. */
  Plan planAnew(Leg.Incoming from, IsupMessage iam, boolean asDialled) {
    boolean lookedUp = asDialled && from.isLookedUp();
    itinerary = null;
    Screener screener = routes.adopt(from).screener();
    Plan found =
        screen()
            .again(() -> screener.screenNewNumber(from.routesOf(), iam))
            .map(Screener.Bar::plan)
            .orElseGet(() -> routing.followAnew(router(), from.routesOf(), iam, lookedUp));
    Plan plan = asDialled ? routing.narrowed(found, router(), from) : found;
    recorder.planned(plan);
    return plan;
  }

  /** Tries the ways of a plan, once the incoming leg has its offer ready. */
  void follow(Plan plan, boolean soundOnly) {
    route = plan.route();
    prepare(new Itinerary(plan.draw(calls.random()), new CallerOffer(soundOnly)));
  }

  private void prepare(Itinerary ways) {
    enter(Event.ROUTE, new Preparing(ways));
    Objects.requireNonNull(call.incoming()).prepare(routes.codecsOf(ways.upcoming()));
  }

  /** False if no plan has been waiting for that offer. */
  boolean prepared(@Nullable Media offer) {
    if (!(state instanceof Preparing waiting)) {
      return false;
    }
    enter(Event.PREPARED, new None());
    waiting.ways().offer().take(offer, routes.codecsOf(waiting.ways().upcoming()));
    attempt(waiting.ways());
    return true;
  }

  String requestUri(String usual) {
    return Objects.requireNonNull(itinerary).current().requestUri(usual);
  }

  boolean isAtContact() {
    return Objects.requireNonNull(itinerary).current().contact().isPresent();
  }

  List<CauseTable> causeTables(Leg sip) {
    Leg.Incoming in = call.incoming();
    String target = itinerary != null ? itinerary.current().target() : adoptedTarget();
    String opposite = in != null && in != sip ? in.routesOf() : target;
    return router().causeTables(sip.name(), opposite);
  }

  /** Makes a leg for the next of these ways, once its target has started. */
  private void attempt(Itinerary ways) {
    otherWays().passOverDoubtful(ways);
    Held held = new Held(ways);
    BooleanSupplier starting = routes.target(ways.upcoming()).starting();
    if (call.incoming() != null && !ways.offer().isFor(routes.codecsOf(ways.upcoming()))) {
      prepare(ways);
    } else if (call.incoming() != null && calls.startup().holds(starting, () -> started(held))) {
      call.checkpoint();
      enter(Event.HOLD, held);
    } else {
      makeLeg(ways);
    }
  }

  private void started(Held held) {
    if (held.equals(state)) {
      call.changing();
      enter(Event.STARTED, new None());
      makeLeg(held.ways());
    }
  }

  OtherWays otherWays() {
    return new OtherWays(call, recorder, itinerary, routes::target);
  }

  private void makeLeg(Itinerary ways) {
    Leg.Incoming in = call.incoming();
    if (in == null) {
      return;
    }
    itinerary = ways;
    Step step = ways.next();
    IsupMessage iam = call.isSteered() ? step.iam() : call.dialling().extend(step.iam());
    recorder.attempting(iam);
    Leg.Outgoing leg = routes.target(step).legs().apply(call);
    in.face(leg);
    leg.face(in);
    call.lateFacts().discard();
    // What an earlier leg had for the caller to hear has gone with it.
    in.media().preview(null, false, null);
    Optional<IsupMessage> onward =
        call.isSteered()
            ? in.onward(Steering.withoutIds(iam), leg).map(any -> iam)
            : in.onward(iam, leg);
    if (onward.isPresent()) {
      call.checkpoint();
      enter(Event.ATTEMPT, new Calling(leg));
      recorder.attemptBegun(leg, iam);
      Optional<Ending> objection =
          call.isSteered() ? Steering.objection(iam, leg) : Optional.empty();
      objection.ifPresentOrElse(
          why -> call.end(leg, why),
          () -> leg.start(call.precedence().mark(onward.get()), ways.offer().stream()));
      if (leg == current()) {
        sequel.replay(leg::send);
      }
    }
  }

  /** Passes a message of the caller's side on, or keeps it for the legs to come. */
  void send(IsupMessage message) {
    Leg.Outgoing leg = current();
    sequel.add(message);
    if (leg != null) {
      leg.send(message);
    }
  }

  /** Gives the present leg the number as it is now. */
  void redial() {
    Leg.Outgoing current = current();
    if (current != null && itinerary != null) {
      IsupMessage iam = call.dialling().extend(itinerary.current().iam());
      recorder.attempting(iam);
      current.redial(call.precedence().mark(iam));
    }
  }

  /** Follows a message of the present leg. */
  void heard(Leg from, IsupMessage message) {
    // The caller has had no progress from a request for its number.
    if (itinerary != null && message.type() != MessageType.IDR) {
      itinerary.settle();
    }
    sequel.close();
    recorder.heard(message);
    if (CallProgress.isAnswer(message) && !(state instanceof Connected)) {
      enter(Event.ANSWER, new Connected(Objects.requireNonNull(current())));
    } else if (state instanceof Calling calling && Announcement.isBegunBy(message)) {
      boolean timed =
          call.isSteered()
              || from.side().isEmpty()
              || Optional.ofNullable(call.incoming()).flatMap(Leg::side).isEmpty();
      Announcement begun =
          new Announcement(from, message, timed, calls.scheduler(), call::calleeEnded);
      enter(Event.ANNOUNCEMENT, new Announcing(calling.leg(), begun));
    }
  }

  /** The present leg has ended. The call hears of it if no other way is left to try. */
  void ended(Leg leg, Ending given) {
    Itinerary ways = itinerary;
    Onward onward = leg.onward();
    Ending ending = ways == null ? given : ways.explain(given, onward, call.trace());
    if (ways != null && onward instanceof Onward.Ported ported) {
      routeAnew(leg, ending, ways, ported);
    } else if (ways != null && ways.goesOnAfter(ending.cause().value(), onward)) {
      tryNext(leg, ending, ways);
    } else if (state instanceof Announcing told) {
      if (told.announcement().isRelayed()) {
        recorder.announced(told.announcement().cause());
      }
      call.calleeEnded(told.announcement().explain(ending).beyondItsCircuit());
    } else {
      boolean diverted = ways != null && ways.redirections() > 0 && leg.kind() == Leg.Kind.ISUP;
      call.calleeEnded((diverted ? ending.beyondItsDiversion() : ending).beyondItsCircuit());
    }
  }

  boolean took(Detour detour) {
    return itinerary != null && itinerary.took(detour);
  }

  private void tryNext(Leg failed, Ending ending, Itinerary ways) {
    giveUp(failed, ending);
    recorder.failedAttempt(failed, ending);
    otherWays().noteFailure(failed, ending);
    attempt(ways);
  }

  private void routeAnew(Leg failed, Ending ending, Itinerary ways, Onward.Ported ported) {
    String from = Objects.requireNonNull(call.incoming()).routesOf();
    Optional<Plan> own = PortedWays.byOwnRoute(router(), from, ways.current().routed(), ported);
    Plan plan = own.orElseGet(() -> PortedWays.alongFormer(router(), route, ways.ahead(), ported));
    recorder.planned(routing.adopt(plan));
    if (plan.refused().isPresent()) {
      recorder.failedAttempt(failed, ending);
      call.calleeEnded(Ending.ours(plan.refused().get().cause(), plan.refused().get().reason()));
    } else {
      ways.port(own.isPresent() ? plan.draw(calls.random()) : plan.steps(), own.isPresent());
      tryNext(failed, ending, ways);
    }
  }

  /** As {@link Call#redirect}. */
  void redirect(Leg from, SipHeaders headers, SipTrunk trunk, Ending ending, Runnable forwarding) {
    Itinerary ways = itinerary;
    Leg.Incoming in = call.incoming();
    if (from != current() || in == null || ways == null) {
      return;
    }
    Redirection redirection =
        Redirection.of(
            router(),
            in.routesOf(),
            ways.current(),
            headers,
            trunk,
            ways.redirections(),
            iam ->
                screen()
                    .again(
                        () ->
                            router().screener().screenRedirection(in.routesOf(), from.name(), iam)),
            calls.random());
    if (redirection.steps().isEmpty()) {
      String obstacle = redirection.obstacle().orElse("it has no Contact");
      ended(from, ending.because(", which is not followed: " + obstacle));
      return;
    }
    if (redirection.forwards()) {
      forwarding.run();
    }
    if (from == current()) {
      ways.redirect(redirection.steps(), redirection.forwards());
      giveUp(from, ending);
      recorder.redirected(ways.redirections(), ending, redirection.steps().get(0));
      attempt(ways);
    }
  }

  /** Gives up the present leg or the plan for one, and says whether there was a leg. */
  boolean drop(Ending ending) {
    Leg.Outgoing leg = current();
    if (leg == null) {
      close();
      return false;
    }
    dropped = leg;
    giveUp(leg, ending);
    return true;
  }

  /** Hears no more of the present leg, whose release is the call's to see to. */
  void close() {
    if (!(state instanceof None)) {
      enter(Event.DROP, new None());
    }
  }

  private @Nullable String adoptedTarget() {
    return state instanceof Connected connected ? connected.leg().name() : null;
  }

  private void giveUp(Leg attempt, Ending ending) {
    close();
    attempt.release(ending);
    recorder.gaveUp(attempt, ending);
  }

  private void enter(Event event, CalleeState next) {
    CalleeState.TABLE.next(state.getClass(), event, next.getClass());
    if (state instanceof Announcing over) {
      over.announcement().stop();
    }
    state = next;
  }
}
