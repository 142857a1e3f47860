package org.isupgw.media.builtin;

import java.nio.ByteBuffer;

/** The media thread's working space, so that it allocates nothing for a packet. */
final class Scratch {
  /** More than the largest packet of a span, so that a datagram that fills it is refused. */
  private static final int SIZE = 32 * SpanSettings.MAX_FRAMES_PER_PACKET + 64;

  final ByteBuffer packet = ByteBuffer.allocateDirect(SIZE);
  final byte[] frames = new byte[SIZE];
  final byte[] payload = new byte[SIZE];

  final boolean[] missingFrames = new boolean[SpanSettings.MAX_FRAMES_PER_PACKET];

  /** A block of one timeslot, and which of its samples did not arrive. */
  final byte[] samples = new byte[Audio.BLOCK];

  final boolean[] missing = new boolean[Audio.BLOCK];

  /** In nanoseconds since the gateway started. */
  long now;

  /** When the gateway started, in nanoseconds since 1970. */
  long epoch;
}
