package org.isupgw.inap.ops;

import java.util.List;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/**
 * Report these facts when a leg ends.
 *
 * @param correlationId comes back in the report
 */
public record CallInformationRequest(
    List<Kind> kinds, @Nullable Octets correlationId, @Nullable LegId leg) implements Operation {
  /** RequestedInformationType. The number is also the tag of its value. */
  public enum Kind {
    CALL_ATTEMPT_ELAPSED_TIME(0),
    CALL_STOP_TIME(1),
    CALL_CONNECTED_ELAPSED_TIME(2),
    CALLED_ADDRESS(3),
    RELEASE_CAUSE(30);

    private final int number;

    Kind(int number) {
      this.number = number;
    }

    int number() {
      return number;
    }
  }

  public CallInformationRequest {
    kinds = List.copyOf(kinds);
  }

  /** Asks for all five. */
  public static CallInformationRequest all(@Nullable LegId leg) {
    return new CallInformationRequest(List.of(Kind.values()), null, leg);
  }
}
