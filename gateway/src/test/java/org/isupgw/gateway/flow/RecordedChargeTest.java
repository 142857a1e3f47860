package org.isupgw.gateway.flow;

import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;

import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.routing.Router;
import org.isupgw.call.routing.Trial;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.German;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Rates;
import org.isupgw.isup.tariff.Source;
import org.isupgw.isup.tariff.SubTariff;
import org.isupgw.isup.tariff.Tariff;
import org.isupgw.isup.tariff.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** As the origin, the gateway puts the charge into the record (163 TR 75.98 2.1.9.5). */
class RecordedChargeTest extends FlowTest {
  @Override
  String config() {
    return CONFIG.replace(
            "profile: etsi-v2", "profile: de-t-isup\n    services: {charging: {zoned: ['+4940']}}")
        + """
        records: {interim: 5m}
        charging:
          currency: EUR
          pulsePrice: 0.06
          bands:
            - {prefix: "+4940", band: 5}
            - {prefix: "+4940", band: 6, time: 10:01-18:00}
          tariffs:
            - {band: 5, perMinute: 0.60}
            - {band: 6, perMinute: 6}
            - {band: 7, perMinute: 0.10, increments: 60/1, setup: 0.15}
            - {band: 8, perUnit: 0.1, increments: 30/20}
            - {band: 9, pulses: 2, increments: 20}
            - {band: 10, perMinute: 0.10, increments: 60/60}
        """;
  }

  @ParameterizedTest
  @CsvSource({
    "0, 61, 0,",
    "1, 61, 0.06, 1",
    "5, 61, 0.61,",
    "7, 5, 0.25,",
    "7, 61, 0.2516667,",
    "8, 61, 0.3,",
    "9, 61, 0.48, 8",
    "10, 60, 0.1,",
    "10, 121, 0.3,"
  })
  void theBandsPriceIsChargedFromTheAnswerToTheRelease(
      int band, int seconds, String charge, String pulses) {
    answeredIn(band);
    advance(seconds);
    hangUp();
    assertThat(record().details())
        .containsEntry("charge", charge)
        .containsEntry("currency", "EUR")
        .containsEntry("chargeSource", "band");
    assertThat(record().details().get("pulses")).isEqualTo(pulses);
    assertThat(record().meter()).isNull();
  }

  @Test
  void anUnansweredCallCostsNothingAndOneWithoutABandHasNoCharge() {
    ringingIn(7);
    exchange.releases(CauseValue.USER_BUSY);
    phone.expectsFailure(486);
    assertThat(charge()).isEqualTo("0");

    answeredByTheExchange("+4930123456");
    hangUp();
    assertThat(record().details()).doesNotContainKeys("charge", "currency", "chargeSource");
  }

  /** 2.1.9.2. */
  @Test
  void aCallThatWeZoneIsChargedByTheBandOfEachMoment() {
    answeredByTheExchange("+4940123456");
    advance(70);
    hangUp();
    assertThat(record().details())
        .containsEntry("charge", "1.6")
        .containsEntry("chargeSource", "table");
  }

  /** 2.1.9.4. */
  @Test
  void moreChangesThanARecordListsAreAllCharged() {
    answeredIn(5);
    for (int i = 0; i < 200; i++) {
      changeTo(i % 2 == 0 ? 6 : 5);
      advance(1);
    }
    hangUp();
    assertThat(charge()).isEqualTo("11");
  }

  @Test
  void interimRecordsAndTheLiveCallHaveTheChargeSoFar() throws Exception {
    answeredIn(5);
    advance(650);
    assertThat(interims).map(record -> record.details().get("charge")).containsExactly("3", "6");
    assertThat(call().status().charge().orElseThrow().amount()).contains(new BigDecimal("6.5"));
    hangUp();
  }

  @Test
  void aCallKeepsItsTariffThroughAReloadAndARestart() throws ConfigException {
    String dearer = config().replace("0.60", "60");
    answeredIn(5);
    advance(10);
    reconfigure(ConfigLoader.load(dearer, Path.of(".")));
    advance(10);
    kill();
    advance(10);
    restart(dearer);
    phone.accepts("OPTIONS");
    advance(10);
    hangUp();
    assertThat(charge()).isEqualTo("0.4");

    answeredIn(5);
    advance(10);
    hangUp();
    assertThat(charge()).isEqualTo("10");
  }

  @Test
  void aSwitchOverInTheGapTakesEffectAtItsTime() throws Exception {
    answeredByTheExchange("+4930123456");
    Meter meter = call().meter();
    meter.apply(
        Tariff.of(Unit.money("HUF"), perSecond(1))
            .switchingTo(perSecond(100), meter.now().plusSeconds(30)),
        Source.APM);
    advance(10);
    kill();
    advance(25);
    restart();
    phone.accepts("OPTIONS");
    advance(5);
    hangUp();
    assertThat(record().details()).containsEntry("charge", "1030").containsEntry("currency", "HUF");
  }

  @Test
  void aChangeOfOurOwnBandInTheGapTakesEffectAtItsTime() {
    answeredByTheExchange("+4940123456");
    advance(10);
    kill();
    advance(80);
    restart();
    phone.accepts("OPTIONS");
    advance(10);
    hangUp();
    assertThat(charge()).isEqualTo("4.6");
  }

  /** The band table changes in the gap, and the adopted call has taken that by the time it ends. */
  @Test
  void aCallThatEndedInTheGapIsChargedAsItsDurationSays() {
    answeredByTheExchange("+4940123456");
    advance(10);
    kill();
    advance(200);
    restart();
    phone.sends(phone.response(phone.expects("OPTIONS"), 481));
    phone.accepts("BYE");
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(record().durationMs()).isEqualTo(10_000);
    assertThat(charge()).isEqualTo("0.1");
  }

  @Test
  void anInterruptedRecordIsChargedToTheLastSignOfLife() {
    answeredIn(5);
    advance(100);
    kill();
    advance(301);
    restart();
    phone.accepts("BYE");
    assertThat(record())
        .extracting(CallRecord::type, CallRecord::durationMs)
        .containsExactly(RecordType.INTERRUPTED, 100_000L);
    assertThat(charge()).isEqualTo("1");
  }

  @Test
  void aTrialShowsTheBandItsPriceAndItsNextChange() throws Exception {
    Router router =
        new Router(ConfigLoader.load(config(), Path.of(".")), InstantSource.fixed(START));
    Trial.Verdict verdict = new Trial("core", "040123", null, null, null).run(router, null);
    assertThat(verdict.chargeBand()).isEqualTo(5);
    assertThat(verdict.price()).isEqualTo("0.6 EUR per minute in increments of 1/1 s");
    assertThat(verdict.lines()).endsWith("  from Sun 2026-03-01 10:01: band 6");
    assertThat(new Trial("core", "030123", null, null, null).run(router, null).chargeBand())
        .isNull();
  }

  private static Rates perSecond(int price) {
    SubTariff only =
        SubTariff.periodic(BigDecimal.valueOf(price), Duration.ofSeconds(1), SubTariff.UNLIMITED);
    return new Rates(ZERO, ZERO, List.of(only), false);
  }

  private Call call() throws NoSuchFieldException {
    Field active = Calls.class.getDeclaredField("active");
    return (Call) ((Collection<?>) SavedFields.read(active, core.calls())).iterator().next();
  }

  private void ringingIn(int band) {
    phone.invites("+499001234");
    exchange.expects(IAM);
    exchange.sends(IsupMessage.of(CHG).with(CHARGE_BAND, band));
    exchange.sends(acm());
    phone.expects(180);
    advance(7);
  }

  private void answeredIn(int band) {
    ringingIn(band);
    exchange.sends(anm());
    phone.expects(200);
    phone.acks();
  }

  private void changeTo(int band) {
    exchange.sends(
        IsupMessage.of(CHGE)
            .with(CHARGE_BAND, band)
            .with(CHARGING_INFORMATION, German.Charging.EMPTY));
    exchange.expects(CHGEA);
  }

  private void hangUp() {
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private String charge() {
    return record().details().get("charge");
  }
}
