package org.isupgw.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads {@code priceFiles}: what each target charges, by prefix. */
final class PriceFiles {
  private static final CsvColumn PREFIX = RouteFile.PREFIX;
  private static final CsvColumn COST = ActionCells.COST;
  private static final CsvColumn TARGET =
      CsvColumn.of("target", "to", "carrier", "supplier", "Anbieter");
  private static final CsvColumn CURRENCY = CsvColumn.of("currency", "Währung");

  private static final CsvColumn PART =
      CsvColumn.of(
          "countryCode", "cc", "area code", "Landesvorwahl", "Ländervorwahl", "Ortsvorwahl");

  /** What would make a price hold only in part. */
  private static final CsvColumn LIMIT =
      CsvColumn.matching(
          "validity",
          "valid|gu?e?ltig|effective|ervenyes|date|datum|^(days|time|timeband|origin|calling)$");

  /** The names of the prefixes, which are for people. */
  private static final List<CsvColumn> LABELS =
      List.of(
          CsvColumn.of("destination", "Ziel"),
          CsvColumn.of("name"),
          CsvColumn.of("country", "Land"));

  private final RoutesSection.Context context;
  private final Map<String, Map<String, BigDecimal>> prices = new HashMap<>();
  private final List<CsvColumn> columns =
      new ArrayList<>(List.of(PREFIX, COST, TARGET, CURRENCY, PART));

  /** A list may also have one column of prices for each target, under its name. */
  private final List<CsvColumn> byTarget = new ArrayList<>();

  private PriceFiles(RoutesSection.Context context) {
    this.context = context;
    List<String> names = context.ends().all();
    List<String> folded = names.stream().map(CsvColumn::fold).toList();
    for (int i = 0; i < names.size(); i++) {
      if (folded.indexOf(folded.get(i)) == folded.lastIndexOf(folded.get(i))) {
        byTarget.add(CsvColumn.of(names.get(i)));
      }
    }
    columns.addAll(byTarget);
    columns.add(LIMIT);
    columns.addAll(LABELS);
  }

  /** By target, and then by prefix. */
  static Map<String, Map<String, BigDecimal>> read(Value list, RoutesSection.Context context) {
    if (!list.isPresent()) {
      return Map.of();
    }
    PriceFiles reader = new PriceFiles(context);
    list.items().forEach(item -> reader.file(item.sectionOr("file")));
    return reader.prices;
  }

  private void file(Section keys) {
    Optional<TableSource> source = TableSource.read(keys, columns);
    NumberCell.Stated stated = NumberCell.Stated.read(keys);
    Parser<BigDecimal> costs = context.costs().cells(keys);
    Value given = keys.optional("target");
    List<String> usual = given.list(context.ends()::end);
    if (source.isPresent() && context.node().isPresent() && usual.size() == given.items().size()) {
      RouteCells cells = new RouteCells(context.node().get(), stated);
      context.read(
          new CsvTable(source.get(), columns, CsvTable.Unknown.WARN),
          header -> {
            List<CsvColumn> wide = byTarget.stream().filter(header::has).toList();
            check(header, !wide.isEmpty(), !usual.isEmpty());
            return row -> row(row, cells, costs, usual, wide);
          });
    }
  }

  private static void check(CsvHeader header, boolean wide, boolean hasTarget) throws BadValue {
    if (!header.isWritten() && hasTarget) {
      header.assume(List.of(PREFIX, COST));
    }
    header.require(PREFIX);
    if (header.has(LIMIT)) {
      int position = header.position(LIMIT);
      throw new BadValue(
          header.describe(position)
              + " may limit a price, but each holds for all calls from the reload on",
          "keep only the rows that hold now, and " + header.mend(position));
    } else if (header.has(PART)) {
      int position = header.position(PART);
      throw new BadValue(
          header.describe(position) + " may be a part of the prefix",
          "put whole prefixes in one column, and " + header.mend(position));
    } else if (wide && (header.has(COST) || header.has(TARGET) || hasTarget)) {
      throw new BadValue(
          "a column has the name of a target, but the list also says its target or cost otherwise",
          "use a column for each target, or the columns target and cost");
    } else if (!wide) {
      header.require(COST);
      if (!hasTarget && !header.has(TARGET)) {
        throw new BadValue(
            "nothing says whose prices these are",
            "add a column target, or name it beside the file's name, as in target: core");
      }
    }
  }

  private void row(
      CsvRow row,
      RouteCells cells,
      Parser<BigDecimal> costs,
      List<String> usual,
      List<CsvColumn> wide)
      throws BadValue {
    if (context.budget().isSpent()) {
      return;
    }
    row.as(CURRENCY, context.costs()::unit);
    List<String> prefixes = cells.prefixesOf(row);
    for (CsvColumn column : wide) {
      Optional<BigDecimal> cost =
          row.get(column).equals("-") ? Optional.empty() : row.as(column, costs);
      if (cost.isPresent()) {
        put(column.name(), prefixes, cost.get());
      }
    }
    if (wide.isEmpty()) {
      BigDecimal cost =
          row.as(COST, costs)
              .orElseThrow(
                  () -> new BadValue("the row has no cost", "write one, or remove the row"));
      List<String> targets =
          row.as(TARGET, cell -> RouteCells.words(cell, context.ends()::end)).orElse(usual);
      if (targets.isEmpty()) {
        throw new BadValue("the row has no target", "name a trunk group or peer in each row");
      }
      for (String target : targets) {
        put(target, prefixes, cost);
      }
    }
  }

  private void put(String target, List<String> prefixes, BigDecimal cost) throws BadValue {
    Map<String, BigDecimal> list = prices.computeIfAbsent(target, name -> new HashMap<>());
    for (String prefix : prefixes) {
      context.budget().price();
      BigDecimal first = list.putIfAbsent(prefix, cost);
      if (first != null && first.compareTo(cost) != 0) {
        throw new BadValue(
            "an earlier row gives %s the price %s for %s"
                .formatted(
                    target, first.toPlainString(), prefix.isEmpty() ? "every number" : prefix),
            "keep one of them");
      }
    }
  }
}
