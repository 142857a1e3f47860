package org.isupgw.media.builtin;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.isupgw.media.Counters;
import org.jspecify.annotations.Nullable;

/**
 * One E1: its pseudowire, and what each timeslot is joined to. The media thread runs it, and holds
 * its lock meanwhile, which only a reload asks for.
 *
 * <p>The two ends of a pseudowire cannot be changed in the same instant. So a span that has calls
 * keeps its old pseudowire until the far end is heard on the new one, the old one falls silent, or
 * the calls have ended.
 */
final class Span implements Places {
  /** A packet that leaves this long after its time is counted. */
  private static final long OVERDUE_NANOS = 10_000_000;

  /** Between times only the packets that are due are read, which saves a system call in two. */
  private static final long DRAIN_NANOS = 5_000_000;

  /** After a stall up to this long every packet is still sent; the jitter buffers hold more. */
  static final long MAX_CATCH_UP_NANOS = 500_000_000;

  static final int TIMESLOTS = 32;

  private static final long NOT_YET = Long.MIN_VALUE;

  private final Counters<Counter> counters;
  private final SpanAlarms alarms;
  private final Runnable changed;

  /** By timeslot. Set by the call loop, read by the media thread. */
  private final AtomicReferenceArray<@Nullable Attachment> streams =
      new AtomicReferenceArray<>(TIMESLOTS);

  private volatile SpanWire wire;

  /** The one that is to take its place. */
  private volatile @Nullable SpanWire next;

  /** In nanoseconds since the media thread started. */
  private long due = NOT_YET;

  private long nextDrain;

  /** {@code changed} runs on the media thread, when that has moved it to the next pseudowire. */
  Span(
      SpanWire wire,
      Counters<Counter> counters,
      Duration holdOff,
      SpanAlarms.Listener listener,
      Runnable changed) {
    this.wire = wire;
    this.counters = counters;
    this.changed = changed;
    alarms = new SpanAlarms(wire.period, holdOff, listener);
  }

  /** It has calls of an earlier process. To be said before it first runs. */
  synchronized void resumed() {
    alarms.resumed();
  }

  synchronized void setHoldOff(Duration holdOff) {
    alarms.setHoldOff(holdOff);
  }

  /** The pseudowire in force, and then the next one, if any. */
  synchronized List<SpanWire> wires() {
    return Stream.concat(Stream.of(wire), Stream.ofNullable(next)).toList();
  }

  /** Has it move to that pseudowire when its calls allow it; with null, stay. */
  synchronized void await(@Nullable SpanWire wanted) {
    next = wanted;
    if (wanted != null && lingeringCalls() == 0) {
      moveTo(wanted);
    }
  }

  /** Moves it to that pseudowire now, with its calls. */
  synchronized void moveTo(SpanWire wanted) {
    wire = wanted;
    next = null;
    alarms.setPeriod(wanted.period);
    if (calls(timeslot -> true) > 0 && alarms.hasWorked()) {
      alarms.resumed();
    }
  }

  /** The calls for whose sake it has not moved to the next pseudowire. */
  synchronized int lingeringCalls() {
    SpanWire wanted = next;
    if (wanted == null) {
      return 0;
    }
    boolean waitsForFarEnd = alarms.isHeard() && wanted.canBeToldFrom(wire);
    return calls(timeslot -> waitsForFarEnd || !wanted.carries(timeslot));
  }

  /** The place of a timeslot that is free. */
  int place(int timeslot) throws Refusal {
    int span = wire.settings.span();
    if (!wire.carries(timeslot)) {
      throw new Refusal("span " + span + " does not carry timeslot " + timeslot);
    }
    if (streams.get(timeslot) != null) {
      throw new Refusal("timeslot " + timeslot + " of span " + span + " is in use");
    }
    return timeslot;
  }

  @Override
  public void join(int place, @Nullable Attachment stream) {
    streams.set(place, stream);
  }

  /** Does all that is due by now, and returns when more will be. */
  synchronized long run(long now, Scratch scratch) {
    if (now < due) {
      return due;
    }
    SpanWire wanted = next;
    if (wanted != null && (lingeringCalls() == 0 || isHeardApart(wanted, scratch))) {
      follow(wanted);
    } else if (wanted != null && !wanted.settings.remote().equals(wire.settings.remote())) {
      wanted.greet(now, scratch);
    }
    if (due == NOT_YET) {
      due = now - now % wire.period;
    } else if (now - due > MAX_CATCH_UP_NANOS) {
      counters.count(Counter.STALLS);
      due = now - now % wire.period;
    }
    int owed = (int) ((now - due) / wire.period) + 1;
    if (now >= nextDrain) {
      nextDrain = now + DRAIN_NANOS;
      // A flood gets no more of the thread at a time than the jitter buffer could hold.
      receive(JitterBuffer.CAPACITY / wire.settings.framesPerPacket(), scratch);
    } else {
      receive(owed, scratch);
    }
    SpanWire current = wire;
    alarms.elapse(owed * current.period);
    while (due <= now) {
      if (now - due > OVERDUE_NANOS) {
        counters.count(Counter.SPAN_OVERDUE);
      }
      due += current.period;
      current.cross(streams, alarms.packetLoss(), scratch);
    }
    return due;
  }

  private int calls(IntPredicate onTimeslot) {
    int calls = 0;
    for (int timeslot = 0; timeslot < TIMESLOTS; timeslot++) {
      if (streams.get(timeslot) != null && onTimeslot.test(timeslot)) {
        calls++;
      }
    }
    return calls;
  }

  private void follow(SpanWire wanted) {
    moveTo(wanted);
    changed.run();
  }

  /** Whether the far end has sent to the next pseudowire's socket, if that is another one. */
  private boolean isHeardApart(SpanWire wanted, Scratch scratch) {
    InetSocketAddress source =
        wanted.port.equals(wire.port) ? null : wanted.port.receive(scratch.packet);
    return source != null && wanted.owns(source, scratch.packet);
  }

  private void receive(int most, Scratch scratch) {
    for (int i = 0; i < most; i++) {
      InetSocketAddress source = wire.port.receive(scratch.packet);
      if (source == null) {
        return;
      }
      SpanWire wanted = next;
      if (wanted != null
          && wanted.owns(source, scratch.packet)
          && !wire.owns(source, scratch.packet)) {
        follow(wanted);
      }
      counters.count(wire.isFrom(source) ? accept(scratch) : Counter.WRONG_SOURCE);
    }
  }

  private Counter accept(Scratch scratch) {
    Pseudowire packets = wire.packets;
    Counter outcome = packets.accept(scratch.packet, scratch.frames);
    if (outcome != Counter.MALFORMED) {
      alarms.heard(packets.trunkFailed());
      if (packets.remoteAlarm()) {
        counters.count(Counter.SPAN_REMOTE_ALARMS);
      }
    }
    return outcome;
  }
}
