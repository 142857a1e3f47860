package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.Audio.BLOCK;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.isupgw.media.Counters;
import org.isupgw.media.G711;

/** Turns the far end's RTP into a timeslot's audio. */
final class RtpReceiver {
  private static final int DELAY = Audio.samples(60);

  /** A second of 10 ms packets; a flood gets no more of the thread than this at a time. */
  private static final int MAX_READS = 100;

  /** The most that RFC 3551 4.2 asks a receiver to take. */
  private static final int MAX_PAYLOAD = Audio.samples(200);

  private final UdpPort port;
  private final FarEnd farEnd;
  private final Reception reception;
  private final Counters<Counter> counters;
  private final JitterBuffer incoming = new JitterBuffer(1, DELAY);
  private final Concealer concealer = new Concealer();
  private final DtmfPlayer digits;
  private boolean clear;
  private boolean lastPollFound;

  RtpReceiver(
      UdpPort port,
      FarEnd farEnd,
      Reception reception,
      Counters<Counter> counters,
      DtmfPlayer digits) {
    this.port = port;
    this.digits = digits;
    this.farEnd = farEnd;
    this.reception = reception;
    this.counters = counters;
  }

  /**
   * Reads what is waiting; true if RTP of the far end was among it. As a rule every other poll
   * finds one packet, so the system call that would find nothing behind it is saved.
   */
  boolean poll(Flow flow, Scratch scratch) {
    int most = lastPollFound ? MAX_READS : 1;
    boolean heard = false;
    lastPollFound = false;
    for (int i = 0; i < most; i++) {
      InetSocketAddress source = port.receive(scratch.packet);
      if (source == null) {
        break;
      }
      lastPollFound = true;
      Counter outcome = accept(flow, source, scratch);
      counters.count(outcome);
      heard |= outcome != Counter.WRONG_SOURCE && outcome != Counter.MALFORMED;
    }
    return heard;
  }

  /** Gives the next block, and returns the telephone-event that sounds in it, or NONE. */
  int play(Flow flow, byte[] block, Scratch scratch, boolean eventsHeld) {
    int position = incoming.position();
    incoming.take(block, BLOCK, scratch.missing);
    if (!clear) {
      concealer.fill(block, scratch.missing);
    }
    int event = digits.play(block, position, eventsHeld);
    if (!flow.direction.receives()) {
      incoming.reset();
      Arrays.fill(block, G711.IDLE);
      return DtmfDetector.NONE;
    }
    return event;
  }

  private Counter accept(Flow flow, InetSocketAddress source, Scratch scratch) {
    ByteBuffer packet = scratch.packet;
    boolean rtp = RtpHeader.seekPayload(packet) && packet.remaining() <= MAX_PAYLOAD;
    Format format = rtp ? flow.received(RtpHeader.payloadType(packet)) : null;
    boolean event = rtp && flow.isEvent(RtpHeader.payloadType(packet));
    if (!farEnd.admitsRtp(source, format != null || event, scratch.now)) {
      return Counter.WRONG_SOURCE;
    }
    if (!rtp) {
      return Counter.MALFORMED;
    }
    if (reception.count(RtpHeader.ssrc(packet), RtpHeader.sequence(packet))) {
      incoming.reset();
      digits.newSource();
    }
    if (!flow.direction.receives() || !packet.hasRemaining()) {
      return Counter.RTP_IGNORED;
    }
    if (event) {
      return digits.accept(RtpHeader.timestamp(packet), packet, scratch.now);
    }
    return format == null ? Counter.RTP_IGNORED : store(format, scratch);
  }

  private Counter store(Format format, Scratch scratch) {
    int timestamp = RtpHeader.timestamp(scratch.packet);
    int count = scratch.packet.remaining();
    scratch.packet.get(scratch.payload, 0, count);
    format.toTimeslot(scratch.payload, count);
    clear = format == Format.CLEARMODE;
    reception.time(timestamp, (int) (scratch.now / Audio.SAMPLE_NANOS));
    return incoming.put(timestamp, scratch.payload, count)
        ? Counter.RTP_RECEIVED
        : Counter.RTP_LATE;
  }
}
