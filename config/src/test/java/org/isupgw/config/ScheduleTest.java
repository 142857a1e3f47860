package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest extends RoutingSamples {
  /** 2027-03-01 is a Monday. */
  @ParameterizedTest
  @CsvSource({
    "2027-03-01T07:59, usual",
    "2027-03-01T08:00, peak",
    "2027-03-01T12:30, lunch",
    "2027-03-05T17:59, peak",
    "2027-03-05T18:00, usual",
    "2027-03-05T23:00, night",
    "2027-03-06T05:59, night",
    "2027-03-06T12:30, rest",
    "2027-03-26T12:30, rest",
    "2027-03-26T03:00, night",
    "2028-12-25T12:30, rest",
    "2027-03-02T12:30, rest",
    "2028-03-02T12:30, lunch"
  })
  void holidaysComeFirstAndThenTheNarrowerTime(String time, String route) throws Exception {
    Config config =
        load(
            """
            holidays: [12-25, easter-2, 2027-03-02]
            routes:
              - {from: east, to: a, name: usual}
              - {from: east, to: b, name: peak, days: mon-fri, time: 08:00-18:00}
              - {from: east, to: west, name: lunch, days: mon-fri, time: 12:00-13:00}
              - {from: east, to: [a, b], name: night, time: 22:00-06:00}
              - {from: east, to: [b, a], name: rest, days: [sat, sun, holiday], time: 06:00-22:00}
            """);
    assertThat(taker(config, "+49", time)).isEqualTo(route);
    assertThat(config.warnings()).isEmpty();
  }

  @Test
  void aHolidayIsItsWeekdayUnlessTheRouteSaysOtherwise() throws Exception {
    Config config =
        load(
            """
            holidays: 03-01
            routes:
              - {from: east, prefix: +49, to: a, name: weekdays, days: mon-fri}
              - {from: east, prefix: +36, to: a, name: workdays, days: mon-fri, holiday: false}
            """);
    assertThat(taker(config, "+49", "2027-03-01T10:00")).isEqualTo("weekdays");
    assertThat(taker(config, "+36", "2027-03-01T10:00")).isEqualTo("none");
    assertThat(taker(config, "+36", "2027-03-02T10:00")).isEqualTo("workdays");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          days: Mo–Fr, time: 8 - 18 Uhr | mon-fri 08:00-18:00
          days: [Saturday, So., holidays] | sat-sun and holidays
          days: fri-mon, holiday: true | mon and fri-sun on holidays
          days: weekend, time: [0800-1200, 13.30-23:59] | sat-sun 08:00-12:00 and 13:30-24:00
          time: "18:00:00-00:00:00" | 18:00-24:00
          """)
  void daysAndTimesAreTakenAsPeopleWriteThem(String keys, String meaning) throws Exception {
    assertThat(load("routes: {from: east, to: a, " + keys + "}").routes().get(0).when())
        .hasToString(meaning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          days: 1-5 | may count from Sunday or from Monday
          days: workdays | is not a day
          days: [] | an empty list
          time: 08:00 | is not a span of time
          time: 8am-6pm | use the 24-hour clock
          time: 08:00-25:00 | is not a span of time
          time: 00:00-00:00 | may be no time or the whole day
          days: holiday, holiday: false | keep one of them
          days: mon-sun | no condition tells them apart
          time: 08:00-18:00}, {from: east, to: west, days: sat | both apply on sat 08:00
          days: [sat, holiday]}, {from: east, to: west, days: [sun, holiday] | both apply on a holiday, mon 00:00
          """)
  void aWrongOrTiedTimeIsOneError(String keys, String expected) {
    assertThat(errors("routes: [{from: east, to: b}, {from: east, to: a, " + keys + "}]"))
        .singleElement()
        .asString()
        .contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          routes: {from: east, to: a, days: fri, time: 22:00-06:00} | is read as fri 00:00-06:00 and 22:00-24:00
          routes: {from: east, to: a, days: holiday} | no day is a holiday
          holidays: 12-25 | no route names holidays
          """)
  void whatMayNotBeMeantGetsAWarning(String keys, String expected) throws Exception {
    assertThat(warnings(keys)).singleElement().asString().contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          date,name\\n2027-10-03,Unity | 2027-10-03
          Feiertag;Datum\\nUnity;03.10.2027 | 2027-10-03
          03.10.;Unity | 10-03
          date,name\\n3 Oct,Unity | 10-03
          date;name\\n03. Okt;Unity | 10-03
          date,name\\nOctober 3,Unity | 10-03
          date,name\\n--10-03,Unity | 10-03
          """)
  void holidaysMayComeFromAFile(String text, String entry) throws Exception {
    table(text);
    Holidays holidays = load("holidays: t.csv").routing().holidays();
    assertThat(holidays.names()).containsOnlyKeys(entry);
    assertThat(holidays.name(LocalDate.of(2027, 10, 3))).contains("Unity");
  }

  @ParameterizedTest
  @CsvSource({
    "03/10, may be",
    "03/10/2027, may start with the day",
    "25-12, month first",
    "02-30, not a date",
    "46298, date"
  })
  void aDoubtfulDateIsRefused(String date, String expected) {
    assertThat(errors("holidays: " + date)).singleElement().asString().contains(expected);
  }

  @Test
  void theOrderOfDatesMayBeStated() throws Exception {
    table("date\n03/10/2027");
    assertThat(load("holidays: {file: t.csv, dates: mdy}").routing().holidays().names())
        .containsOnlyKeys("2027-03-10");
  }

  @ParameterizedTest
  @CsvSource({"2000-04-23", "2008-03-23", "2024-03-31", "2025-04-20", "2027-03-28", "2038-04-25"})
  void easterMoves(LocalDate sunday) throws Exception {
    Holidays holidays = load("holidays: {date: Easter + 1, name: Monday}").routing().holidays();
    assertThat(holidays.name(sunday.plusDays(1))).contains("Monday");
    assertThat(holidays.name(sunday)).isEmpty();
  }
}
