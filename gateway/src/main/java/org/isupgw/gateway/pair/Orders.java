package org.isupgw.gateway.pair;

import java.time.Duration;
import java.util.Optional;

/** What the operator has asked of a member. An order that is not carried out in time lapses. */
final class Orders {
  private static final Duration LAPSE = Duration.ofSeconds(15);

  /** Which order it is. */
  enum Kind {
    SWITCH_OVER,
    FORCE
  }

  /**
   * An order.
   *
   * @param epoch the one in which it was given
   * @param seen the other member's last report then
   */
  record Order(Kind kind, long epoch, Optional<Report> seen, long nanos) {}

  private volatile Optional<Order> last = Optional.empty();

  void give(Kind kind, long epoch, Optional<Report> seen) {
    last = Optional.of(new Order(kind, epoch, seen, System.nanoTime()));
  }

  /** The role has changed, so an order is carried out or out of date. */
  void clear() {
    last = Optional.empty();
  }

  Optional<Order> standing(Kind kind) {
    return last.filter(
        order -> order.kind() == kind && Waits.since(order.nanos()).compareTo(LAPSE) < 0);
  }
}
