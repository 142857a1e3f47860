package org.isupgw.inap.ops;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A period or its connection has ended. The result is CAMEL's timeDurationChargingResult.
 *
 * @param active whether the connection goes on
 * @param releasedAtExpiry callLegReleasedAtTcpExpiry
 */
public record ApplyChargingReport(LegId party, Time time, boolean active, boolean releasedAtExpiry)
    implements Operation {
  /** The most that a report can say. */
  public static final Duration LONGEST = Duration.ofDays(1);

  /** The time that was used, in tenths of a second. */
  public sealed interface Time {}

  /** There has been no tariff switch. */
  public record SinceAnswer(Duration time) implements Time {}

  /**
   * There has been one.
   *
   * @param interval up to it, from the answer or the switch before; only in its first report
   */
  public record SinceSwitch(Duration time, @Nullable Duration interval) implements Time {}
}
