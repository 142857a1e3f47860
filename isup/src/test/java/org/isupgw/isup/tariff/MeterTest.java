package org.isupgw.isup.tariff;

import static java.math.BigDecimal.ZERO;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.tariff.Meter.Control.ADVICE_ONLY;
import static org.isupgw.isup.tariff.Meter.Control.AWAIT_START;
import static org.isupgw.isup.tariff.Meter.Control.RESTART;
import static org.isupgw.isup.tariff.Source.APM;
import static org.isupgw.isup.tariff.Source.BAND;
import static org.isupgw.isup.tariff.Source.SCP;
import static org.isupgw.isup.tariff.SubTariff.UNLIMITED;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.isup.tariff.Meter.Change;
import org.isupgw.runtime.FakeClock;
import org.isupgw.runtime.Timeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/charging.md, each with a sum that was worked out by hand. */
class MeterTest {
  private static final Instant START = Instant.parse("2026-03-01T10:00:00Z");
  private static final Unit EUR = Unit.money("EUR");

  private final FakeClock clock = new FakeClock();
  private Tariffs tables = Tariffs.NONE;
  private final Meter meter = new Meter(clock, new Timeline(clock, START), () -> tables, () -> {});

  @ParameterizedTest
  @CsvSource({
    "0.60, 60, 0, 0",
    "0.60, 60, 1, 0.6",
    "0.60, 60, 60000, 0.6",
    "0.60, 60, 60001, 1.2",
    "0.10, 1, 1000, 0.0016667",
    "0.10, 1, 2000, 0.0033333",
    "0.10, 1, 3000, 0.005",
    "0.10, 1, 86400000, 144",
    "0.000003, 1, 1000, 0.0000001",
    "600, 1, 10000, 100"
  })
  void eachStepIsChargedAsItBeginsAndOnlyTheSumIsRounded(
      String perMinute, int step, long millis, String charge) {
    meter.apply(perMinute(perMinute, step), BAND);
    answer();
    clock.advance(ofMillis(millis));
    assertThat(amount()).isEqualTo(charge);
  }

  @Test
  void tenThousandChangesLoseNoMoneyAndTakeNoRoom() {
    answer();
    for (int i = 0; i < 10_000; i++) {
      meter.apply(perMinute(i % 2 == 0 ? "0.10" : "0.20", 1), BAND);
      advance(1);
    }
    assertThat(amount()).isEqualTo("25");
    assertThat(meter.saved().toString()).hasSizeLessThan(1000);
  }

  @Test
  void aTariffThatLeavesWithItsCalleeBeforeItHasRunHasCostZero() {
    answer();
    meter.apply(perMinute("0.60", 60), APM, Meter.Control.AWAIT_START);
    meter.calleeGone();
    assertThat(amount()).isEqualTo("0");
  }

  @Test
  void withoutRestartTheStepThatIsPaidRunsOut() {
    meter.apply(perMinute("0.60", 60), BAND);
    answer();
    advance(10);
    meter.apply(perMinute("6", 1), BAND);
    advance(50);
    assertThat(amount()).isEqualTo("0.6");
    advance(2);
    assertThat(amount()).isEqualTo("0.8");
  }

  @Test
  void aBandThatComesWithinItsFirstUnitIsChargedByItsFurtherUnits() {
    Duration minute = Duration.ofMinutes(1);
    List<SubTariff> sixtyOne =
        List.of(
            new SubTariff(of("6"), minute, minute, minute),
            new SubTariff(of("6"), minute, ofSeconds(1), UNLIMITED));
    meter.apply(perMinute("0.60", 1), BAND);
    answer();
    advance(10);
    meter.apply(Tariff.of(EUR, new Rates(ZERO, of("5"), sixtyOne, false)), BAND);
    advance(3);
    assertThat(amount()).isEqualTo("0.4");
  }

  @Test
  void aRestartBeginsANewStepButChargesNoSecondSetUp() {
    Tariff tariff = Tariff.of(EUR, new Rates(ZERO, of("5"), sequence("1", 60), false));
    meter.apply(tariff, APM);
    answer();
    advance(10);
    meter.apply(tariff, APM, RESTART);
    advance(1);
    assertThat(amount()).isEqualTo("7");
  }

  @Test
  void afterAFreeBandChargingStartsWithTheFirstThatHasAPrice() {
    Tariff priced = Tariff.of(EUR, new Rates(ZERO, of("5"), sequence("1", 60), false));
    meter.free(BAND);
    answer();
    advance(100);
    meter.apply(priced, BAND);
    advance(30);
    meter.apply(priced, BAND);
    advance(30);
    assertThat(amount()).isEqualTo("6");
  }

  @Test
  void theAttemptIsChargedOnlyWithoutAnAnswerUnlessItIsWaived() {
    meter.apply(Tariff.of(EUR, new Rates(of("0.02"), of("0.3"), List.of(), false)), APM);
    assertThat(amount()).isEqualTo("0.02");
    meter.stop(false);
    assertThat(amount()).isEqualTo("0");
    meter.start();
    answer();
    assertThat(amount()).isEqualTo("0.3");
  }

  @Test
  void aSwitchOverBeforeTheAnswerDecidesTheSetUpCharge() {
    Rates later = new Rates(ZERO, of("5"), sequence("1", 60), false);
    meter.apply(Tariff.of(EUR, Rates.FREE).switchingTo(later, START.plusSeconds(5)), APM);
    advance(6);
    answer();
    advance(1);
    assertThat(amount()).isEqualTo("6");
  }

  @Test
  void aListenerHearsOfTheSwitchOverAndNothingElseRunsATimer() {
    meter.apply(
        perMinute("0.60", 1).switchingTo(perMinute("6", 1).rates(), START.plusSeconds(20)),
        APM,
        AWAIT_START);
    assertThat(clock.pending()).isZero();
    List<Change> heard = new ArrayList<>();
    meter.onChange(heard::add);
    answer();
    advance(10);
    meter.start();
    advance(15);
    meter.stop(false);
    advance(100);
    assertThat(heard).containsExactly(Change.STARTED, Change.TARIFF, Change.STOPPED);
    assertThat(amount()).isEqualTo("0.6");
    assertThat(clock.pending()).isZero();
  }

  @Test
  void pulsesAreMoneyOnlyIfTheOperatorGivesThemAPrice() {
    Tariff pulses = Tariff.of(Unit.PULSES, new Rates(ZERO, of("1"), sequence("2", 30), false));
    meter.apply(pulses, APM);
    answer();
    advance(31);
    assertThat(meter.charge()).contains(new Charge(Optional.empty(), "", Optional.of(5L), APM));

    tables = pricing("0.06");
    Meter priced = new Meter(clock, new Timeline(clock, START), () -> tables, () -> {});
    priced.apply(pulses, APM);
    priced.answered(START);
    tables = pricing("9");
    advance(31);
    assertThat(priced.charge())
        .contains(new Charge(Optional.of(of("0.3")), "EUR", Optional.of(5L), APM));
  }

  @Test
  void anotherCurrencyIsRefusedOnceMoneyIsCharged() {
    meter.apply(perMinute("0.60", 60), APM);
    answer();
    advance(1);
    assertThat(meter.addOn(Unit.money("HUF"), of("100"), APM)).isFalse();
    assertThat(meter.apply(Tariff.of(Unit.money("HUF"), Rates.FREE), APM)).isFalse();
    assertThat(meter.addOn(EUR, of("1.5"), APM)).isTrue();
    assertThat(amount()).isEqualTo("2.1");
  }

  @Test
  void whatIsForAdviceOnlyIsNotBilled() {
    meter.apply(perMinute("0.60", 1), BAND);
    meter.apply(perMinute("6", 1), APM, ADVICE_ONLY);
    answer();
    advance(10);
    assertThat(amount()).isEqualTo("0.1");
    assertThat(meter.advised().flatMap(Charge::amount)).contains(of("1"));
  }

  @Test
  void aFailedAttemptTakesItsTariffWithItButNotTheScps() {
    meter.apply(perMinute("0.60", 1), BAND);
    meter.calleeGone();
    assertThat(meter.charge()).isEmpty();
    meter.free(SCP);
    meter.calleeGone();
    assertThat(meter.apply(perMinute("0.60", 1), BAND)).isFalse();
    answer();
    advance(10);
    assertThat(meter.charge().orElseThrow().isFree()).isTrue();
  }

  @Test
  void aClosedMeterStandsStill() {
    meter.apply(perMinute("0.60", 1), BAND);
    answer();
    advance(10);
    meter.close();
    advance(10);
    meter.close();
    assertThat(meter.addOn(EUR, of("1"), APM)).isFalse();
    assertThat(amount()).isEqualTo("0.1");
  }

  private static Tariffs pricing(String pulse) {
    return new Tariffs() {
      @Override
      public String currency() {
        return "EUR";
      }

      @Override
      public Optional<BigDecimal> pulsePrice() {
        return Optional.of(of(pulse));
      }
    };
  }

  private static Tariff perMinute(String price, int step) {
    SubTariff only = new SubTariff(of(price), Duration.ofMinutes(1), ofSeconds(step), UNLIMITED);
    return Tariff.of(EUR, new Rates(ZERO, ZERO, List.of(only), false));
  }

  private static List<SubTariff> sequence(String price, int unit) {
    return List.of(SubTariff.periodic(of(price), ofSeconds(unit), UNLIMITED));
  }

  private static BigDecimal of(String figure) {
    return new BigDecimal(figure);
  }

  private void answer() {
    meter.answered(meter.now());
  }

  private void advance(int seconds) {
    clock.advance(ofSeconds(seconds));
  }

  private String amount() {
    return meter.charge().flatMap(Charge::amount).orElseThrow().toPlainString();
  }
}
