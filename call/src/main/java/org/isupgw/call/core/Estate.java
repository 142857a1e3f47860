package org.isupgw.call.core;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.isupgw.call.SavedHold;
import org.isupgw.sip.transaction.SavedFarewell;

/**
 * All that is left for an {@link Adoption}, by the last process or by the other member of a pair.
 *
 * @param farewells by the ids that they are kept under; empty if one cannot be read
 * @param holds the circuits that are held for a trace
 * @param detached whether it was left on purpose
 * @param gap the time since the last sign of life, which goes on growing
 */
public record Estate(
    List<Adoption.Left> calls,
    Map<String, Optional<SavedFarewell>> farewells,
    List<SavedHold> holds,
    boolean detached,
    Supplier<Duration> gap) {
  /** Only the records, so that no call goes on and nothing is sent for one. */
  public Estate withoutStates() {
    List<Adoption.Left> bare =
        calls.stream()
            .map(call -> new Adoption.Left(call.record(), Optional.empty(), call.quiet()))
            .toList();
    return new Estate(bare, Map.of(), List.of(), detached, gap);
  }
}
