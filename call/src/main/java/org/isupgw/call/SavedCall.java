package org.isupgw.call;

import java.util.Optional;
import org.isupgw.call.routing.Precedence;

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
   */
  public record Standing(Precedence precedence, Optional<SavedControl> control) {}
}
