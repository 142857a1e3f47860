package org.isupgw.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.isup.tariff.Rates;
import org.isupgw.isup.tariff.SubTariff;

/**
 * A row of the tariff table.
 *
 * @param price zero if time costs nothing
 * @param setUp in pulses if the price is, and else in money
 */
record TariffRow(
    RowOrigin origin,
    int band,
    Basis basis,
    BigDecimal price,
    Increments increments,
    BigDecimal setUp) {
  /** What the price is. */
  enum Basis {
    PER_MINUTE,
    PER_UNIT,
    PULSES
  }

  /** The first unit of time that is charged, and each further one. */
  record Increments(Duration first, Duration next) {
    static final Increments BY_THE_SECOND =
        new Increments(Duration.ofSeconds(1), Duration.ofSeconds(1));

    private static final String SECONDS = "([0-9]{1,5}(?:[.,][0-9]{1,2})?) *(?:s|sec)?";
    private static final Pattern FORM = Pattern.compile(SECONDS + "(?: *[/+] *" + SECONDS + ")?");
    private static final String MEND = "write the seconds of the first and of each further unit";

    static Increments parse(String text) throws BadValue {
      Matcher parts = FORM.matcher(text);
      if (!parts.matches()) {
        throw NumberCell.isDate(text)
            ? new BadValue(
                BadValue.quote(text) + " is a date, which a spreadsheet makes of 1/1 or 60/1",
                "format the column as text, or write 60+1")
            : BadValue.isNot(text, "an increment", MEND + ", as in 60/60, 60/1 or 1/1");
      }
      Duration first = seconds(parts.group(1));
      return new Increments(first, parts.group(2) == null ? first : seconds(parts.group(2)));
    }

    private static Duration seconds(String text) throws BadValue {
      long millis = new BigDecimal(text.replace(',', '.')).movePointRight(3).longValue();
      if (millis < 100 || millis > Duration.ofHours(10).toMillis()) {
        throw new BadValue("a unit of " + text + " s is not allowed", MEND + ", from 0.1 to 36000");
      }
      return Duration.ofMillis(millis);
    }

    @Override
    public String toString() {
      return text(first) + "/" + text(next);
    }

    private static String text(Duration time) {
      return BigDecimal.valueOf(time.toMillis(), 3).stripTrailingZeros().toPlainString();
    }
  }

  static final CsvColumn BAND =
      CsvColumn.of("band", "charge band", "chargeband number", "zone", "Tarifzone");
  private static final CsvColumn PER_MINUTE =
      CsvColumn.of(
          "perMinute", "price per minute", "price/min", "per min", "Minutenpreis", "percdíj");
  private static final CsvColumn PER_UNIT =
      CsvColumn.of("perUnit", "price per unit", "unit price", "Preis je Takt");
  private static final CsvColumn PULSES = CsvColumn.of("pulses", "Impulse");
  private static final CsvColumn INCREMENTS =
      CsvColumn.of("increments", "increment", "Takt", "Taktung");
  private static final CsvColumn SET_UP =
      CsvColumn.of(
          "setup", "setup charge", "setup fee", "per call", "Verbindungsentgelt", "kapcsolási díj");
  private static final CsvColumn SET_UP_PULSES = CsvColumn.of("setupPulses");
  private static final CsvColumn FREE = CsvColumn.of("free", "kostenlos");
  private static final CsvColumn CURRENCY = CsvColumn.of("currency", "Währung", "pénznem");

  /** Those whose figures may have decimals. */
  static final List<CsvColumn> SPLITTABLE = List.of(PER_MINUTE, PER_UNIT, SET_UP);

  static final List<CsvColumn> COLUMNS =
      List.of(
          BAND, PER_MINUTE, PER_UNIT, PULSES, INCREMENTS, SET_UP, SET_UP_PULSES, FREE, CURRENCY);

  static int band(Cells row) throws BadValue {
    return row.as(BAND, TariffRow::octet)
        .orElseThrow(() -> new BadValue("the row has no band", "write a number from 0 to 255"));
  }

  static TariffRow read(RowOrigin origin, Cells row, Parser<BigDecimal> money, Parser<String> unit)
      throws BadValue {
    int band = band(row);
    row.as(CURRENCY, unit);
    Optional<BigDecimal> perMinute = row.as(PER_MINUTE, money);
    Optional<BigDecimal> perUnit = row.as(PER_UNIT, money);
    Optional<BigDecimal> setUp = row.as(SET_UP, money);
    Optional<BigDecimal> pulses = row.as(PULSES, TariffRow::octet).map(BigDecimal::valueOf);
    Optional<BigDecimal> first = row.as(SET_UP_PULSES, TariffRow::octet).map(BigDecimal::valueOf);
    Optional<Increments> increments = row.as(INCREMENTS, Increments::parse);
    boolean free = row.as(FREE, ActionCells::flag).orElse(false);
    boolean inMoney = costs(perMinute) || costs(perUnit) || costs(setUp);
    boolean inPulses = costs(pulses) || costs(first);
    if (inMoney && inPulses) {
      throw new BadValue("the row has both money and pulses", "keep one of them");
    } else if (costs(perMinute) && costs(perUnit)) {
      throw new BadValue("the row has both perMinute and perUnit", "keep one of them");
    } else if (free && (inMoney || inPulses)) {
      throw new BadValue("the row is free, but has a price", "keep one of them");
    } else if (!free
        && List.of(perMinute, perUnit, setUp, pulses, first).stream().allMatch(Optional::isEmpty)) {
      throw new BadValue("the row has no price", "give perMinute, perUnit, pulses, setup or free");
    } else if (increments.isEmpty() && (costs(perUnit) || costs(pulses))) {
      throw new BadValue("nothing says how long a unit is", "give increments, as in 60/60");
    } else if (increments.isPresent()
        && !free
        && perMinute.or(() -> perUnit).or(() -> pulses).isEmpty()) {
      throw new BadValue(
          "the row has increments, but no price for them", "give one, or 0 if time is free");
    }
    Basis basis = inPulses ? Basis.PULSES : costs(perUnit) ? Basis.PER_UNIT : Basis.PER_MINUTE;
    return new TariffRow(
        origin,
        band,
        basis,
        (inPulses ? pulses : costs(perUnit) ? perUnit : perMinute).orElse(BigDecimal.ZERO),
        increments.orElse(Increments.BY_THE_SECOND),
        (inPulses ? first : setUp).orElse(BigDecimal.ZERO));
  }

  boolean inPulses() {
    return basis == Basis.PULSES;
  }

  Rates rates() {
    List<SubTariff> sequence = new ArrayList<>();
    if (price.signum() > 0) {
      if (!increments.first().equals(increments.next())) {
        sequence.add(part(increments.first(), increments.first()));
      }
      sequence.add(part(increments.next(), SubTariff.UNLIMITED));
    }
    return new Rates(BigDecimal.ZERO, setUp, sequence, false);
  }

  String describe(String currency) {
    List<String> parts = new ArrayList<>();
    if (price.signum() > 0) {
      String per = basis == Basis.PER_MINUTE ? " per minute" : " per unit";
      parts.add(amount(price, currency) + per + " in increments of " + increments + " s");
    }
    if (setUp.signum() > 0) {
      parts.add(amount(setUp, currency) + " for the set-up");
    }
    return parts.isEmpty() ? "free" : String.join(", and ", parts);
  }

  private String amount(BigDecimal figure, String currency) {
    String pulses = figure.compareTo(BigDecimal.ONE) == 0 ? "pulse" : "pulses";
    return figure.toPlainString() + " " + (inPulses() ? pulses : currency);
  }

  private SubTariff part(Duration step, Duration duration) {
    Duration per = basis == Basis.PER_MINUTE ? Duration.ofMinutes(1) : step;
    return new SubTariff(price, per, step, duration);
  }

  private static boolean costs(Optional<BigDecimal> price) {
    return price.filter(figure -> figure.signum() > 0).isPresent();
  }

  private static int octet(String text) throws BadValue {
    return Parsers.integer(0, 255).parse(ActionCells.whole(text));
  }
}
