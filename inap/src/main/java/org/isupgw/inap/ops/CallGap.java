package org.isupgw.inap.ops;

import org.isupgw.isup.Cause;
import org.jspecify.annotations.Nullable;

/**
 * Send the SCF fewer calls.
 *
 * @param durationSeconds 0 removes the gap, -1 is without end, -2 is for the network to choose
 * @param intervalMillis the least time between calls that pass; 0 lets all pass, -1 none
 * @param information with {@code cause}, the gap treatment; either or both may be absent
 */
public record CallGap(
    Criteria criteria,
    int durationSeconds,
    int intervalMillis,
    @Nullable ControlType controlType,
    @Nullable InformationToSend information,
    @Nullable Cause cause)
    implements Operation {
  /** Who asked for the gap. */
  public enum ControlType {
    SCP_OVERLOADED,
    MANUALLY_INITIATED,
    DESTINATION_OVERLOAD
  }

  public static CallGap of(Criteria criteria, int durationSeconds, int intervalMillis) {
    return new CallGap(criteria, durationSeconds, intervalMillis, null, null, null);
  }

  public CallGap withTreatment(@Nullable InformationToSend information, @Nullable Cause cause) {
    return new CallGap(criteria, durationSeconds, intervalMillis, controlType, information, cause);
  }

  public CallGap withControlType(@Nullable ControlType controlType) {
    return new CallGap(criteria, durationSeconds, intervalMillis, controlType, information, cause);
  }
}
