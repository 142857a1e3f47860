package org.isupgw.call.overload;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.SparseLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sheds the new calls that would use a media gateway with a long backlog. It sets no congestion
 * level, for which an exchange would hold back its calls on the other gateways too.
 */
public final class MediaGate {
  private static final Logger LOG = LoggerFactory.getLogger(MediaGate.class);

  private final AtomicLong spared;
  private final SparseLog log;
  private final AtomicLong shed;

  MediaGate(AtomicLong spared, Scheduler clock, Counters counters) {
    this.spared = spared;
    log = new SparseLog(LOG, clock);
    shed = counters.named("overload.shed_media");
  }

  /** Why the call in hand is shed, if it is. To be asked once for each circuit that it takes. */
  public Optional<String> sheds(String name, MediaGateway gateway, BooleanSupplier hasPriority) {
    if (!gateway.isCongested()) {
      return Optional.empty();
    }
    if (hasPriority.getAsBoolean()) {
      spared.incrementAndGet();
      return Optional.empty();
    }
    shed.incrementAndGet();
    log.warn("A call is refused: media gateway {} has {} commands to do", name, gateway.backlog());
    return Optional.of("media gateway " + name + " is overloaded: its commands wait too long");
  }

  /** How many calls it has shed since the start. */
  public long shed() {
    return shed.get();
  }
}
