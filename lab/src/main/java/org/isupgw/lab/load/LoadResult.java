package org.isupgw.lab.load;

import java.time.Duration;
import java.util.Map;

/**
 * What has become of a load so far.
 *
 * @param calls those begun
 * @param completed those answered, held and released at both ends
 * @param failures the failed calls by their {@linkplain EndedCall#failure class}
 * @param urgent the priority and emergency calls among {@code calls}
 * @param setUpP50 from the time for which a call was scheduled to the answer at the caller
 * @param late calls that the generator itself began more than 50 ms after their time
 */
public record LoadResult(
    long calls,
    long answered,
    long completed,
    Map<String, Long> failures,
    long urgent,
    long urgentFailed,
    Duration setUpP50,
    Duration setUpP99,
    long late) {

  public long failed() {
    return failures.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Whether the generator began 99% of the calls on time. If not, the rate was not offered. */
  public boolean keptRate() {
    return late * 100 <= calls;
  }
}
