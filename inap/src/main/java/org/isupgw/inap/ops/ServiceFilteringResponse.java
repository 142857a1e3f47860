package org.isupgw.inap.ops;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The counters of a filter.
 *
 * @param last responseCondition: whether filtering has ended; null leaves it out
 */
public record ServiceFilteringResponse(
    List<Count> counters, Criteria criteria, @Nullable Boolean last) implements Operation {
  /** One counter, 0 to 99, and the calls it has counted. */
  public record Count(int id, int value) {}

  public ServiceFilteringResponse {
    counters = List.copyOf(counters);
  }
}
