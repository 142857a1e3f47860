package org.isupgw.media.mgcp;

import java.util.Arrays;
import java.util.Locale;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What sets a connection for a continuity test apart: mode loopback (RFC 3435 2.3), or the signal
 * and the event co1 of the trunk package (RFC 3660 2.3).
 */
final class Continuity implements MediaConnection.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Continuity.class);
  private static final String TONE = "T/co1";

  private final boolean loops;
  private final ControlTap tap;
  private @Nullable Runnable toneHeard;

  /** A loop if {@code toneHeard} is null, else a check. */
  Continuity(@Nullable Runnable toneHeard) {
    this(toneHeard, ControlTap.NONE);
  }

  Continuity(@Nullable Runnable toneHeard, ControlTap tap) {
    this.tap = tap;
    this.toneHeard = toneHeard;
    loops = toneHeard == null;
  }

  Command creation(Command command, String requestId) {
    return loops
        ? command.with(MgcpMessage.MODE, "loopback")
        : command.with("X", requestId).with("R", TONE).with("S", TONE);
  }

  /** Empty lists stop the tone and the listening. */
  Command deletion(Command command, String requestId) {
    return loops ? command : command.with("X", requestId).with("R", "").with("S", "");
  }

  void notified(Command notification, String requestId) {
    Runnable listener = toneHeard;
    boolean tone =
        Arrays.stream(notification.parameter("O").toLowerCase(Locale.ROOT).split(",", -1))
            .anyMatch(event -> event.trim().matches("(t/)?co1"));
    if (listener != null && tone && notification.parameter("X").equalsIgnoreCase(requestId)) {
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
    LOG.warn("No continuity {}: {}", loops ? "loop" : "tone", reason);
  }
}
