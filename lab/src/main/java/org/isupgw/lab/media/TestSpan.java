package org.isupgw.lab.media;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.isupgw.media.G711;
import org.isupgw.media.PacketTap;
import org.jspecify.annotations.Nullable;

/**
 * The exchange's end of a CESoPSN pseudowire (RFC 5086). It starts to send, to where the packets
 * come from, as soon as it hears the gateway.
 */
public final class TestSpan implements AutoCloseable {
  private static final int CONTROL_WORD = 4;
  private static final int R_BIT = 0x04;
  private static final byte[] IDLE = {G711.IDLE};

  private final TestSocket socket;
  private final List<Integer> timeslots;
  private final int frames;
  private final List<Recording> recordings;
  private final AtomicReferenceArray<byte[]> playing;
  private volatile @Nullable InetSocketAddress gateway;
  private long packets;

  /** Listens on a free port of the loopback address. */
  public TestSpan(List<Integer> timeslots, int framesPerPacket) throws IOException {
    this(TestSocket.ANY_LOOPBACK_PORT, timeslots, framesPerPacket, PacketTap.NONE);
  }

  public TestSpan(
      InetSocketAddress listen, List<Integer> timeslots, int framesPerPacket, PacketTap tap)
      throws IOException {
    this.timeslots = timeslots.stream().distinct().sorted().toList();
    frames = framesPerPacket;
    recordings = this.timeslots.stream().map(timeslot -> new Recording()).toList();
    playing = new AtomicReferenceArray<>(this.timeslots.size());
    this.timeslots.forEach(this::silence);
    socket = new TestSocket("test-span", listen, tap);
    socket.listen(this::receive);
    socket.pace(this::send);
  }

  /** What the gateway takes as the span's remote address. */
  public InetSocketAddress address() {
    return socket.address();
  }

  /** Plays a tone, in Hz and dBm0, until told otherwise. */
  public void play(int timeslot, int frequency, double level) {
    play(timeslot, Tone.sine(G711.A_LAW, frequency, level));
  }

  /** Plays the octets over and over. */
  public void play(int timeslot, byte[] octets) {
    playing.set(place(timeslot), octets.clone());
  }

  public void silence(int timeslot) {
    play(timeslot, IDLE);
  }

  public Recording heard(int timeslot) {
    return recordings.get(place(timeslot));
  }

  @Override
  public void close() {
    socket.close();
  }

  private int place(int timeslot) {
    int place = timeslots.indexOf(timeslot);
    if (place < 0) {
      throw new IllegalArgumentException("the span does not carry timeslot " + timeslot);
    }
    return place;
  }

  private void receive(InetSocketAddress source, byte[] packet) {
    int width = timeslots.size();
    if (packet.length == CONTROL_WORD + frames * width && (packet[0] & ~R_BIT) == 0) {
      gateway = source;
      for (int place = 0; place < width; place++) {
        recordings.get(place).add(G711.A_LAW, packet, CONTROL_WORD + place, packet.length, width);
      }
    }
  }

  private long send() {
    InetSocketAddress to = gateway;
    if (to != null) {
      int length = CONTROL_WORD + frames * timeslots.size();
      ByteBuffer packet = ByteBuffer.allocate(length);
      packet.putShort((short) (length < 64 ? length : 0)).putShort((short) packets);
      for (long frame = packets * frames; packet.hasRemaining(); frame++) {
        for (int place = 0; place < timeslots.size(); place++) {
          byte[] octets = playing.get(place);
          packet.put(octets[(int) (frame % octets.length)]);
        }
      }
      socket.send(to, packet.array());
      packets++;
    }
    return frames;
  }
}
