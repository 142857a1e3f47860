package org.isupgw.media.builtin;

import java.net.InetSocketAddress;
import java.util.List;

/**
 * One E1, carried as a CESoPSN pseudowire over UDP.
 *
 * @param timeslots those that the pseudowire carries; kept in rising order, as in a frame
 * @param framesPerPacket 8 for each millisecond; the same both ways (RFC 5086 5.1)
 */
public record SpanSettings(
    int span,
    InetSocketAddress listen,
    InetSocketAddress remote,
    List<Integer> timeslots,
    int framesPerPacket) {
  public static final int MAX_FRAMES_PER_PACKET = 256;

  public SpanSettings {
    timeslots = timeslots.stream().distinct().sorted().toList();
    if (timeslots.isEmpty() || timeslots.stream().anyMatch(slot -> slot < 0 || slot > 31)) {
      throw new IllegalArgumentException("span " + span + " needs timeslots from 0 to 31");
    }
    if (framesPerPacket < 1 || framesPerPacket > MAX_FRAMES_PER_PACKET) {
      throw new IllegalArgumentException(
          "span " + span + " needs 1 to " + MAX_FRAMES_PER_PACKET + " frames per packet");
    }
    if (listen.isUnresolved() || remote.isUnresolved()) {
      throw new IllegalArgumentException("span " + span + " has an unresolved address");
    }
  }
}
