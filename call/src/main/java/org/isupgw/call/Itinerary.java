package org.isupgw.call;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.isupgw.call.routing.Step;
import org.isupgw.call.trace.Trace;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.service.Detour;
import org.isupgw.isup.service.Onward;
import org.jspecify.annotations.Nullable;

/** The way that a call is trying, and those that are left. An answered call has no use for it. */
final class Itinerary {
  /** The cause of a way that has stayed silent. */
  static final CauseValue SILENCE = CauseValue.RECOVERY_ON_TIMER_EXPIRY;

  private final transient CallerOffer offer;
  private final transient Deque<Step> left;
  private transient @Nullable Step current;
  private transient int redirections;
  private transient Set<Detour> detours = Set.of();

  /** How many ways of the present route have been tried. */
  private transient int tried;

  Itinerary(List<Step> steps, CallerOffer offer) {
    this.offer = offer;
    left = new ArrayDeque<>(steps);
  }

  /** The incoming leg's, which every attempt starts from. */
  CallerOffer offer() {
    return offer;
  }

  Step upcoming() {
    return left.element();
  }

  /**
   * Puts the doubtful ways that come next behind all others, if one of those is ready. A way that
   * would not be left for its silence keeps its place.
   */
  void passOverDoubtful(Function<Step, Prospect> prospects, Consumer<String> passed) {
    for (int others = left.size() - 1; others > 0; others--) {
      Step step = upcoming();
      if (!step.rerouteOn().test(SILENCE)
          || !(prospects.apply(step) instanceof Prospect.Doubtful doubt)
          || left.stream().map(prospects).noneMatch(Prospect.READY::equals)) {
        return;
      }
      left.add(left.remove());
      passed.accept(doubt.why());
    }
  }

  /** The ways that would follow the silence of the present one. */
  Collection<Step> afterSilence() {
    return isWanted(SILENCE) ? left : List.of();
  }

  Step next() {
    tried++;
    current = left.remove();
    return current;
  }

  Step current() {
    return Objects.requireNonNull(current);
  }

  /** The caller has heard from this way, so no other is tried. */
  void settle() {
    left.clear();
  }

  /** Whether the next way is to be tried. */
  boolean goesOnAfter(CauseValue cause, Onward onward) {
    if (onward instanceof Onward.SecondWay && !left.isEmpty()) {
      take(Detour.DUAL_HOMING);
      return true;
    }
    return onward instanceof Onward.Unfit
        ? isWanted(CauseValue.NO_CIRCUIT_AVAILABLE)
        : isWanted(cause) && obstacle(cause, onward).isEmpty();
  }

  /** The ending, with what is about to follow from it where its cause does not say so. */
  Ending explain(Ending ending, Onward onward, Trace ladder) {
    if (onward instanceof Onward.Ported ported) {
      return told(ending, ladder, "query on release", "ported to " + ported.marked());
    } else if (onward instanceof Onward.SecondWay && !left.isEmpty()) {
      return told(ending, ladder, "dual homing", "the second way is " + upcoming().target());
    }
    return obstacle(ending.cause().value(), onward)
        .map(why -> told(ending, ladder, "not rerouted", why))
        .orElse(ending);
  }

  private static Ending told(Ending ending, Trace ladder, String what, String why) {
    ladder.note(what, why);
    return ending.because("; " + what + ": " + why);
  }

  /** Why the next way is not tried, although the route has one for that cause. */
  private Optional<String> obstacle(CauseValue cause, Onward onward) {
    if (onward instanceof Onward.Nowhere stop && isWanted(cause)) {
      return Optional.of(stop.why());
    }
    return onward instanceof Onward.NotFromFirstWay stop && tried == 1 && isWanted(cause)
        ? Optional.of(stop.why())
        : Optional.empty();
  }

  boolean took(Detour detour) {
    return detours.contains(detour);
  }

  /** The present way, and those that are left. */
  List<Step> ahead() {
    return Stream.concat(Stream.of(current()), left.stream()).toList();
  }

  /**
   * These ways, of a ported number, replace all that were left.
   *
   * @param newRoute false if they are those {@link #ahead}
   */
  void port(List<Step> steps, boolean newRoute) {
    take(Detour.QUERY);
    replace(steps, newRoute ? 0 : tried - 1);
  }

  int redirections() {
    return redirections;
  }

  /** These ways replace all that were left. The way to another callee is a section of its own. */
  void redirect(List<Step> steps, boolean diverts) {
    redirections++;
    detours = diverts ? Set.of(Detour.DIVERSION) : detours;
    replace(steps, 0);
  }

  private void replace(List<Step> steps, int before) {
    tried = before;
    left.clear();
    left.addAll(steps);
  }

  private boolean isWanted(CauseValue cause) {
    return !left.isEmpty() && current().rerouteOn().test(cause);
  }

  private void take(Detour detour) {
    Set<Detour> more = EnumSet.of(detour);
    more.addAll(detours);
    detours = more;
  }
}
