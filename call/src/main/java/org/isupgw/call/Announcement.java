package org.isupgw.call;

import static org.isupgw.isup.Parameters.CAUSE;

import java.time.Duration;
import java.util.function.Consumer;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.runtime.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * A cause in ACM or CPG: the call has failed, and the caller is being told so in band (RFC 3398
 * 7.1.6). It ends with that cause once the announcement has had its time.
 */
public final class Announcement {
  /** T(I19) of 163 TR 75.98, the length of a free announcement. */
  public static final transient Duration LENGTH = Duration.ofSeconds(40);

  private final transient Cause cause;
  private final transient Scheduler.@Nullable Timeout timeout;

  /** It is not timed in transit, where the two ends say how long it lasts (163 TR 75.98 §2.2.4). */
  Announcement(
      Leg from, IsupMessage message, boolean timed, Scheduler scheduler, Consumer<Ending> over) {
    cause = message.get(CAUSE).orElseThrow();
    String reason = from.name() + " played an announcement for cause " + cause.value();
    timeout =
        timed
            ? scheduler.schedule(LENGTH, () -> over.accept(Ending.of(cause, true, reason)))
            : null;
  }

  /** Other causes in these messages only explain a service, and the call goes on. */
  public static boolean isBegunBy(IsupMessage backward) {
    return (backward.type() == MessageType.ACM || backward.type() == MessageType.CPG)
        && backward.get(CAUSE).isPresent()
        && CallProgress.hasInBandInformation(backward)
        && !CallProgress.isAlerting(backward);
  }

  void stop() {
    if (timeout != null) {
      timeout.cancel();
    }
  }

  Cause cause() {
    return cause;
  }

  /** Whether the caller has had the announcement's own message, so that its REL passes too. */
  boolean isRelayed() {
    return timeout == null;
  }

  /** The far end closes an announcement with a cause that says nothing, mostly 31. */
  Ending explain(Ending ending) {
    IsupMessage rel = isRelayed() ? ending.rel() : ending.rel().with(CAUSE, cause);
    return new Ending(rel, ending.byFarEnd(), ending.reason() + ", after an announcement");
  }
}
