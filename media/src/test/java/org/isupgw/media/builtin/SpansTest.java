package org.isupgw.media.builtin;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaGateway;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** When a span with a call on timeslot 1 takes other settings, on a clock of the test's own. */
class SpansTest implements MediaGateway.Listener {
  private static final InetAddress HOST = InetAddress.getLoopbackAddress();
  private static final int FRAMES = 80;

  private final Queue<Runnable> loop = new ArrayDeque<>();
  private final Counters<Counter> counters = new Counters<>(Counter.class);
  private final Spans spans = new Spans(counters, new Random(1), loop::add);
  private final Set<Object> down = new HashSet<>();
  private final DatagramSocket far = new DatagramSocket(0, HOST);
  private final InetSocketAddress listen;
  private long millis;

  SpansTest() throws IOException {
    try (DatagramSocket free = new DatagramSocket(0, HOST)) {
      listen = new InetSocketAddress(HOST, free.getLocalPort());
    }
  }

  @BeforeEach
  void aCallIsUp() throws IOException {
    BuiltinSettings settings = settings(0, 1, 2);
    spans.reserve(settings);
    spans.start(settings, this);
    span(0).join(1, Attachment.LOOP);
    pass(100, 2);
  }

  @AfterEach
  void close() {
    spans.closeAll();
    far.close();
  }

  @Test
  void aNewTimeslotIsDownUntilTheFarEndHasIt() throws IOException {
    use(settings(0, 1, 2, 3));
    pass(5000, 2);
    assertThat(down).containsExactly(Spans.identity(0, 3));
    assertThat(spans.lingering()).containsExactly(0);

    pass(100, 3);
    assertThat(down).isEmpty();
    assertThat(spans.lingering()).isEmpty();
    assertThat(counters.snapshot()).containsEntry("malformed", 0L).containsEntry("stalls", 0L);
  }

  @Test
  void silenceMovesItBeforeItIsDownAndGivesTheFarEndTime() throws IOException {
    use(settings(0, 1));
    pass(1000, 0);
    assertThat(spans.lingering()).containsExactly(0);
    pass(9000, 0);
    assertThat(spans.lingering()).isEmpty();
    assertThat(down).isEmpty();
    pass(5000, 0);
    assertThat(down).contains(Spans.identity(0, 1));
  }

  @Test
  void framesOfTheSameSizeWaitOnlyForTheCallsThatTheyLack() throws IOException {
    use(settings(0, 1, 3));
    assertThat(spans.lingering()).isEmpty();
    use(settings(0, 3, 4));
    pass(100, 2);
    assertThat(down).containsExactly(Spans.identity(0, 4));
    span(0).join(1, null);
    pass(20, 2);
    assertThat(down).isEmpty();
  }

  @Test
  void aChangeThatIsTakenBackLeavesNoTrace() throws IOException {
    use(settings(0, 1, 2, 3));
    use(settings(0, 1, 2));
    pass(20, 2);
    assertThat(spans.lingering()).isEmpty();
    assertThat(down).isEmpty();
  }

  @Test
  void aSpanWaitsForTheSocketOfOneThatDrains() throws IOException {
    use(settings(5, 1));
    pass(20, 2);
    assertThat(spans.removed()).containsExactly(0);
    assertThat(down).containsExactly(Spans.identity(5, 1));

    spans.close(0);
    pass(20, 1);
    assertThat(spans.all()).containsExactly(span(5));
    assertThat(down).isEmpty();
  }

  @Override
  public void up() {}

  @Override
  public void down(String reason) {
    throw new AssertionError(reason);
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    down.addAll(which);
  }

  @Override
  public void channelsUp(Set<?> which) {
    down.removeAll(which);
  }

  private Span span(int number) {
    return spans.find(number).orElseThrow();
  }

  private void use(BuiltinSettings settings) throws IOException {
    spans.reserve(settings);
    spans.use(settings);
  }

  /** The far end sends frames with so many timeslots, or with 0 nothing. */
  private void pass(int time, int timeslots) throws IOException {
    for (long end = millis + time; millis < end; millis += 10) {
      if (timeslots > 0) {
        ByteBuffer packet = ByteBuffer.allocate(4 + FRAMES * timeslots);
        packet.putShort(2, (short) (millis / 10));
        far.send(new DatagramPacket(packet.array(), packet.capacity(), listen));
      }
      for (Span span : spans.all()) {
        span.run(MILLISECONDS.toNanos(millis), new Scratch());
      }
      while (!loop.isEmpty()) {
        loop.remove().run();
      }
    }
  }

  private BuiltinSettings settings(int span, Integer... timeslots) {
    InetSocketAddress remote = (InetSocketAddress) far.getLocalSocketAddress();
    return new BuiltinSettings(
        "tdm",
        HOST,
        HOST,
        20_000,
        20_001,
        List.of(new SpanSettings(span, listen, remote, List.of(timeslots), FRAMES)),
        BuiltinSettings.Options.DEFAULT);
  }
}
