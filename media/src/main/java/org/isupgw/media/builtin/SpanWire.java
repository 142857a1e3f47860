package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.Audio.BLOCK;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.isupgw.media.G711;
import org.isupgw.runtime.PortSharing;
import org.jspecify.annotations.Nullable;

/** The pseudowire of a span with one set of settings: its socket, and the frames on their way. */
final class SpanWire {
  final SpanSettings settings;
  final UdpPort port;
  final Pseudowire packets;
  final long period;
  private final int frames;

  /** By place in the frame. */
  private final int[] timeslots;

  /**
   * A block of frames: before {@code filled} those received, from there on those to send. Visiting
   * each call once a block, and not once a packet, spares most of the cache misses.
   */
  private final byte[] block;

  private final boolean[] missing = new boolean[BLOCK];
  private int filled;
  private long nextGreeting;

  SpanWire(SpanSettings settings, UdpPort port, int firstSequence) {
    this.settings = settings;
    this.port = port;
    frames = settings.framesPerPacket();
    period = frames * Audio.SAMPLE_NANOS;
    timeslots = settings.timeslots().stream().mapToInt(Integer::intValue).toArray();
    packets = new Pseudowire(timeslots.length, frames, firstSequence);
    block = new byte[BLOCK * timeslots.length];
    Arrays.fill(block, G711.IDLE);
    // The spans' blocks end in different milliseconds, which evens out the work.
    filled = Math.floorMod(Audio.samples(settings.span()), BLOCK);
  }

  boolean carries(int timeslot) {
    return Arrays.binarySearch(timeslots, timeslot) >= 0;
  }

  /** RFC 5086 4.2: the source port is no part of what identifies a pseudowire. */
  boolean isFrom(InetSocketAddress source) {
    return source.getAddress().equals(settings.remote().getAddress());
  }

  boolean owns(InetSocketAddress source, ByteBuffer packet) {
    return isFrom(source) && packets.fits(packet);
  }

  /** Whether a packet shows which of the two the far end has. */
  boolean canBeToldFrom(SpanWire other) {
    boolean sameSocket =
        port.equals(other.port) || PortSharing.overlap(settings.listen(), other.settings.listen());
    return !sameSocket || !isFrom(other.settings.remote()) || size() != other.size();
  }

  /** Sends idle frames before it is in force, for a far end that waits to hear us. */
  void greet(long now, Scratch scratch) {
    if (now >= nextGreeting) {
      nextGreeting = now + period;
      Arrays.fill(scratch.frames, 0, size(), G711.IDLE);
      port.send(
          packets.write(scratch.packet, scratch.frames, false),
          settings.remote(),
          Counter.SPAN_SENT);
    }
  }

  private int size() {
    return frames * timeslots.length;
  }

  /** Moves one packet's worth of frames each way. */
  void cross(
      AtomicReferenceArray<@Nullable Attachment> streams, boolean packetLoss, Scratch scratch) {
    int width = timeslots.length;
    packets.take(scratch.frames, scratch.missingFrames);
    for (int done = 0; done < frames; ) {
      int count = Math.min(frames - done, BLOCK - filled);
      System.arraycopy(block, filled * width, scratch.payload, 0, count * width);
      System.arraycopy(scratch.frames, done * width, block, filled * width, count * width);
      System.arraycopy(scratch.payload, 0, scratch.frames, done * width, count * width);
      System.arraycopy(scratch.missingFrames, done, missing, filled, count);
      done += count;
      filled = (filled + count) % BLOCK;
      for (int place = 0; filled == 0 && place < width; place++) {
        exchange(place, streams.get(timeslots[place]), scratch);
      }
    }
    port.send(
        packets.write(scratch.packet, scratch.frames, packetLoss),
        settings.remote(),
        Counter.SPAN_SENT);
  }

  private void exchange(int place, @Nullable Attachment stream, Scratch scratch) {
    int width = timeslots.length;
    if (stream == null) {
      Arrays.fill(scratch.samples, G711.IDLE);
    } else {
      for (int frame = 0; frame < BLOCK; frame++) {
        scratch.samples[frame] = block[frame * width + place];
      }
      System.arraycopy(missing, 0, scratch.missing, 0, BLOCK);
      stream.exchange(BLOCK, scratch);
    }
    for (int frame = 0; frame < BLOCK; frame++) {
      block[frame * width + place] = scratch.samples[frame];
    }
  }
}
