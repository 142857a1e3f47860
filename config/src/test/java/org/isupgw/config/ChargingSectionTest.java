package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChargingSectionTest extends RoutingSamples {
  private static final String PRICES = "charging: {currency: EUR, tariffs: t.csv}";
  private static final String TIMED =
      """
      holidays: [12-25]
      charging:
        bands:
          - {prefix: "+49900", band: 10}
          - {prefix: "+49900", band: 11, days: mon-fri, time: 08:00-18:00}
          - {prefix: "+49900", band: 12, days: holiday}
          - {prefix: ["+499001", "+499002"], band: 20, time: 22:00-02:30}
      """;

  @ParameterizedTest
  @CsvSource({
    "+499003, 2026-03-02T07:59:59+01:00, 10, 2026-03-02T08:00+01:00",
    "+499003, 2026-03-02T08:00+01:00, 11, 2026-03-02T18:00+01:00",
    "+499003, 2026-03-27T18:00+01:00, 10, 2026-03-30T08:00+02:00",
    "+499003, 2026-12-24T20:00+01:00, 10, 2026-12-25T00:00+01:00",
    "+499003, 2026-12-25T09:00+01:00, 12, 2026-12-26T00:00+01:00",
    "+499001, 2026-03-02T19:00+01:00, 10, 2026-03-02T22:00+01:00",
    "+499002, 2026-03-02T23:00+01:00, 20, 2026-03-03T02:30+01:00",
    // 02:30 does not come in that night, and comes twice in the other.
    "+499001, 2026-03-29T01:00+01:00, 20, 2026-03-29T03:00+02:00",
    "+499001, 2026-10-25T02:40+02:00, 10, 2026-10-25T02:00+01:00",
    "+499001, 2026-10-25T02:00+01:00, 20, 2026-10-25T02:30+01:00"
  })
  void aNumberHasItsBandUntilTheNextChange(
      String number, OffsetDateTime at, int band, OffsetDateTime until) throws ConfigException {
    ChargingConfig tables = load(TIMED).charging();
    assertThat(tables.band(number, at.toInstant())).contains(band);
    assertThat(tables.nextChange(number, at.toInstant())).contains(until.toInstant());
  }

  @Test
  void theNextChangeIsTheFirstMinuteWithAnotherBand() throws ConfigException {
    ChargingConfig tables = load(TIMED).charging();
    Random random = new Random(1);
    for (String around : new String[] {"2026-03-26", "2026-10-22", "2026-12-22"}) {
      for (int i = 0; i < 20; i++) {
        String number = "+49900" + random.nextInt(3);
        Instant at = Instant.parse(around + "T00:00:00Z").plusSeconds(random.nextInt(7200) * 60L);
        Instant then = at;
        while (tables.band(number, then).equals(tables.band(number, at))) {
          then = then.plus(Duration.ofMinutes(1));
        }
        assertThat(tables.nextChange(number, at)).contains(then);
      }
    }
  }

  @Test
  void aSoundTableHasNoWarningAndOtherNumbersHaveNoBand() throws ConfigException {
    assertThat(warnings(TIMED)).isEmpty();
    ChargingConfig tables = load(TIMED).charging();
    assertThat(tables.band("+4930", Instant.EPOCH)).isEmpty();
    assertThat(tables.nextChange("+4930", Instant.EPOCH)).isEmpty();
    assertThat(tables.hasPrices()).isFalse();
    assertThat(tables.tariff(0)).isEmpty();
  }

  @Test
  void aBandFileIsReadAsARouteFileIs() throws Exception {
    table("Zonen 2026\nVorwahl;Tage;Zeit;Zone;Dienst\n0900;;;10;Premium\n0900;Mo-Fr;8-18 Uhr;11.0");
    ChargingConfig tables = load("charging: {bands: t.csv}").charging();
    Instant monday = Instant.parse("2026-03-02T10:00:00Z");
    assertThat(tables.band("+499001", monday)).contains(11);
    assertThat(tables.rowOf("+499001", monday)).contains("t.csv line 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          band,perMinute\\n5,0.09 | 0.09 EUR per minute in increments of 1/1 s
          Zone;Minutenpreis;Takt\\n5;0,09 €;60/1 | 0.09 EUR per minute in increments of 60/1 s
          band,perMinute,setup\\n5,"1,99","0,5" | 1.99 EUR per minute in increments of 1/1 s, and 0.5 EUR for the set-up
          band;perUnit;increments\\n5;0,06;7,2 | 0.06 EUR per unit in increments of 7.2/7.2 s
          band;perMinute;increments\\n5;100;60+1 | 100 EUR per minute in increments of 60/1 s
          band,pulses,increments,setupPulses\\n5,2,20s,1 | 2 pulses per unit in increments of 20/20 s, and 1 pulse for the set-up
          band,perMinute,setup\\n5,,0.20 | 0.2 EUR for the set-up
          band,perMinute\\n5,free | free
          band,perMinute,setup,free\\n5,0,0,x | free
          """)
  void aPriceIsRead(String file, String price) throws Exception {
    table(file);
    assertThat(load(PRICES).charging().price(5)).contains(price);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          band,perMinute\\n5,0,60 | t.csv:2: "60" stands in column 3, which has no heading
          band,perMinute,setup\\n5,0,60 | t.csv:2: "0,60" may be two cells
          band,perMinute,comment\\n5,1,99 €, | t.csv:2: "1,99 €" may be two cells
          band;perMinute\\n5;1,234 | 1,234 may be 1.234 with three decimals or 1234
          band;perMinute\\n5;9 ct | this cost is in CT, and an earlier one in EUR
          band;perMinute;currency\\n5;9;HUF | this cost is in HUF
          band;perMinute\\n5;-1 | "-1" is not a cost
          band;perMinute\\n5;1E+99 | is not a price
          band;price\\n5;1 | column "price" is not known
          band;perMinute;increments\\n5;1;01.01.2026 | is a date, which a spreadsheet makes of 1/1
          band;perMinute;increments\\n5;1;60/0 | a unit of 0 s is not allowed
          band;perUnit\\n5;1 | nothing says how long a unit is
          band;perMinute;increments;setup\\n5;;60/1;0,1 | the row has increments, but no price for them
          band;perMinute\\n5; | the row has no price
          band;perMinute\\n256;1 | use a whole number from 0 to 255
          band;perMinute;free\\n5;1;yes | the row is free, but has a price
          band;pulses;increments;setup\\n5;1;60;1 | both money and pulses
          band;perMinute\\n5;1\\n5;2 | t.csv:3: t.csv line 2 gives band 5 another price
          """)
  void aDoubtfulPriceIsRefused(String file, String error) throws IOException {
    table(file);
    assertThat(errors(PRICES)).singleElement().asString().contains(error);
  }

  @Test
  void wholePricesBetweenCommasNeedTheDecimalMarkStated() throws Exception {
    table("band,perMinute,setup\n5,30,15");
    assertThat(
            load("charging: {currency: HUF, tariffs: {file: t.csv, decimal: point}}")
                .charging()
                .price(5))
        .contains("30 HUF per minute in increments of 1/1 s, and 15 HUF for the set-up");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {tariffs: {band: 5, perMinute: 1}} | the prices name no currency
          {tariffs: {band: 5, perMinute: 9 ct}} | the prices name no currency
          {currency: Euro} | is not a currency
          {currency: EUR, tariffs: {band: 5, perMinute: 0,60}} | quotes around a value with a comma
          {currency: EUR, tariffs: {band: 5, perMinute: [1, 2]}} | is not a cost
          {currency: EUR, pulsePrice: '1,234'} | write it with a decimal point
          {bands: {prefix: '+49', band: 5, day: mon}} | unknown key
          {bands: {band: 5}} | prefix: missing
          {bands: {prefix: '+49'}} | the row has no band
          {bands: [{prefix: '+49', band: 5}, {prefix: '+49', band: 6}]} | gives band 5 to +49
          {bands: none.csv} | there is no file
          """)
  void aWrongKeyIsRefused(String keys, String error) {
    assertThat(errors("charging: " + keys)).singleElement().asString().contains(error);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          +49;5;;08:00-18:00 | t.csv:2: +49 has no band on mon 00:00
          +49;5\\n+49;6;;08-18\\n+49;7;;17-20 | t.csv:4: t.csv line 3 gives +49 another band, and both apply on mon 17:00; band 7 is taken
          +49;5\\n+49;6;holiday | t.csv:3: no day is a holiday
          +49;5\\n+49;6;fri;22-06 | t.csv:3: the time passes midnight
          +49;9 | t.csv:2: band 9 has no price
          """)
  void whatMayNotBeMeantIsWarnedOf(String rows, String warning) throws Exception {
    table("prefix;band;days;time\n" + rows);
    String free = "[{band: 5, free: true}, {band: 6, free: true}, {band: 7, free: true}]";
    assertThat(warnings("charging: {bands: t.csv, tariffs: " + free + "}"))
        .singleElement()
        .asString()
        .contains(warning);
  }

  /** 163 TR 75.98 3.103. */
  @Test
  void bandsZeroAndOneNeedNoRow() throws ConfigException {
    ChargingConfig tables =
        load("charging: {pulsePrice: 0.06 EUR, tariffs: {band: 5, free: true}}").charging();
    assertThat(tables.price(0)).contains("free");
    assertThat(tables.price(1)).contains("one pulse, a pulse at 0.06 EUR");
    assertThat(tables.tariff(2)).isEqualTo(Optional.empty());
  }
}
