package org.isupgw.inap.ops;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * An event to arm or disarm. The two criteria are one choice: at most one is present.
 *
 * @param numberOfDigits for detection point 2
 * @param applicationTimer for no answer, in whole seconds
 */
public record BcsmEvent(
    DetectionPoint point,
    MonitorMode mode,
    @Nullable LegId leg,
    @Nullable Integer numberOfDigits,
    @Nullable Duration applicationTimer) {

  public static BcsmEvent of(DetectionPoint point, MonitorMode mode) {
    return new BcsmEvent(point, mode, null, null, null);
  }

  public static BcsmEvent interrupted(DetectionPoint point) {
    return of(point, MonitorMode.INTERRUPTED);
  }

  public static BcsmEvent notified(DetectionPoint point) {
    return of(point, MonitorMode.NOTIFY_AND_CONTINUE);
  }

  public BcsmEvent withLeg(@Nullable LegId leg) {
    return new BcsmEvent(point, mode, leg, numberOfDigits, applicationTimer);
  }

  public BcsmEvent withNumberOfDigits(@Nullable Integer numberOfDigits) {
    return new BcsmEvent(point, mode, leg, numberOfDigits, applicationTimer);
  }

  public BcsmEvent withApplicationTimer(@Nullable Duration applicationTimer) {
    return new BcsmEvent(point, mode, leg, numberOfDigits, applicationTimer);
  }
}
