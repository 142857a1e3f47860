package org.isupgw.media.control;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.runtime.FakeClock;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;

/**
 * A controller on a fake clock, and a gateway that takes one datagram at a time from a buffer. A
 * repeated command costs it as much as a new one.
 */
public final class PacedGateway implements MediaGateway.Listener {
  public static final InetSocketAddress ADDRESS =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 2427);

  /** The short datagrams that Linux's default socket buffer holds, at the least. */
  static final int DEFAULT_BUFFER = 160;

  private static final int TIMESLOTS = 31;

  final FakeClock clock = new FakeClock();
  final Random random;
  final Dialogue dialogue;
  final List<String> endpoints;
  final GatewayController<?> controller;

  /** What the listeners have heard, but that a connection is ready. */
  final List<String> news = new ArrayList<>();

  final List<String> sent = new ArrayList<>();

  int perSecond = 100_000;
  int buffer = DEFAULT_BUFFER;

  /** From when a command has been carried out until its response is here. */
  Function<String, Duration> delay = command -> Duration.ZERO;

  Predicate<String> lost = datagram -> false;
  int overflows;

  private final Deque<String> buffered = new ArrayDeque<>();
  private boolean working;

  /** One call's connection. */
  final class Call implements MediaConnection.Listener {
    final MediaConnection connection;
    boolean ready;

    Call(int endpoint) {
      connection = controller.open(endpoints.get(endpoint), settings(Direction.SENDRECV), this);
    }

    /** Adopts the connection of another controller's call. */
    Call(int endpoint, Call former) {
      connection =
          controller.adopt(
              endpoints.get(endpoint),
              former.connection.saved().orElseThrow(),
              settings(Direction.SENDRECV),
              this);
    }

    void change(Direction direction) {
      ready = false;
      connection.modify(settings(direction));
    }

    @Override
    public void ready(Media local) {
      ready = true;
    }

    @Override
    public void failed(String reason) {
      news.add(reason);
    }
  }

  /** Up, and with all its endpoints swept. */
  PacedGateway(Dialogue dialogue, int circuits) {
    this(dialogue, circuits, new Random(1));
    controller.start(this);
    clock.advance(Duration.ofSeconds(1));
    assertThat(news).containsExactly("up");
    news.clear();
  }

  /** Not started. */
  PacedGateway(Dialogue dialogue, int circuits, Random random) {
    this.dialogue = dialogue;
    this.random = random;
    endpoints =
        IntStream.range(0, circuits)
            .mapToObj(n -> dialogue.endpoint(n / TIMESLOTS, n % TIMESLOTS + 1))
            .toList();
    controller =
        dialogue.controller(
            endpoints,
            new Wiring(
                task -> clock.schedule(Duration.ZERO, task),
                clock,
                (to, octets) -> arrive(new String(octets, ISO_8859_1)),
                new Counters<>(Counter.class),
                random));
  }

  /** Sets up calls on the first endpoints. */
  List<Call> calls(int count) {
    List<Call> calls = IntStream.range(0, count).mapToObj(Call::new).toList();
    until(() -> calls.stream().allMatch(call -> call.ready));
    return calls;
  }

  /** Lets time pass until that holds, and says how long it took. */
  Duration until(BooleanSupplier condition) {
    Duration step = Duration.ofMillis(20);
    Duration passed = Duration.ZERO;
    for (; !condition.getAsBoolean(); passed = passed.plus(step)) {
      assertThat(passed).as("time, with %s", news).isLessThan(Duration.ofMinutes(2));
      clock.advance(step);
    }
    return passed;
  }

  /** Releases these at once, and says how long the gateway took. */
  Duration release(List<Call> calls) {
    calls.forEach(call -> call.connection.close());
    return until(() -> controller.backlog() == 0);
  }

  long count(String counter) {
    return controller.counters().get(counter);
  }

  void receive(String message) {
    controller.receive(ADDRESS, message.getBytes(ISO_8859_1));
  }

  @Override
  public void up() {
    news.add("up");
  }

  @Override
  public void silent(String reason) {
    news.add("silent");
  }

  @Override
  public void down(String reason) {
    news.add("down");
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    news.add(which.size() + " down");
  }

  @Override
  public void channelsUp(Set<?> which) {
    news.add(which.size() + " up");
  }

  private static MediaSettings settings(Direction direction) {
    Media far = Media.audio("192.0.2.7", 5004, Dialogue.CODECS);
    return new MediaSettings(direction, Dialogue.CODECS, far);
  }

  private void arrive(String datagram) {
    sent.add(datagram);
    if (lost.test(datagram)) {
      return;
    }
    if (buffered.size() >= buffer) {
      overflows++;
      return;
    }
    buffered.add(datagram);
    work();
  }

  private void work() {
    if (!working && !buffered.isEmpty()) {
      working = true;
      String command = buffered.remove();
      clock.schedule(Duration.ofSeconds(1).dividedBy(perSecond), () -> finish(command));
    }
  }

  private void finish(String command) {
    dialogue
        .answer(command)
        .filter(lost.negate())
        .ifPresent(response -> clock.schedule(delay.apply(command), () -> receive(response)));
    working = false;
    work();
  }
}
