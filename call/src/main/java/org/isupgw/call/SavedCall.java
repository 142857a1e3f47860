package org.isupgw.call;

import java.util.Optional;
import org.isupgw.call.routing.Precedence;
import org.isupgw.isup.tariff.Meter;

/**
 * A call as plain data: records, enums, texts and messages, with no callback and no live object. A
 * timer is its deadline. The journal keeps it beside the call's record, which says the rest.
 *
 * @param incoming empty if a reset of its circuit is all that the leg needs
 * @param standing present if both parties have answered, so that the call can go on
 */
public record SavedCall(
    Optional<Leg> incoming, Optional<Leg> outgoing, Optional<Standing> standing) {
  /** One side. Each kind of leg has a record of its own. */
  public interface Leg {
    /** Whether it can be adopted, and not only ended. */
    default boolean isAnswered() {
      return true;
    }
  }

  /**
   * What joins the legs of an answered call.
   *
   * @param control present if service logic stands between them
   * @param meter present if the call is charged
   */
  public record Standing(
      Precedence precedence, Optional<SavedControl> control, Optional<Meter.State> meter) {}

  /** Empty if the next process would have nothing to do for the call but to reset its circuits. */
  static Optional<SavedCall> of(Call call) {
    Optional<Leg> in = Optional.ofNullable(call.incoming()).flatMap(leg -> leg.saved());
    Optional<Leg> out = Optional.ofNullable(call.callees().current()).flatMap(leg -> leg.saved());
    boolean answered =
        in.filter(Leg::isAnswered).isPresent() && out.filter(Leg::isAnswered).isPresent();
    Optional<Standing> standing = answered ? standingOf(call) : Optional.empty();
    return in.or(() -> out).map(any -> new SavedCall(in, out, standing));
  }

  private static Optional<Standing> standingOf(Call call) {
    Optional<SavedControl> control = call.control().flatMap(Control::saved);
    return call.isAnswered()
            && call.callees().isConnected()
            && control.isPresent() == call.isSteered()
        ? Optional.of(new Standing(call.precedence(), control, call.savedMeter()))
        : Optional.empty();
  }
}
