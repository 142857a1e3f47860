package org.isupgw.call;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.call.routing.Plan;
import org.isupgw.call.routing.Precedence;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Step;
import org.isupgw.config.Preconditions;
import org.isupgw.config.SipConfig;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.profile.Side;
import org.isupgw.mapping.service.CallingCategory;
import org.isupgw.runtime.Saved;
import org.jspecify.annotations.Nullable;

/**
 * The precedence and the plan of one call. Overlap dialling and the service procedures ask where
 * the call will go before it does, so the plan is kept until its numbers or the routes change.
 */
final class Routing {
  /** All that a plan depends on, but for the routes. The called number is without ST. */
  private record Question(
      Optional<PartyNumber> called,
      Optional<PartyNumber> calling,
      Category category,
      Optional<Medium> bearer,
      boolean lookedUp) {}

  /** The router is null once the call has no more use for it. */
  private record Answer(@Nullable Router router, Question question, Plan plan) {}

  private final transient Calls calls;
  @Saved private Precedence precedence = Precedence.ORDINARY;
  private transient @Nullable Answer kept;

  Routing(Calls calls) {
    this.calls = calls;
  }

  Precedence precedence() {
    return precedence;
  }

  Optional<PartyNumber> called() {
    return Optional.ofNullable(kept).flatMap(answer -> answer.question().called());
  }

  void dropRouter() {
    if (kept != null) {
      kept = new Answer(null, kept.question(), kept.plan());
    }
  }

  /** Takes the verdict on what was dialled. An emergency call stays one. */
  void dialled(Precedence verdict) {
    if (!precedence.isEmergency()) {
      precedence = new Precedence(verdict.emergencyNumber(), precedence.granted());
    }
  }

  void restore(Precedence saved) {
    precedence = saved;
  }

  /** The plan that the call is to follow. */
  Plan follow(Router router, Leg.Incoming from, IsupMessage iam) {
    return narrowed(
        adopt(plan(router, from.name(), iam, from.isLookedUp()).carrying(iam)), router, from);
  }

  /** The plan for the number that was dialled, with the trunk group that the caller asks for. */
  Plan narrowed(Plan plan, Router router, Leg.Incoming from) {
    return from.askedTrunkGroup().map(one -> one.narrow(plan, router, precedence)).orElse(plan);
  }

  /** The same for a number that service logic has chosen. */
  Plan followAnew(Router router, String from, IsupMessage iam, boolean lookedUp) {
    calls.countPlan();
    return adopt(router.planAdmitted(from, iam, lookedUp));
  }

  /** It is an intermediate one only if the call goes on as ISUP whichever target takes it. */
  Role role(String from, Side side, IsupMessage iam) {
    List<String> targets = targets(from, iam);
    List<Side> beyond = sides(targets).toList();
    boolean claimed = isClaimed(from, iam);
    if (beyond.size() == targets.size()) {
      return calls.router().marked(Role.of(side, true, beyond, claimed), from, targets);
    }
    return beyond.isEmpty() || claimed ? Role.of(side, true, List.of(), claimed) : Role.UNDECIDED;
  }

  /** The role at the first target that carries ISUP. A number that is not whole may go to any. */
  Role roleAtBest(String from, Side side, IsupMessage iam, boolean mayGrow) {
    List<String> planned = targets(from, iam);
    List<String> targets = planned.isEmpty() && mayGrow ? calls.router().allTargets(from) : planned;
    return Role.of(side, true, sides(targets).limit(1).toList(), isClaimed(from, iam));
  }

  private Stream<Side> sides(List<String> targets) {
    return targets.stream()
        .map(calls.targets()::get)
        .flatMap(target -> target == null ? Stream.empty() : target.side().get().stream());
  }

  private boolean isClaimed(String from, IsupMessage iam) {
    Control.Triggers triggers = calls.triggers();
    return triggers != null && triggers.claims(calls.router(), from, iam);
  }

  /** Whether the call can go on with part of its number (RFC 3578). */
  boolean takesParts(String from, IsupMessage iam) {
    Router router = calls.router();
    Control.Triggers triggers = calls.triggers();
    // Only the whole number tells whether this is an emergency call, which nothing is to refuse.
    if (!calls.isAccepting()
        || iam.get(CALLED_NUMBER).filter(router.emergency()::mayInclude).isPresent()
        || router.screener().needsMoreDigits(from, iam)
        || (triggers != null && triggers.mayClaimLater(router, from, iam))) {
      return false;
    } else if (triggers != null && triggers.claims(router, from, iam)) {
      return triggers.takesParts(router, from, iam);
    }
    List<String> ways = calls.overlapping().isEmpty() ? List.of() : targets(from, iam);
    return !ways.isEmpty() && calls.overlapping().containsAll(ways);
  }

  /**
   * Whether the first target is a peer with preconditions. An emergency call is not asked about,
   * since its plan depends on a precedence that it has yet to be given.
   */
  boolean beginsWithPreconditions(String from, IsupMessage iam) {
    Router router = calls.router();
    List<String> able =
        router.config().sip().peers().stream()
            .filter(peer -> peer.preconditions() != Preconditions.OFF)
            .map(SipConfig.Peer::name)
            .toList();
    return !able.isEmpty()
        && iam.get(CALLED_NUMBER).filter(router.emergency()::mayInclude).isEmpty()
        && mayDialOn(from, iam)
        && targets(from, iam).stream().limit(1).anyMatch(able::contains);
  }

  /** Whether further digits lead the call past no bar and no trigger. */
  boolean mayDialOn(String from, IsupMessage iam) {
    Router router = calls.router();
    Control.Triggers triggers = calls.triggers();
    return !precedence.isEmergency()
        && router.knows(from)
        && !router.screener().needsMoreDigits(from, iam)
        && (triggers == null
            || !(triggers.claims(router, from, iam) || triggers.mayClaimLater(router, from, iam)));
  }

  /** Where the call would be tried. Service logic may send one to any target of its side. */
  private List<String> targets(String from, IsupMessage iam) {
    Router router = calls.router();
    Control.Triggers triggers = calls.triggers();
    return triggers != null && triggers.claims(router, from, iam)
        ? router.allTargets(from)
        : plan(router, from, iam, false).steps().stream().map(Step::target).toList();
  }

  Plan adopt(Plan plan) {
    precedence = precedence.after(plan);
    return plan;
  }

  private Plan plan(Router router, String from, IsupMessage iam, boolean lookedUp) {
    Question question =
        new Question(
            iam.get(CALLED_NUMBER).map(called -> called.withSignals(called.digits())),
            iam.get(CALLING_NUMBER),
            CallingCategory.of(iam),
            iam.get(TRANSMISSION_MEDIUM),
            lookedUp);
    if (kept == null || !router.equals(kept.router()) || !kept.question().equals(question)) {
      calls.countPlan();
      kept = new Answer(router, question, router.plan(from, iam, lookedUp, precedence));
    }
    return kept.plan();
  }
}
