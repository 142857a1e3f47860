package org.isupgw.inap.ops;

import org.isupgw.isup.Cause;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/**
 * An armed detection point was met.
 *
 * @param request miscCallInfo: the call waits for instructions; otherwise this is a notification
 * @param calledNumber sent at points 2 and 3 only
 * @param cause sent at points 4, 5, 9, 13 and 17 only
 */
public record EventReportBCSM(
    DetectionPoint point,
    boolean request,
    @Nullable LegId leg,
    @Nullable PartyNumber calledNumber,
    @Nullable Cause cause)
    implements Operation {

  public static EventReportBCSM of(DetectionPoint point, MonitorMode mode) {
    return new EventReportBCSM(point, mode == MonitorMode.INTERRUPTED, null, null, null);
  }

  public EventReportBCSM withLeg(@Nullable LegId leg) {
    return new EventReportBCSM(point, request, leg, calledNumber, cause);
  }

  public EventReportBCSM withCalledNumber(@Nullable PartyNumber calledNumber) {
    return new EventReportBCSM(point, request, leg, calledNumber, cause);
  }

  public EventReportBCSM withCause(@Nullable Cause cause) {
    return new EventReportBCSM(point, request, leg, calledNumber, cause);
  }
}
