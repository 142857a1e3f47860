package org.isupgw.lab.media;

import static org.isupgw.lab.media.BuiltinGatewayTest.E1;
import static org.isupgw.lab.media.Controller.ANY_PORT;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.function.IntUnaryOperator;
import org.isupgw.lab.FreePorts;
import org.isupgw.media.BChannel;
import org.isupgw.media.G711;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.builtin.BuiltinGateway;
import org.isupgw.media.builtin.BuiltinSettings;
import org.isupgw.media.builtin.BuiltinSettings.Options;
import org.isupgw.media.builtin.SpanSettings;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;

/** The built-in gateway between an E1 and phones, on loopback, one thread and a driven clock. */
@SuppressWarnings("ByteBufferBackingArray") // The rig wraps or allocates every packet buffer.
final class Rig implements AutoCloseable, MediaGateway.Listener {
  static final int LOST = -1;
  private static final int FRAMES = 8;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** What the gateway has told its listeners. */
  final List<String> news = new ArrayList<>();

  /** The first octet of the control word: what the exchange sends, and what it last got. */
  int spanFlags;

  int gatewayFlags;

  /** For each packet of the exchange, by number: the milliseconds it takes, or LOST. */
  IntUnaryOperator spanNetwork = number -> 0;

  /** The octets that the gateway has allocated while it moved audio. */
  long allocated;

  final int firstPort = FreePorts.range(80);

  private record InFlight(int due, DatagramChannel from, InetSocketAddress to, byte[] packet) {}

  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final List<InFlight> inFlight = new ArrayList<>();
  private final List<DatagramChannel> sockets = new ArrayList<>();
  private final List<Line> lines = new ArrayList<>();
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(2048);
  private final DatagramChannel exchange = socket(0);
  private final InetSocketAddress listen = FreePorts.loopback(FreePorts.next());
  private final Options options;
  private BuiltinGateway gateway;
  private int millis;
  private int startedAt;

  Rig(Options options) throws IOException {
    this.options = options;
    gateway = gateway(ANY_PORT.getAddress(), firstPort);
    gateway.startWithoutThread(this);
  }

  /** Ends the gateway as a detach does. Its far ends go on. */
  void detach() {
    gateway.detach();
    gateway.close();
  }

  /** Makes the next gateway, with the RTP ports from that one on, and has it adopt every line. */
  void restore(InetAddress advertised, int first) {
    gateway = gateway(advertised, first);
    for (Line line : lines) {
      BChannel channel = new BChannel("", 0, E1.get(line.place));
      SavedConnection saved = line.connection.saved().orElseThrow();
      line.connection = gateway.adopt(channel, saved, line.settings(Direction.SENDRECV), line);
    }
    runTasks();
  }

  void activate() throws IOException {
    startedAt = millis;
    gateway.startWithoutThread(this);
  }

  private BuiltinGateway gateway(InetAddress advertised, int first) {
    InetAddress host = ANY_PORT.getAddress();
    SpanSettings span = new SpanSettings(0, listen, address(exchange), E1, FRAMES);
    return new BuiltinGateway(
        new BuiltinSettings("mg", host, advertised, first, firstPort + 79, List.of(span), options),
        new ScheduledThreadPoolExecutor(0) {
          @Override
          public void execute(Runnable task) {
            tasks.add(task);
          }
        });
  }

  /** Connects a timeslot to a new phone, both ways. The phone sends no audio until told to. */
  Line call(int timeslot, Codec... codecs) {
    Line line = new Line(timeslot, List.of(codecs));
    line.connection =
        gateway.open(new BChannel("", 0, timeslot), line.settings(Direction.SENDRECV), line);
    lines.add(line);
    runTasks();
    return line;
  }

  /** Connects a resource to a new phone, both ways. The line's timeslot, 1, is not joined. */
  Line resource(Codec... codecs) {
    Line line = new Line(1, List.of(codecs));
    line.connection = gateway.openResource(line.settings(Direction.SENDRECV), line);
    lines.add(line);
    runTasks();
    return line;
  }

  void run(int duration) {
    for (int end = millis + duration; millis < end; millis++) {
      sendSpan();
      lines.forEach(Line::sendAudio);
      inFlight.stream().filter(p -> p.due <= millis).forEach(p -> send(p.from, p.to, p.packet));
      inFlight.removeIf(packet -> packet.due <= millis);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      gateway.advanceTo((millis - startedAt) * 1_000_000L);
      allocated += THREADS.getCurrentThreadAllocatedBytes() - before;
      receive(exchange).forEach(this::hearSpan);
      if (millis % 10 == 0) {
        lines.forEach(line -> line.rtp.addAll(receive(line.socket)));
      }
      runTasks();
    }
  }

  /** Time passes, and neither the gateway nor its far ends run. */
  void stall(int duration) {
    millis += duration;
  }

  long counter(String name) {
    return gateway.counters().get(name);
  }

  DatagramChannel socket(int port) {
    try {
      DatagramChannel socket = DatagramChannel.open();
      sockets.add(socket);
      socket.bind(FreePorts.loopback(port)).configureBlocking(false);
      return socket;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<ByteBuffer> receive(DatagramChannel socket) {
    List<ByteBuffer> packets = new ArrayList<>();
    try {
      while (socket.receive(buffer.clear()) != null) {
        packets.add(ByteBuffer.allocate(buffer.position()).put(buffer.flip()).flip());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packets;
  }

  static InetSocketAddress address(DatagramChannel socket) {
    return FreePorts.loopback(socket.socket().getLocalPort());
  }

  static void send(DatagramChannel from, InetSocketAddress to, byte[] packet) {
    try {
      from.send(ByteBuffer.wrap(packet), to);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static short[] linear(byte[] octets, int fromMillis, int toMillis) {
    short[] samples = new short[8 * (toMillis - fromMillis)];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = G711.A_LAW.decode(octets[8 * fromMillis + i]);
    }
    return samples;
  }

  @Override
  public void up() {}

  @Override
  public void down(String reason) {
    news.add(reason);
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    news.add(isOurSpan(which) ? reason : "the wrong channels are down");
  }

  @Override
  public void channelsUp(Set<?> which) {
    news.add(isOurSpan(which) ? "span 0 is up" : "the wrong channels are up");
  }

  @Override
  public void close() throws IOException {
    gateway.close();
    for (DatagramChannel socket : sockets) {
      socket.close();
    }
  }

  private boolean isOurSpan(Set<?> which) {
    return which.contains(gateway.identify(new BChannel("", 0, 1)))
        && !which.contains(gateway.identify(new BChannel("", 1, 1)));
  }

  void runTasks() {
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
  }

  private void post(int delay, DatagramChannel from, InetSocketAddress to, byte[] packet) {
    if (delay != LOST) {
      inFlight.add(new InFlight(millis + delay, from, to, packet));
    }
  }

  private void sendSpan() {
    byte[] packet = new byte[4 + FRAMES * E1.size()];
    Arrays.fill(packet, G711.IDLE);
    ByteBuffer.wrap(packet).put((byte) spanFlags).put((byte) 0).putShort((short) millis);
    for (Line line : lines) {
      for (int frame = 0; frame < FRAMES; frame++) {
        packet[4 + frame * E1.size() + line.place] =
            octet(line.exchangeSays, millis * FRAMES + frame);
      }
    }
    post(spanNetwork.applyAsInt(millis), exchange, listen, packet);
  }

  private void hearSpan(ByteBuffer packet) {
    gatewayFlags = packet.get(0);
    for (Line line : lines) {
      for (int frame = 0; frame < FRAMES; frame++) {
        line.timeslot.write(packet.get(4 + frame * E1.size() + line.place));
      }
    }
  }

  private static byte octet(byte[] sound, int sample) {
    return sound.length == 0 ? G711.IDLE : sound[sample % sound.length];
  }

  /** One call, seen from both its ends. Sounds repeat, and begin at time 0. */
  final class Line implements MediaConnection.Listener {
    static final int SSRC = 0x1234;

    final int port = FreePorts.range(2);
    final DatagramChannel rtcp = socket(port + 1);
    final List<ByteBuffer> rtp = new ArrayList<>();
    final StringBuilder digits = new StringBuilder();
    DatagramChannel socket = socket(port);
    byte[] exchangeSays = {};
    byte[] phoneSays = {};

    /** For each 20 ms of the phone's audio, by number: the milliseconds it takes, or LOST. */
    IntUnaryOperator network = number -> 0;

    MediaConnection connection;
    InetSocketAddress local;

    private final ByteArrayOutputStream timeslot = new ByteArrayOutputStream();
    private final int place;
    private final List<Codec> codecs;
    private int sequence = 0xFFF0;

    Line(int timeslot, List<Codec> codecs) {
      place = E1.indexOf(timeslot);
      this.codecs = codecs;
    }

    MediaSettings settings(Direction direction) {
      return new MediaSettings(direction, codecs, Media.audio("127.0.0.1", port, codecs));
    }

    byte[] exchangeHeard() {
      return timeslot.toByteArray();
    }

    /** The audio payloads, joined. */
    byte[] phoneHeard() {
      ByteArrayOutputStream audio = new ByteArrayOutputStream();
      packets(codecs.get(0)).forEach(p -> audio.write(p.array(), 12, p.limit() - 12));
      return audio.toByteArray();
    }

    List<ByteBuffer> packets(Codec codec) {
      return rtp.stream().filter(packet -> (packet.get(1) & 0x7F) == codec.payloadType()).toList();
    }

    void sendEvent(int event, int startMillis, int duration, boolean end) {
      ByteBuffer packet = header(Codec.TELEPHONE_EVENT, startMillis * 8, 4);
      packet.put((byte) event).put((byte) (end ? 0x8A : 0x0A)).putShort((short) (duration * 8));
      post(0, socket, local, packet.array());
    }

    @Override
    public void ready(Media media) {
      local = FreePorts.loopback(media.port());
    }

    @Override
    public void failed(String reason) {
      news.add(reason);
      phoneSays = new byte[0];
    }

    @Override
    public void announcementEnded() {
      news.add("announcement ended");
    }

    @Override
    public void digit(char digit) {
      digits.append(digit);
    }

    private void sendAudio() {
      if (phoneSays.length > 0 && millis % 20 == 19) {
        int timestamp = (millis - 19) * 8;
        ByteBuffer packet = header(codecs.get(0), timestamp, 160);
        for (int i = 0; i < 160; i++) {
          packet.put(octet(phoneSays, timestamp + i));
        }
        post(network.applyAsInt(millis / 20), socket, local, packet.array());
      }
    }

    private ByteBuffer header(Codec codec, int timestamp, int payload) {
      ByteBuffer packet = ByteBuffer.allocate(12 + payload).put((byte) 0x80);
      packet.put((byte) codec.payloadType()).putShort((short) sequence++);
      return packet.putInt(timestamp).putInt(SSRC);
    }
  }
}
