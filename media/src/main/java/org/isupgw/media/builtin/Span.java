package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.Audio.BLOCK;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.isupgw.media.Counters;
import org.isupgw.media.G711;
import org.jspecify.annotations.Nullable;

/** One E1: its pseudowire, and what each timeslot is joined to. */
final class Span implements Places {
  /** A packet that leaves this long after its time is counted. */
  private static final long OVERDUE_NANOS = 10_000_000;

  /** Between times only the packets that are due are read, which saves a system call in two. */
  private static final long DRAIN_NANOS = 5_000_000;

  /** After a stall up to this long every packet is still sent; the jitter buffers hold more. */
  static final long MAX_CATCH_UP_NANOS = 500_000_000;

  private final SpanSettings settings;
  private final Counters<Counter> counters;
  private final UdpPort port;
  private final Pseudowire wire;
  private final SpanAlarms alarms;
  private final int frames;
  private final long period;

  /** By place in the frame. Set by the call loop, read by the media thread. */
  private final AtomicReferenceArray<@Nullable Attachment> streams;

  /**
   * A block of frames: before {@code filled} those received, from there on those to send. Visiting
   * each call once a block, and not once a packet, spares most of the cache misses.
   */
  private final byte[] block;

  private final boolean[] missing = new boolean[BLOCK];
  private int filled;

  /** In nanoseconds since the media thread started. */
  private long due;

  private long nextDrain;

  Span(
      SpanSettings settings,
      Counters<Counter> counters,
      int firstSequence,
      Duration holdOff,
      SpanAlarms.Listener listener)
      throws IOException {
    this.settings = settings;
    this.counters = counters;
    frames = settings.framesPerPacket();
    period = frames * Audio.SAMPLE_NANOS;
    streams = new AtomicReferenceArray<>(settings.timeslots().size());
    wire = new Pseudowire(streams.length(), frames, firstSequence);
    block = new byte[BLOCK * streams.length()];
    Arrays.fill(block, G711.IDLE);
    // The spans' blocks end in different milliseconds, which evens out the work.
    filled = Math.floorMod(Audio.samples(settings.span()), BLOCK);
    alarms = new SpanAlarms(period, holdOff, listener);
    port = new UdpPort(settings.listen(), counters);
  }

  /** It has calls of an earlier process. To be said before it first runs. */
  void resumed() {
    alarms.resumed();
  }

  /** The place in the frame of a timeslot that is free. */
  int place(int timeslot) throws Refusal {
    int place = settings.timeslots().indexOf(timeslot);
    if (place < 0) {
      throw new Refusal("span " + settings.span() + " does not carry timeslot " + timeslot);
    }
    if (streams.get(place) != null) {
      throw new Refusal("timeslot " + timeslot + " of span " + settings.span() + " is in use");
    }
    return place;
  }

  @Override
  public void join(int place, @Nullable Attachment stream) {
    streams.set(place, stream);
  }

  /** Does all that is due by now, and returns when more will be. */
  long run(long now, Scratch scratch) {
    if (now < due) {
      return due;
    }
    if (now - due > MAX_CATCH_UP_NANOS) {
      counters.count(Counter.STALLS);
      due = now - now % period;
    }
    int owed = (int) ((now - due) / period) + 1;
    if (now >= nextDrain) {
      nextDrain = now + DRAIN_NANOS;
      // A flood gets no more of the thread at a time than the jitter buffer could hold.
      receive(JitterBuffer.CAPACITY / frames, scratch);
    } else {
      receive(owed, scratch);
    }
    alarms.elapse(owed * period);
    while (due <= now) {
      if (now - due > OVERDUE_NANOS) {
        counters.count(Counter.SPAN_OVERDUE);
      }
      due += period;
      cross(scratch);
    }
    return due;
  }

  void close() {
    port.close();
  }

  private void receive(int most, Scratch scratch) {
    for (int i = 0; i < most; i++) {
      InetSocketAddress source = port.receive(scratch.packet);
      if (source == null) {
        return;
      }
      // RFC 5086 4.2: the source port is no part of what identifies a pseudowire.
      boolean expected = source.getAddress().equals(settings.remote().getAddress());
      counters.count(expected ? accept(scratch) : Counter.WRONG_SOURCE);
    }
  }

  private Counter accept(Scratch scratch) {
    Counter outcome = wire.accept(scratch.packet, scratch.frames);
    if (outcome != Counter.MALFORMED) {
      alarms.heard(wire.trunkFailed());
      if (wire.remoteAlarm()) {
        counters.count(Counter.SPAN_REMOTE_ALARMS);
      }
    }
    return outcome;
  }

  /** Moves one packet's worth of frames each way. */
  private void cross(Scratch scratch) {
    int width = streams.length();
    wire.take(scratch.frames, scratch.missingFrames);
    for (int done = 0; done < frames; ) {
      int count = Math.min(frames - done, BLOCK - filled);
      System.arraycopy(block, filled * width, scratch.payload, 0, count * width);
      System.arraycopy(scratch.frames, done * width, block, filled * width, count * width);
      System.arraycopy(scratch.payload, 0, scratch.frames, done * width, count * width);
      System.arraycopy(scratch.missingFrames, done, missing, filled, count);
      done += count;
      filled = (filled + count) % BLOCK;
      for (int place = 0; filled == 0 && place < width; place++) {
        exchange(place, scratch);
      }
    }
    port.send(
        wire.write(scratch.packet, scratch.frames, alarms.packetLoss()),
        settings.remote(),
        Counter.SPAN_SENT);
  }

  private void exchange(int place, Scratch scratch) {
    int width = streams.length();
    Attachment stream = streams.get(place);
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
