package org.isupgw.media;

import java.util.OptionalLong;

/**
 * How the RTP of a connection fared. A figure that the gateway did not give is empty.
 *
 * @param jitterMillis the interarrival jitter of RFC 3550 6.4.1
 */
public record Statistics(
    OptionalLong packetsSent,
    OptionalLong packetsReceived,
    OptionalLong packetsLost,
    OptionalLong jitterMillis) {
  public static final Statistics NONE =
      new Statistics(
          OptionalLong.empty(), OptionalLong.empty(), OptionalLong.empty(), OptionalLong.empty());
}
