package org.isupgw.isup.tariff;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.isupgw.isup.tariff.Meter.Control;
import org.isupgw.runtime.FakeClock;
import org.isupgw.runtime.Timeline;
import org.junit.jupiter.api.Test;

/** Random calls cost the same by {@link Meter} and by {@link TickingMeter}, at every moment. */
class MeterPropertiesTest {
  private static final Unit EUR = Unit.money("EUR");
  private static final int[] UNITS = {1, 2, 10, 30, 60};

  @Test
  void theMeterAgreesWithOneThatTicks() {
    int charged = 0;
    for (int seed = 0; seed < 1000 * Integer.getInteger("effort", 1); seed++) {
      charged += new RandomCall(seed).run().signum();
    }
    assertThat(charged).isGreaterThan(900);
  }

  private static final class RandomCall {
    private final int seed;
    private final Random random;
    private final FakeClock clock = new FakeClock();
    private final Timeline timeline = new Timeline(clock, Instant.parse("2026-03-01T10:00:00Z"));
    private final TickingMeter reference = new TickingMeter();
    private Meter meter = newMeter();

    RandomCall(int seed) {
      this.seed = seed;
      random = new Random(seed * 7919L);
    }

    BigDecimal run() {
      int first = random.nextInt(3);
      int answer = random.nextInt(6);
      for (int event = 0; event < 20; event++) {
        if (event == first) {
          tariff(rates());
        }
        if (event == answer) {
          meter.answered(meter.now());
          reference.answer();
        }
        if (event > first) {
          event();
        }
        pass(random.nextInt(4) == 0 ? 0 : random.nextInt(random.nextBoolean() ? 10 : 400));
        assertThat(meter.charge().flatMap(Charge::amount).orElse(BigDecimal.ZERO))
            .as("seed %d, event %d", seed, event)
            .isEqualByComparingTo(reference.charge());
      }
      return reference.charge();
    }

    private void event() {
      switch (random.nextInt(10)) {
        case 0, 1, 2 -> tariff(rates());
        case 3 -> tariff(null);
        case 4 -> {
          BigDecimal amount = price();
          meter.addOn(EUR, amount, Source.APM);
          reference.addOn(amount);
        }
        case 5 -> {
          boolean attempt = random.nextBoolean();
          meter.stop(attempt);
          reference.stop(attempt);
        }
        case 6, 7 -> {
          meter.start();
          reference.start();
        }
        default -> restartAfterAGap();
      }
    }

    private void restartAfterAGap() {
      Meter.State saved = meter.saved().orElseThrow();
      meter.close();
      pass(random.nextInt(100));
      meter = newMeter();
      meter.restore(saved);
    }

    private void tariff(Rates current) {
      Rates next = current == null || random.nextBoolean() ? rates() : null;
      int in = random.nextInt(200) - 10;
      List<Control> controls = new ArrayList<>();
      if (random.nextInt(3) == 0) {
        controls.add(Control.RESTART);
      }
      if (random.nextInt(5) == 0) {
        controls.add(Control.AWAIT_START);
      }
      Optional<Tariff.Switch> over =
          Optional.ofNullable(next).map(it -> new Tariff.Switch(meter.now().plusSeconds(in), it));
      Tariff tariff = new Tariff(EUR, Optional.ofNullable(current), over);
      assertThat(meter.apply(tariff, Source.APM, controls.toArray(Control[]::new))).isTrue();
      reference.apply(
          current,
          next,
          in,
          controls.contains(Control.RESTART),
          controls.contains(Control.AWAIT_START));
    }

    private Rates rates() {
      List<SubTariff> sequence = new ArrayList<>();
      for (int i = random.nextInt(5); i > 0; i--) {
        Duration lasts = ofSeconds(random.nextInt(5) == 0 ? 0 : 1 + random.nextInt(90));
        Duration unit = ofSeconds(UNITS[random.nextInt(UNITS.length)]);
        sequence.add(
            random.nextInt(4) == 0
                ? SubTariff.oneTime(price(), lasts)
                : new SubTariff(price(), unit, ofSeconds(1 + random.nextInt(3) * 22), lasts));
      }
      return new Rates(price(), price(), sequence, random.nextBoolean());
    }

    private BigDecimal price() {
      return BigDecimal.valueOf(
          random.nextInt(5) == 0 ? 0 : random.nextInt(999), random.nextInt(8));
    }

    /** A listener makes the meter take a switch-over on time, and not when it is next asked. */
    private Meter newMeter() {
      Meter made = new Meter(clock, timeline, () -> Tariffs.NONE, () -> {});
      if (clock.nanos() / 1_000_000_000 % 2 == 1) {
        made.onChange(change -> {});
      }
      return made;
    }

    private void pass(int seconds) {
      clock.advance(ofSeconds(seconds));
      for (int i = 0; i < seconds; i++) {
        reference.tick();
      }
    }
  }
}
