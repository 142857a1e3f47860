package org.isupgw.call;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.isupgw.call.routing.Step;
import org.isupgw.isup.CauseValue;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** The way that a call is trying, and those that are left. An answered call has no use for it. */
final class Itinerary {
  private final transient @Nullable Media offer;
  private final transient Deque<Step> left;
  private transient @Nullable Step current;
  private transient int redirections;

  Itinerary(List<Step> steps, @Nullable Media offer) {
    this.offer = offer;
    left = new ArrayDeque<>(steps);
  }

  /** The incoming leg's, which every attempt starts from. */
  @Nullable Media offer() {
    return offer;
  }

  Step upcoming() {
    return left.element();
  }

  Step next() {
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

  boolean goesOnAfter(CauseValue cause) {
    return !left.isEmpty() && current().rerouteOn().test(cause);
  }

  int redirections() {
    return redirections;
  }

  /** These ways replace all that were left. */
  void redirect(List<Step> steps) {
    redirections++;
    left.clear();
    left.addAll(steps);
  }
}
