package org.isupgw.inap.ops;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Grant a period of conversation. The characteristics are CAMEL's timeDurationCharging.
 *
 * @param period in tenths of a second
 * @param tariffSwitch from the arrival of the operation, in whole seconds
 * @param warning how long before the end of the period the caller is to hear a tone
 */
public record ApplyCharging(
    Duration period,
    AtExpiry atExpiry,
    @Nullable Duration tariffSwitch,
    @Nullable Duration warning,
    @Nullable LegId party)
    implements Operation {
  /** That of a tone which names no time. */
  public static final Duration USUAL_WARNING = Duration.ofSeconds(30);

  /** What follows the period. */
  public enum AtExpiry {
    REPORT,
    RELEASE,
    /** Asked for in the form of CAP phase 2, whose report cannot say that it was done. */
    RELEASE_PHASE_2
  }

  public static ApplyCharging of(Duration period, AtExpiry atExpiry) {
    return new ApplyCharging(period, atExpiry, null, null, null);
  }

  public boolean releases() {
    return atExpiry != AtExpiry.REPORT;
  }

  public ApplyCharging withPeriod(Duration period) {
    return new ApplyCharging(period, atExpiry, tariffSwitch, warning, party);
  }

  public ApplyCharging withTariffSwitch(@Nullable Duration tariffSwitch) {
    return new ApplyCharging(period, atExpiry, tariffSwitch, warning, party);
  }

  public ApplyCharging withWarning(@Nullable Duration warning) {
    return new ApplyCharging(period, atExpiry, tariffSwitch, warning, party);
  }

  public ApplyCharging withParty(@Nullable LegId party) {
    return new ApplyCharging(period, atExpiry, tariffSwitch, warning, party);
  }
}
