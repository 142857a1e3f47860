package org.isupgw.media.h248;

import java.util.List;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What sets a connection for a continuity test apart: it has no RTP (RFC 3525 E.10). */
final class Continuity implements MediaConnection.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Continuity.class);

  private final long requestId;
  private final boolean checks;
  private final ControlTap tap;
  private @Nullable Runnable toneHeard;

  /** A loop if {@code toneHeard} is null, else a check. */
  Continuity(long requestId, @Nullable Runnable toneHeard, ControlTap tap) {
    this.tap = tap;
    this.requestId = requestId;
    this.toneHeard = toneHeard;
    checks = toneHeard != null;
  }

  List<Item> creation(String termination) {
    return List.of(
        Commands.addForContinuity(termination, checks, requestId),
        Commands.echoCancelling(termination, false));
  }

  void observed(long id, Item event) {
    Runnable listener = toneHeard;
    if (listener != null
        && id == requestId
        && event.name().equalsIgnoreCase(Commands.CONTINUITY_COMPLETION)
        && event.parameter("res").equalsIgnoreCase("success")) {
      toneHeard = null;
      listener.run();
    }
  }

  @Override
  public ControlTap tap() {
    return tap;
  }

  @Override
  public void ready(Media local) {}

  @Override
  public void failed(String reason) {
    LOG.debug("No continuity {}: {}", checks ? "tone" : "loop", reason);
  }
}
