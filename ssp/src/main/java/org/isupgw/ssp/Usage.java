package org.isupgw.ssp;

import java.time.Duration;
import java.time.Instant;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.jspecify.annotations.Nullable;

/** The time of one connection, to a callee or a resource, as ApplyChargingReport tells it. */
final class Usage {
  /** The answer, or the latest tariff switch. */
  private Instant since;

  private boolean switched;

  Usage(Instant answer) {
    since = answer;
  }

  /** A switch counts if it lies between the answer and the end. */
  ApplyChargingReport.Time until(Instant end, @Nullable Instant tariffSwitch) {
    Duration interval = null;
    if (tariffSwitch != null && tariffSwitch.isAfter(since) && !tariffSwitch.isAfter(end)) {
      interval = reportable(tariffSwitch);
      since = tariffSwitch;
      switched = true;
    }
    return switched
        ? new ApplyChargingReport.SinceSwitch(
            reportable(end), interval == null || interval.toMillis() < 100 ? null : interval)
        : new ApplyChargingReport.SinceAnswer(reportable(end));
  }

  private Duration reportable(Instant end) {
    Duration time = Duration.between(since, end);
    return time.compareTo(ApplyChargingReport.LONGEST) > 0 ? ApplyChargingReport.LONGEST : time;
  }
}
