package org.isupgw.media.h248;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.media.H248Model;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Lines;
import org.isupgw.media.control.Wiring;
import org.isupgw.runtime.ExecutorScheduler;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;

/** A controller on a fake clock, wired to a model gateway through a network that the test sets. */
final class Bench implements MediaGateway.Listener, MediaConnection.Listener {
  static final List<String> OURS = List.of("e1/0/1", "e1/0/2", "e1/1/1");
  static final String ONE = OURS.get(0);
  static final MediaSettings OFFER =
      new MediaSettings(
          Direction.RECVONLY, List.of(Codec.PCMA, Codec.PCMU, Codec.TELEPHONE_EVENT), null);
  static final InetSocketAddress ADDRESS = FreePorts.loopback(2944);

  final H248Model model;
  final List<String> sent = new ArrayList<>();
  final Controller controller;

  /** The delays, in milliseconds, with which the copies of a message arrive. */
  Function<String, List<Integer>> network = message -> List.of(0);

  /** The one version that the gateway takes, or 0 for any. */
  int onlyVersion;

  private final List<String> events = new ArrayList<>();
  private final EmbeddedChannel clock = new EmbeddedChannel();
  private int lastId;

  Bench(long seed) {
    this(seed, false);
  }

  Bench(long seed, boolean resources) {
    this(seed, resources, new H248Model(FreePorts.loopback(4000)));
  }

  Bench(long seed, boolean resources, H248Model model) {
    this.model = model;
    clock.freezeTime();
    H248Settings settings =
        new H248Settings(
            "mg",
            H248Settings.Transport.UDP,
            ADDRESS,
            ADDRESS,
            "",
            OURS,
            Duration.ofSeconds(5),
            OFFER.codecs(),
            true,
            resources);
    controller =
        new Controller(
            settings,
            new Wiring(
                clock.eventLoop(),
                new ExecutorScheduler(
                    clock.eventLoop(),
                    clock.eventLoop().ticker()::nanoTime,
                    failure -> events.add("crash " + failure)),
                this::wire,
                new Counters<>(Counter.class),
                new Random(seed)),
            () -> Instant.EPOCH);
  }

  static MediaSettings talking(Codec codec, Direction direction) {
    List<Codec> codecs = List.of(codec, Codec.TELEPHONE_EVENT);
    return new MediaSettings(direction, codecs, Media.audio("192.0.2.7", 5004, codecs));
  }

  static MediaSettings fax() {
    Media image =
        new Media(
            "image",
            "192.0.2.7",
            5006,
            "udptl",
            List.of("t38"),
            List.of(),
            Direction.SENDRECV,
            0,
            List.of("T38FaxVersion:0", "T38x:}", "other"));
    return new MediaSettings(Direction.SENDRECV, List.of(), image, false, null, true);
  }

  Bench started() {
    controller.start(this);
    assertThat(events()).containsExactly("up");
    return this;
  }

  MediaConnection call(String termination) {
    MediaConnection connection = controller.open(termination, OFFER, this);
    assertThat(events()).containsExactly("ready audio [8, 0, 101]");
    return connection;
  }

  /** What the listeners have heard since the last time. */
  List<String> events() {
    pass(0);
    List<String> taken = List.copyOf(events);
    events.clear();
    return taken;
  }

  void pass(long millis) {
    for (long left = millis; left >= 0; left -= 50) {
      do {
        clock.runPendingTasks();
      } while (clock.hasPendingTasks());
      clock.advanceTimeBy(Math.min(left, 50), TimeUnit.MILLISECONDS);
    }
  }

  void receive(String message) {
    controller.receive(ADDRESS, message.getBytes(ISO_8859_1));
    pass(0);
  }

  void request(String actions) {
    receive("!/1 gw T=" + ++lastId + "{" + actions + "}");
  }

  void serviceChange(String termination, String parameters) {
    request("C=-{SC=" + termination + "{SV{RE=\"900\"," + parameters + "}}}");
  }

  /** Notifies an event under the request id that the termination was given. */
  void observe(String termination, String event) {
    String id = termination(termination).descriptors().get(Token.EVENTS).value();
    request("C=1{N=" + termination + "{OE=" + id + "{20000101T00000000:" + event + "}}}");
  }

  H248Model.Termination termination(String name) {
    return model.terminations().stream()
        .filter(t -> t.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  String last() {
    return sent.get(sent.size() - 1);
  }

  long count(String name) {
    return controller.counters().get(name);
  }

  private void wire(InetSocketAddress to, byte[] octets) {
    sent.add(new String(octets, ISO_8859_1));
    H248Message message = H248Parser.parse(octets);
    assertThat(message.fault()).as(last()).isNull();
    if (message.parts().get(0).is(Token.TRANSACTION)) {
      carry(octets, () -> answer(message));
    }
  }

  private void answer(H248Message request) {
    Item part =
        onlyVersion == 0 || onlyVersion == request.version()
            ? model.answer(request.parts().get(0))
            : Item.error(406, "");
    byte[] reply = H248Message.of(request.version(), "gw", part).octets();
    carry(reply, () -> controller.receive(ADDRESS, reply));
  }

  private void carry(byte[] message, Runnable arrival) {
    for (int delay : network.apply(new String(message, ISO_8859_1))) {
      Object unused =
          clock.eventLoop().schedule(() -> guarded(arrival), delay, TimeUnit.MILLISECONDS);
    }
  }

  /** The loop would swallow the exception. */
  private void guarded(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException | AssertionError e) {
      events.add("crash " + e);
    }
  }

  @Override
  public void up() {
    events.add("up");
  }

  @Override
  public void silent(String reason) {
    events.add("silent " + reason);
  }

  @Override
  public void down(String reason) {
    events.add("down " + reason);
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    events.add("down " + among(which));
  }

  @Override
  public void channelsUp(Set<?> which) {
    events.add("up " + among(which));
  }

  private static List<String> among(Set<?> which) {
    return OURS.stream().filter(name -> which.contains(Lines.key(name))).toList();
  }

  @Override
  public void ready(Media local) {
    events.add("ready " + local.type() + " " + local.formats());
  }

  @Override
  public void failed(String reason) {
    events.add(reason);
  }

  @Override
  public void announcementEnded() {
    events.add("announced");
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
  public void changeRefused(String reason) {
    events.add("kept, " + reason);
  }
}
