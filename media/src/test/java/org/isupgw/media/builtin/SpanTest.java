package org.isupgw.media.builtin;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.isupgw.media.Counters;
import org.junit.jupiter.api.Test;

class SpanTest implements SpanAlarms.Listener {
  private final Counters<Counter> counters = new Counters<>(Counter.class);

  @Test
  void keepsItsPaceCatchesUpAfterAShortStallAndSkipsALongOne() throws IOException {
    InetSocketAddress any = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    try (DatagramSocket far = new DatagramSocket(any)) {
      InetSocketAddress remote = (InetSocketAddress) far.getLocalSocketAddress();
      UdpPort port = new UdpPort(any, counters);
      Span span =
          new Span(
              new SpanWire(new SpanSettings(0, any, remote, List.of(1), 80), port, 0),
              counters,
              Duration.ofSeconds(1),
              this,
              () -> {});
      assertRun(span, 0, 10, 1);
      assertRun(span, 9, 10, 1);
      assertRun(span, 13, 20, 2);
      assertRun(span, 405, 410, 41);
      assertThat(counters.snapshot()).containsEntry("stalls", 0L);
      assertRun(span, 5005, 5010, 42);
      assertThat(counters.snapshot()).containsEntry("stalls", 1L);
      port.close();
    }
  }

  @Override
  public void down(String reason) {
    throw new AssertionError("a span that was never heard went down: " + reason);
  }

  @Override
  public void up() {
    throw new AssertionError("it was never down");
  }

  private void assertRun(Span span, long millis, long nextDue, long sentSoFar) {
    assertThat(span.run(MILLISECONDS.toNanos(millis), new Scratch()))
        .isEqualTo(MILLISECONDS.toNanos(nextDue));
    assertThat(counters.snapshot()).containsEntry("spanSent", sentSoFar);
  }
}
