package org.isupgw.inap.ops;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import org.isupgw.inap.ops.CallInformationRequest.Kind;
import org.isupgw.isup.Cause;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/** What a CallInformationRequest asked for, in its order, and with its id and leg. */
public record CallInformationReport(
    List<Item> items, @Nullable Octets correlationId, @Nullable LegId leg) implements Operation {
  /** RequestedInformationValue. */
  public sealed interface Item {
    Kind kind();
  }

  /** In whole seconds. */
  public record AttemptTime(Duration time) implements Item {
    /** The most that the field can say. */
    public static final Duration LONGEST = Duration.ofSeconds(255);

    @Override
    public Kind kind() {
      return Kind.CALL_ATTEMPT_ELAPSED_TIME;
    }
  }

  /** In whole seconds. */
  public record StopTime(LocalDateTime time) implements Item {
    @Override
    public Kind kind() {
      return Kind.CALL_STOP_TIME;
    }
  }

  /** In tenths of a second. */
  public record ConnectedTime(Duration time) implements Item {
    @Override
    public Kind kind() {
      return Kind.CALL_CONNECTED_ELAPSED_TIME;
    }
  }

  /** Coded as a generic number. */
  public record CalledAddress(PartyNumber number) implements Item {
    @Override
    public Kind kind() {
      return Kind.CALLED_ADDRESS;
    }
  }

  /** Why the leg ended. */
  public record ReleaseCause(Cause cause) implements Item {
    @Override
    public Kind kind() {
      return Kind.RELEASE_CAUSE;
    }
  }

  public CallInformationReport {
    items = List.copyOf(items);
  }
}
