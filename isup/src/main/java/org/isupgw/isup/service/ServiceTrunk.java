package org.isupgw.isup.service;

import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.runtime.Scheduler;

/**
 * What the procedures of all calls on a trunk group share.
 *
 * @param numbers gives a number as routes and call records have it
 * @param portability gives the routing number of a national number that is ported
 * @param maintenance takes a line for the log, which may be left out under load
 * @param traces takes the lines of a call trace, at most two a call
 */
public record ServiceTrunk(
    TrunkGroup group,
    Scheduler scheduler,
    InstantSource wallClock,
    String countryCode,
    Function<PartyNumber, String> numbers,
    Optional<Function<String, Optional<String>>> portability,
    Consumer<String> maintenance,
    Consumer<String> traces,
    BandChanges bandChanges) {
  public ServiceTrunk(
      TrunkGroup group,
      Scheduler scheduler,
      InstantSource wallClock,
      String countryCode,
      Function<PartyNumber, String> numbers,
      Optional<Function<String, Optional<String>>> portability,
      Consumer<String> maintenance,
      Consumer<String> traces) {
    this(
        group,
        scheduler,
        wallClock,
        countryCode,
        numbers,
        portability,
        maintenance,
        traces,
        new BandChanges(scheduler));
  }

  /** For the procedures of one call, whose lines end with its id. */
  public ServiceTrunk forCall(String id) {
    return new ServiceTrunk(
        group,
        scheduler,
        wallClock,
        countryCode,
        numbers,
        portability,
        line -> maintenance.accept(line + " (call " + id + ")"),
        line -> traces.accept(line + " (call " + id + ")"),
        bandChanges);
  }

  /** The number without our country code; empty if it is foreign or short. */
  Optional<String> national(PartyNumber number) {
    String text = numbers.apply(number);
    return text.startsWith("+" + countryCode)
        ? Optional.of(text.substring(1 + countryCode.length()))
        : Optional.empty();
  }
}
