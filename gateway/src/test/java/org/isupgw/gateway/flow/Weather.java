package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.isupgw.isup.circuit.FakeClock;

/** The dice, the clock and the log of one run of {@link ShakeTest}, and what befalls messages. */
final class Weather {
  final FakeClock clock = new FakeClock();
  final Random random;

  /** The per cent of messages that are lost, and of those that are doubled. */
  int faultPercent;

  int longestDelayMs = 1;

  private record Line(long nanos, Supplier<String> text) {}

  private final List<Line> log = new ArrayList<>();

  Weather(long seed) {
    // Neighbouring seeds would begin with the same rolls.
    random = new Random(seed * 0x9E3779B97F4A7C15L);
  }

  boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  <T> T oneOf(List<T> choice) {
    return choice.get(random.nextInt(choice.size()));
  }

  Duration delay() {
    return Duration.ofMillis(random.nextInt(chance(80) ? 1 + longestDelayMs / 20 : longestDelayMs));
  }

  void note(Supplier<String> text) {
    log.add(new Line(clock.nanos(), text));
  }

  String log() {
    return log.stream()
        .map(line -> String.format(Locale.ROOT, "%9.3f %s", line.nanos / 1e9, line.text.get()))
        .collect(Collectors.joining("\n"));
  }

  /** One direction between the gateway and a neighbour. */
  final class Way {
    private final String name;
    private final boolean keepsOrder;
    private final boolean reliable;
    private long lastDue;

    Way(String name, boolean keepsOrder, boolean reliable) {
      this.name = name;
      this.keepsOrder = keepsOrder;
      this.reliable = reliable;
    }

    void carry(Supplier<String> message, Runnable arrive) {
      if (!reliable && chance(faultPercent)) {
        note(() -> name + " LOST " + message.get());
        return;
      }
      for (int copies = !reliable && chance(faultPercent) ? 2 : 1; copies > 0; copies--) {
        long sent = clock.nanos();
        lastDue = Math.max(keepsOrder ? lastDue : 0, sent + delay().toNanos());
        clock.schedule(
            Duration.ofNanos(lastDue - sent),
            () -> {
              note(
                  () ->
                      name
                          + " (sent "
                          + Duration.ofNanos(sent).toMillis() / 1e3
                          + ") "
                          + message.get());
              arrive.run();
            });
      }
    }
  }
}
