package org.isupgw.inap.ops;

import java.time.LocalDateTime;
import org.isupgw.isup.Cause;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/**
 * Count and answer matching calls without asking the SCF. It is answered with an empty result.
 *
 * @param startTime null for at once. Like the stop time, it names no time zone
 */
public record ActivateServiceFiltering(
    CallTreatment treatment,
    Characteristics characteristics,
    TimeOut timeOut,
    Criteria criteria,
    @Nullable LocalDateTime startTime)
    implements Operation {

  /**
   * What a filtered call gets.
   *
   * @param billing sFBillingChargingCharacteristics, in a format of the operator's own
   * @param counters maximumNumberOfCounters, 1 to 100: so many consecutive numbers are filtered
   */
  public record CallTreatment(
      Octets billing,
      @Nullable InformationToSend information,
      @Nullable Integer counters,
      @Nullable Cause cause) {}

  /** Which calls still reach the SCF, each along with a report of the counters. */
  public sealed interface Characteristics {}

  /** The first call after each interval; 0 is every call, and -1 none. */
  public record Interval(int seconds) implements Characteristics {}

  /** One call in so many; 0 is none. */
  public record NumberOfCalls(int calls) implements Characteristics {}

  /** When filtering ends. */
  public sealed interface TimeOut {}

  /** After a time; 0 removes the filter, -1 is without end, -2 is for the network to choose. */
  public record After(int seconds) implements TimeOut {}

  /** At a time of day. */
  public record At(LocalDateTime stopTime) implements TimeOut {}
}
