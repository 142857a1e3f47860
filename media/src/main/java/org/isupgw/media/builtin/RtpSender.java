package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.Audio.BLOCK;
import static org.isupgw.media.builtin.DtmfDetector.NONE;
import static org.isupgw.media.builtin.DtmfPlayer.END_BIT;
import static org.isupgw.media.builtin.DtmfPlayer.LONGEST_SEGMENT;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;

/** Sends a timeslot's audio as RTP, with its DTMF as telephone-events where those are agreed. */
final class RtpSender {
  /** RFC 4733 2.5.1.4. */
  private static final int FINAL_PACKETS = 3;

  final int ssrc;
  private final UdpPort port;
  private final DtmfDetector detector = new DtmfDetector();
  private final byte[] pending =
      new byte[Audio.samples(Flow.MAX_PTIME) + DtmfDetector.WINDOW + BLOCK];
  private final AtomicLong packets = new AtomicLong();
  private int octets;
  private int collected;
  private int sequence;
  private boolean paused = true;

  /** The timestamp of the next sample. It runs on while nothing is sent (RFC 3550 5.1). */
  private int clock;

  private boolean keyDown;
  private int event;
  private int volume;
  private int eventStart;
  private int duration;
  private int sinceUpdate;
  private int finalsOwed;

  RtpSender(UdpPort port, RandomGenerator random) {
    this.port = port;
    ssrc = random.nextInt();
    sequence = random.nextInt();
    clock = random.nextInt();
  }

  /** Takes any thread. */
  long packets() {
    return packets.get();
  }

  int octets() {
    return octets;
  }

  int clock() {
    return clock;
  }

  /** Lets a block pass unsent. */
  void skip() {
    clock += BLOCK;
    collected = 0;
    paused = true;
    forgetKey();
  }

  void send(byte[] block, Flow.Peer peer, InetSocketAddress to, ByteBuffer packet) {
    clock += BLOCK;
    if (!peer.losesKeys()) {
      forgetKey();
    } else {
      relay(detector.hear(block), peer, to, packet);
    }
    if (keyDown) {
      collected = 0;
      paused = true;
      return;
    }
    System.arraycopy(block, 0, pending, collected, BLOCK);
    collected += BLOCK;
    // What may be the start of a key waits for the verdict, so that the far end does not hear the
    // tone as well as the event. Unlike a delay line, this adds nothing to the delay of speech.
    int size = peer.samplesPerPacket();
    while (collected >= size + (detector.undecided() ? DtmfDetector.WINDOW : 0)) {
      sendAudio(peer, to, packet);
    }
  }

  private void forgetKey() {
    detector.reset();
    keyDown = false;
    finalsOwed = 0;
  }

  private void sendAudio(Flow.Peer peer, InetSocketAddress to, ByteBuffer packet) {
    Format format = peer.format();
    int size = peer.samplesPerPacket();
    // RFC 4040 3: CLEARMODE never sets the marker.
    boolean marker = paused && format != Format.CLEARMODE;
    RtpHeader.write(
        packet.clear(), marker, peer.payloadType(), sequence++, clock - collected, ssrc);
    format.fromTimeslot(pending, size);
    transmit(packet.put(pending, 0, size), to, Counter.RTP_SENT);
    collected -= size;
    System.arraycopy(pending, size, pending, 0, collected);
    paused = false;
  }

  private void relay(int key, Flow.Peer peer, InetSocketAddress to, ByteBuffer packet) {
    if (key == NONE && keyDown) {
      keyDown = false;
      finalsOwed = FINAL_PACKETS;
    }
    if (key == NONE) {
      if (finalsOwed > 0) {
        finalsOwed--;
        sendEvent(false, END_BIT, peer, to, packet);
      }
    } else if (keyDown) {
      update(peer, to, packet);
    } else {
      keyDown = true;
      event = key;
      volume = detector.volume();
      duration = DtmfDetector.WINDOW;
      eventStart = clock - duration;
      sendEvent(true, 0, peer, to, packet);
    }
  }

  private void update(Flow.Peer peer, InetSocketAddress to, ByteBuffer packet) {
    if (clock - detector.unheard() - eventStart > LONGEST_SEGMENT) {
      // RFC 4733 2.5.1.3.
      duration = LONGEST_SEGMENT;
      sendEvent(false, 0, peer, to, packet);
      eventStart += LONGEST_SEGMENT;
    }
    duration = clock - detector.unheard() - eventStart;
    sinceUpdate += BLOCK;
    if (sinceUpdate >= peer.samplesPerPacket()) {
      sendEvent(false, 0, peer, to, packet);
    }
  }

  private void sendEvent(
      boolean first, int end, Flow.Peer peer, InetSocketAddress to, ByteBuffer packet) {
    if (peer.eventType() == Flow.NO_EVENTS) {
      return;
    }
    RtpHeader.write(packet.clear(), first, peer.eventType(), sequence++, eventStart, ssrc);
    packet.put((byte) event).put((byte) (end | volume)).putShort((short) duration);
    transmit(packet, to, first ? Counter.DIGITS_SENT : Counter.RTP_SENT);
    sinceUpdate = 0;
  }

  private void transmit(ByteBuffer packet, InetSocketAddress to, Counter counter) {
    int payload = packet.position() - RtpHeader.LENGTH;
    if (port.send(packet.flip(), to, counter)) {
      octets += payload;
      packets.incrementAndGet();
    }
  }
}
