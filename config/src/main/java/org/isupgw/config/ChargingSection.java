package org.isupgw.config;

import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Currency;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code charging}. An item of either table is a row, or a CSV file of rows. */
final class ChargingSection {
  private static final int MOST_ROWS = 200_000;

  /** For one prefix. A look-up goes through them all. */
  private static final int MOST_RIVALS = 100;

  private static final int MOST_DECIMALS = 10;
  private static final BigDecimal DEAREST = BigDecimal.valueOf(1_000_000_000);

  /** The two halves of 0,60 in a file whose delimiter is the comma. */
  private static final Pattern WHOLE = Pattern.compile("[^.,]*[0-9]");

  private static final Pattern FRACTION = Pattern.compile("(?!0$)[0-9]+ *[\\p{L}\\p{Sc}]{0,4}");

  /** For people, as in a price list. */
  private static final CsvColumn NAME =
      CsvColumn.passedOver("name", "^(name|label|destination|service|bezeichnung|ziel|dienst)$");

  private static final List<CsvColumn> BAND_KEYS =
      List.of(TariffRow.BAND, RouteFile.DAYS, RouteFile.TIME, RouteFile.HOLIDAY, NAME);
  private static final List<CsvColumn> BAND_COLUMNS =
      Stream.concat(Stream.of(RouteFile.PREFIX), BAND_KEYS.stream()).toList();
  private static final List<CsvColumn> TARIFF_COLUMNS =
      Stream.concat(TariffRow.COLUMNS.stream(), Stream.of(NAME)).toList();

  private final Document document;
  private final Optional<NodeConfig> node;
  private final Costs costs = new Costs();
  private final ScheduleKeys schedules = new ScheduleKeys("row");
  private final Map<String, List<BandRow>> bands = new LinkedHashMap<>();
  private final Map<Integer, TariffRow> tariffs = new HashMap<>();
  private final Value currency;
  private final Optional<BigDecimal> pulsePrice;
  private int rows;

  ChargingSection(Value value, Optional<NodeConfig> node) {
    this.node = node;
    document = value.place().document();
    Section keys = value.section();
    currency = keys.optional("currency");
    currency.as(text -> isoCode(costs.unit(text)));
    pulsePrice = keys.optional("pulsePrice").as(bounded(costs::yaml));
    keys.optional("bands").items().forEach(item -> bands(item.sectionOr("file")));
    keys.optional("tariffs").items().forEach(item -> tariffs(item.sectionOr("file")));
  }

  boolean knowsHolidays() {
    return bands.values().stream().flatMap(List::stream).anyMatch(r -> r.when().knowsHolidays());
  }

  ChargingConfig finish(Holidays holidays, boolean hasTimeZone) {
    boolean hasMoney =
        pulsePrice.isPresent()
            || tariffs.values().stream().anyMatch(row -> !row.inPulses() && !row.rates().isFree());
    if (!currency.isPresent() && (hasMoney || !costs.unit().isEmpty())) {
      try {
        isoCode(costs.unit());
      } catch (BadValue e) {
        currency.error("the prices name no currency", "add it, as in currency: EUR");
      }
    }
    BandTable table =
        new BandTable(bands, node.map(NodeConfig::timeZone).orElse(ZoneOffset.UTC), holidays);
    ChargingConfig charging = new ChargingConfig(table, tariffs, costs.unit(), pulsePrice);
    new BandWarnings(document, table, holidays).report(charging, hasTimeZone);
    return charging;
  }

  private void bands(Section keys) {
    if (keys.optional("file").isPresent()) {
      bandFile(keys);
      return;
    }
    NumberKeys numbers = new NumberKeys(node);
    List<String> prefixes =
        keys.required("prefix", "\"+49900\"").items().stream()
            .flatMap(item -> numbers.prefix(item).stream())
            .map(prefix -> prefix.equals("+") ? "" : prefix)
            .toList();
    try {
      band(RowOrigin.of(keys.place()), prefixes, Cells.of(keys, BAND_KEYS), keys.place()::warn);
    } catch (BadValue e) {
      keys.place().error(e.problem(), e.mend());
    }
  }

  private void bandFile(Section keys) {
    Optional<TableSource> source = TableSource.read(keys, BAND_COLUMNS);
    NumberCell.Stated stated = NumberCell.Stated.read(keys);
    if (source.isEmpty() || node.isEmpty()) {
      return;
    }
    RouteCells cells = new RouteCells(node.get(), stated);
    CsvTable table = new CsvTable(source.get(), BAND_COLUMNS, CsvTable.Unknown.REFUSE);
    String file = source.get().file().path().toString();
    table.read(
        document,
        header -> {
          header.require(RouteFile.PREFIX);
          header.require(TariffRow.BAND);
          return row ->
              band(
                  new RowOrigin(file, row.line(), true),
                  cells.prefixesOf(row),
                  row,
                  (problem, mend) -> table.warn(problem, row.line(), problem, mend));
        });
  }

  private void band(RowOrigin origin, List<String> prefixes, Cells row, ScheduleKeys.Doubt doubt)
      throws BadValue {
    int band = TariffRow.band(row);
    Schedule when = schedules.schedule(RouteFile.times(row), doubt);
    for (String prefix : prefixes) {
      if (++rows > MOST_ROWS) {
        throw new BadValue(
            "the band table has more than " + MOST_ROWS + " rows", "use shorter prefixes");
      }
      add(new BandRow(origin, prefix, when, band));
    }
  }

  private void add(BandRow row) throws BadValue {
    List<BandRow> rivals = bands.computeIfAbsent(row.prefix(), any -> new ArrayList<>(1));
    Optional<BandRow> twin = rivals.stream().filter(it -> it.when().equals(row.when())).findAny();
    if (twin.isPresent() && twin.get().band() != row.band()) {
      throw new BadValue(
          "%s gives band %d to %s"
              .formatted(twin.get().origin().describe(), twin.get().band(), row.conditions()),
          "keep one of them");
    } else if (rivals.size() >= MOST_RIVALS) {
      throw new BadValue(
          "more than " + MOST_RIVALS + " rows are for " + row.numbers(),
          "list several days or times in one row");
    } else if (twin.isEmpty()) {
      rivals.add(row);
    }
  }

  private void tariffs(Section keys) {
    if (keys.optional("file").isPresent()) {
      tariffFile(keys);
      return;
    }
    try {
      tariff(RowOrigin.of(keys.place()), Cells.of(keys, TARIFF_COLUMNS), costs::yaml);
    } catch (BadValue e) {
      keys.place().error(e.problem(), e.mend());
    }
  }

  private void tariffFile(Section keys) {
    Optional<TableSource> source = TableSource.read(keys, TARIFF_COLUMNS);
    Parser<BigDecimal> money = costs.cells(keys);
    boolean hasPoint =
        keys.optional("decimal").or(Costs.Mark.COMMA, Parsers.choice(Costs.Mark.class))
            == Costs.Mark.POINT;
    if (source.isEmpty()) {
      return;
    }
    CsvTable table = new CsvTable(source.get(), TARIFF_COLUMNS, CsvTable.Unknown.REFUSE);
    String file = source.get().file().path().toString();
    table.read(
        document,
        header -> {
          header.require(TariffRow.BAND);
          return row -> {
            if (table.isSplitAtCommas() && !hasPoint) {
              checkNoPriceIsSplit(row);
            }
            tariff(new RowOrigin(file, row.line(), true), row, money);
          };
        });
  }

  /** Where the next column is a figure too, nothing else would show that. */
  private static void checkNoPriceIsSplit(CsvRow row) throws BadValue {
    for (CsvColumn column : TariffRow.SPLITTABLE) {
      int next = row.header().position(column) + 1;
      if (next > 0
          && next < row.cells().size()
          && WHOLE.matcher(row.get(column)).matches()
          && FRACTION.matcher(row.cells().get(next)).matches()) {
        throw new BadValue(
            BadValue.quote(row.get(column) + "," + row.cells().get(next))
                + " may be two cells, or one figure with a decimal comma",
            "put quotes around such a figure, or write decimal: point beside the file's name");
      }
    }
  }

  private void tariff(RowOrigin origin, Cells cells, Parser<BigDecimal> money) throws BadValue {
    TariffRow row = TariffRow.read(origin, cells, bounded(money), costs::unit);
    TariffRow first = tariffs.putIfAbsent(row.band(), row);
    if (first != null && !first.describe("").equals(row.describe(""))) {
      throw new BadValue(
          first.origin().describe() + " gives band " + row.band() + " another price",
          "keep one of them");
    }
  }

  private static Parser<BigDecimal> bounded(Parser<BigDecimal> money) {
    return text -> {
      BigDecimal price = text.equalsIgnoreCase("free") ? BigDecimal.ZERO : money.parse(text);
      if (price.scale() > MOST_DECIMALS || price.compareTo(DEAREST) >= 0) {
        throw BadValue.isNot(
            text, "a price", "use up to nine digits and " + MOST_DECIMALS + " decimals");
      }
      return price.scale() < 0 ? price.setScale(0) : price;
    };
  }

  private static String isoCode(String text) throws BadValue {
    try {
      return Currency.getInstance(text.toUpperCase(Locale.ROOT)).getCurrencyCode();
    } catch (IllegalArgumentException e) {
      throw BadValue.isNot(text, "a currency", "write its ISO 4217 code, as in EUR or HUF");
    }
  }
}
