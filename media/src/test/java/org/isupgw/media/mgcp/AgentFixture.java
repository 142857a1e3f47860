package org.isupgw.media.mgcp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Wiring;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.runtime.ExecutorScheduler;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;

/** A call agent on a fake clock, with the test in the gateway's place. */
final class AgentFixture implements MediaGateway.Listener, MediaConnection.Listener {
  static final String ENDPOINT = "ds/e1-0/1@mg";
  static final String CREATED = "\nI: A1\n\nc=IN IP4 192.0.2.2\nm=audio 4000 RTP/AVP 8 0\n";
  static final String READY = "ready 4000 [8, 0]";
  static final MediaSettings OFFER =
      new MediaSettings(Direction.RECVONLY, List.of(Codec.PCMA, Codec.PCMU), null);

  private static final InetSocketAddress GATEWAY =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 2427);

  /** What the agent has sent, but for the audits that are answered without the test's doing. */
  final Deque<String> sent = new ArrayDeque<>();

  final List<String> events = new ArrayList<>();
  final CallAgent agent;
  boolean answersAudits = true;

  /** What those answers say of connections. */
  String listed = "\nI: A1";

  private int lastNotification;

  private final EmbeddedChannel clock = new EmbeddedChannel();
  private final Counters<Counter> counters = new Counters<>(Counter.class);

  AgentFixture(long seed) {
    this(seed, List.of(), false);
  }

  AgentFixture(long seed, List<String> endpoints, boolean t38) {
    this(seed, endpoints, t38, "");
  }

  AgentFixture(long seed, List<String> endpoints, boolean t38, String resources) {
    clock.freezeTime();
    MgcpSettings settings =
        new MgcpSettings(
            "mg", GATEWAY, GATEWAY, endpoints, Duration.ofSeconds(10), List.of(), t38, resources);
    agent =
        new CallAgent(
            settings,
            new Wiring(
                clock.eventLoop(),
                new ExecutorScheduler(
                    clock.eventLoop(),
                    clock.eventLoop().ticker()::nanoTime,
                    failure -> events.add("crash " + failure)),
                this::wire,
                counters,
                new Random(seed)));
  }

  static MediaSettings talkingTo(int port) {
    Media remote = Media.audio("192.0.2.7", port, List.of(Codec.PCMU, Codec.PCMA));
    return new MediaSettings(Direction.SENDRECV, List.of(Codec.PCMA), remote);
  }

  static String endpoint(int timeslot) {
    return "ds/e1-0/" + timeslot + "@mg";
  }

  void startUp() {
    agent.start(this);
    assertThat(takeEvents()).containsExactly("up");
  }

  MediaConnection open() {
    return agent.open(ENDPOINT, OFFER, this);
  }

  MediaConnection established() {
    MediaConnection connection = open();
    reply(expect("CRCX"), 200, CREATED);
    assertThat(takeEvents()).containsExactly(READY);
    return connection;
  }

  /** The one thing that has been sent, which must be that command. */
  Command expect(String verb) {
    clock.runPendingTasks();
    assertThat(sent).singleElement().asString().startsWith(verb);
    return command(sent.remove());
  }

  Command accept(String verb) {
    Command command = expect(verb);
    reply(command, 200, "OK");
    return command;
  }

  /** Answers DLCXs of bare names, and the RQNT that may follow each. Returns their endpoints. */
  List<String> acceptSweeps() {
    List<String> swept = new ArrayList<>();
    while (!sent.isEmpty()) {
      Command sweep = command(sent.remove());
      if (sweep.verb().equals("RQNT")) {
        assertThat(swept).contains(sweep.endpoint());
        assertThat(sweep.parameters()).containsEntry("R", "").containsEntry("S", "");
      } else {
        assertThat(sweep.verb()).isEqualTo("DLCX");
        assertThat(sweep.parameters()).isEmpty();
        swept.add(sweep.endpoint());
      }
      reply(sweep, 250, "OK");
    }
    return swept;
  }

  void notifyOf(Command request, String event) {
    receive(
        "NTFY %d %s MGCP 1.0\nX: %s\nO: %s\n"
            .formatted(++lastNotification, request.endpoint(), request.parameter("X"), event));
    assertThat(sent.remove()).startsWith("200 " + lastNotification);
  }

  void reply(Command command, int code, String rest) {
    receive(code + " " + command.transaction() + " " + rest);
  }

  void receive(String datagram) {
    agent.receive(GATEWAY, datagram.getBytes(ISO_8859_1));
  }

  void advance(int millis) {
    clock.runPendingTasks();
    for (int passed = 0; passed < millis; passed += 10) {
      clock.advanceTimeBy(10, TimeUnit.MILLISECONDS);
      clock.runPendingTasks();
    }
  }

  /** Time passes while the agent does not run. */
  void leap(int millis) {
    clock.advanceTimeBy(millis, TimeUnit.MILLISECONDS);
  }

  /** Lets time pass until a command other than this one is sent, and returns that. */
  Command ignore(Command command, String nextVerb) {
    for (int passed = 0; sent.isEmpty() && passed < 30_000; passed += 10) {
      advance(10);
      sent.removeIf(command.text()::equals);
    }
    return expect(nextVerb);
  }

  List<String> takeEvents() {
    clock.runPendingTasks();
    List<String> taken = List.copyOf(events);
    events.clear();
    return taken;
  }

  long counter(String name) {
    return counters.snapshot().get(name);
  }

  static Command command(String text) {
    return (Command) MgcpParser.parse(text.getBytes(ISO_8859_1)).get(0);
  }

  @Override
  public void up() {
    events.add("up");
  }

  @Override
  public void silent(String reason) {
    events.add("silent");
  }

  @Override
  public void down(String reason) {
    events.add("down");
  }

  @Override
  public void ready(Media local) {
    events.add("ready " + local.port() + " " + local.formats());
  }

  @Override
  public void failed(String reason) {
    events.add(reason.replace("mg " + ENDPOINT, "failed"));
  }

  @Override
  public void changeRefused(String reason) {
    events.add(reason.replace("mg " + ENDPOINT, "refused"));
  }

  @Override
  public void announcementEnded() {
    events.add("announcement ended");
  }

  @Override
  public void digit(char digit) {
    events.add(String.valueOf(digit));
  }

  @Override
  public void faxDetected() {
    events.add("fax");
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    events.add("down " + timeslots(which));
  }

  @Override
  public void channelsUp(Set<?> which) {
    events.add("up " + timeslots(which));
  }

  private static List<Integer> timeslots(Set<?> which) {
    return IntStream.range(1, 32)
        .filter(timeslot -> which.contains(endpoint(timeslot)))
        .boxed()
        .toList();
  }

  private void wire(InetSocketAddress to, byte[] datagram) {
    String text = new String(datagram, ISO_8859_1);
    if (answersAudits && text.startsWith("AUEP")) {
      clock.eventLoop().execute(() -> reply(command(text), 200, "OK" + listed));
    } else {
      sent.add(text);
    }
  }
}
