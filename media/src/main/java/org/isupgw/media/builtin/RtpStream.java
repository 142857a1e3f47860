package org.isupgw.media.builtin;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.isupgw.media.Counters;
import org.isupgw.media.G711;

/** The RTP side of one timeslot. All but {@link #follow} is for the media thread. */
final class RtpStream implements Attachment {
  /** In samples: 60 ms. */
  private static final int DELAY = 480;

  /** The socket is read every 10 ms; the jitter buffer hides the wait. */
  private static final int POLL_INTERVAL = 80;

  /** A second of 10 ms packets; a flood gets no more of the thread than this at a time. */
  private static final int MAX_READS = 100;

  /** 200 ms, the most that RFC 3551 4.2 asks a receiver to take. */
  private static final int MAX_PAYLOAD = 1600;

  private final UdpPort port;
  private final Counters<Counter> counters;
  private final JitterBuffer incoming = new JitterBuffer(1, DELAY);
  private final byte[] outgoing = new byte[Flow.MAX_PTIME * Flow.SAMPLES_PER_MILLISECOND];
  private final int ssrc;
  private volatile Flow flow;
  private int collected;
  private int sequence;
  private int timestamp;
  private boolean paused = true;
  private int remoteSsrc;
  private int sincePoll;

  RtpStream(UdpPort port, Flow flow, Counters<Counter> counters, RandomGenerator random) {
    this.port = port;
    this.flow = flow;
    this.counters = counters;
    ssrc = random.nextInt();
    sequence = random.nextInt();
    timestamp = random.nextInt();
  }

  void follow(Flow changed) {
    flow = changed;
  }

  /** Swaps, in place, the samples heard on the timeslot for those to be played on it. */
  @Override
  public void exchange(int samples, Scratch scratch) {
    Flow current = flow;
    send(current, scratch.samples, samples, scratch.packet);
    sincePoll += samples;
    if (sincePoll >= POLL_INTERVAL) {
      sincePoll = 0;
      poll(current, scratch);
    }
    if (current.direction.receives()) {
      incoming.take(scratch.samples, samples);
    } else {
      incoming.reset();
      Arrays.fill(scratch.samples, 0, samples, G711.IDLE);
    }
  }

  private void send(Flow current, byte[] heard, int samples, ByteBuffer packet) {
    Flow.Peer peer = current.peer;
    if (peer == null || !current.direction.sends()) {
      // RFC 3550 5.1: the timestamp runs on while nothing is sent.
      timestamp += collected + samples;
      collected = 0;
      paused = true;
      return;
    }
    for (int i = 0; i < samples; i++) {
      outgoing[collected++] = heard[i];
      if (collected >= peer.samplesPerPacket()) {
        flush(peer, packet);
      }
    }
  }

  private void flush(Flow.Peer peer, ByteBuffer packet) {
    Format format = peer.format();
    // RFC 4040 3: CLEARMODE never sets the marker.
    boolean marker = paused && format != Format.CLEARMODE;
    RtpHeader.write(packet.clear(), marker, peer.payloadType(), sequence++, timestamp, ssrc);
    for (int i = 0; i < collected; i++) {
      packet.put(format.fromTimeslot(outgoing[i]));
    }
    port.send(packet.flip(), peer.address(), Counter.RTP_SENT);
    timestamp += collected;
    collected = 0;
    paused = false;
  }

  private void poll(Flow current, Scratch scratch) {
    Flow.Peer peer = current.peer;
    for (int i = 0; i < MAX_READS; i++) {
      InetSocketAddress source = port.receive(scratch.packet);
      if (source == null) {
        return;
      }
      boolean expected = peer != null && source.equals(peer.address());
      counters.count(
          expected ? accept(current, scratch.packet, scratch.samples) : Counter.WRONG_SOURCE);
    }
  }

  private Counter accept(Flow current, ByteBuffer packet, byte[] samples) {
    if (!RtpHeader.seekPayload(packet) || packet.remaining() > MAX_PAYLOAD) {
      return Counter.MALFORMED;
    }
    Format format = current.received(RtpHeader.payloadType(packet));
    int count = packet.remaining();
    if (format == null || count == 0 || !current.direction.receives()) {
      return Counter.RTP_IGNORED;
    }
    if (RtpHeader.ssrc(packet) != remoteSsrc) {
      remoteSsrc = RtpHeader.ssrc(packet);
      incoming.reset();
    }
    for (int i = 0; i < count; i++) {
      samples[i] = format.toTimeslot(packet.get());
    }
    boolean inTime = incoming.put(RtpHeader.timestamp(packet), samples, count);
    return inTime ? Counter.RTP_RECEIVED : Counter.RTP_LATE;
  }
}
