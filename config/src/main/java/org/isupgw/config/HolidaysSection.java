package org.isupgw.config;

import java.time.DateTimeException;
import java.time.MonthDay;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code holidays}: dates, and files of them. */
final class HolidaysSection {
  private static final int MOST_DAYS = 10_000;
  private static final CsvColumn DATE = CsvColumn.of("date", "day", "Datum", "Tag");
  private static final CsvColumn NAME =
      CsvColumn.of("name", "holiday", "Feiertag", "Bezeichnung", "megnevezés");
  private static final List<CsvColumn> COLUMNS =
      List.of(DATE, NAME, CsvColumn.of("weekday", "Wochentag"));
  private static final int LEAP_YEAR = 2000;

  private static final Pattern FILE = Pattern.compile(".*\\.\\p{Alpha}{3}");
  private static final Pattern EASTER = Pattern.compile("(?i)easter *(?:([-+]) *([0-9]{1,2}))?");
  private static final Pattern FIGURES =
      Pattern.compile("(?:--)?([0-9]{1,2})([-./]) ?([0-9]{1,2})\\.?");
  private static final Pattern WORDS =
      Pattern.compile("[0-9]{1,2}[-. ]+\\p{L}{3,}\\.?|\\p{L}{3,}[-. ]+[0-9]{1,2}\\.?");

  private final RoutesSection.Context context;
  private final Map<String, String> listed = new HashMap<>();
  private final Map<String, String> ofFiles = new HashMap<>();

  private HolidaysSection(RoutesSection.Context context) {
    this.context = context;
  }

  static Holidays read(Value list, RoutesSection.Context context) {
    HolidaysSection reader = new HolidaysSection(context);
    context.node().ifPresent(sound -> list.items().forEach(reader::item));
    Map<String, String> all = new HashMap<>(reader.ofFiles);
    all.putAll(reader.listed);
    return new Holidays(all, reader.ofFiles);
  }

  private void item(Value item) {
    boolean isFile =
        !item.hasKeys()
            && item.or(
                false, text -> FILE.matcher(text).matches() && !WORDS.matcher(text).matches());
    Section keys = item.sectionOr(isFile ? "file" : "date");
    if (keys.optional("file").isPresent()) {
      Optional<DateCell.Order> order = keys.optional("dates").as(DateCell::order);
      TableSource.read(keys, COLUMNS)
          .ifPresent(
              source ->
                  context.read(
                      new CsvTable(source, COLUMNS, CsvTable.Unknown.WARN).mayBeEmpty(),
                      header -> open(header, order)));
    } else {
      String name = keys.optional("name").or("", RouteKeys::label);
      keys.required("date", "12-25")
          .as(text -> day(text, Optional.empty()))
          .ifPresent(day -> listed.putIfAbsent(day, name));
    }
  }

  private CsvTable.RowReader open(CsvHeader header, Optional<DateCell.Order> order)
      throws BadValue {
    if (!header.isWritten()) {
      header.assume(List.of(DATE, NAME));
    }
    header.require(DATE);
    return row -> {
      String day =
          row.as(DATE, cell -> day(cell, order))
              .orElseThrow(
                  () -> new BadValue("the row has no date", "write one, or remove the row"));
      if (ofFiles.size() >= MOST_DAYS) {
        throw new BadValue("there are more than " + MOST_DAYS + " holidays", "remove past years");
      }
      ofFiles.putIfAbsent(day, row.as(NAME, RouteKeys::label).orElse(""));
    };
  }

  /** As a key of {@link Holidays}. */
  private String day(String text, Optional<DateCell.Order> order) throws BadValue {
    Matcher easter = EASTER.matcher(text);
    if (easter.matches()) {
      return Holidays.byEaster(
          easter.group(1) == null ? 0 : Integer.parseInt(easter.group(1) + easter.group(2)));
    }
    NodeConfig node = context.node().orElseThrow();
    try {
      Optional<MonthDay> yearly = yearly(text, node);
      return yearly.isPresent()
          ? Holidays.yearly(yearly.get())
          : DateCell.day(text, node, order).toString();
    } catch (DateTimeException e) {
      throw BadValue.isNot(
          text, "a date", "write 2027-03-26, or for every year the month first, as in 12-25");
    }
  }

  private static Optional<MonthDay> yearly(String text, NodeConfig node) throws BadValue {
    if (WORDS.matcher(text).matches()) {
      return Optional.of(
          MonthDay.from(DateCell.day(text + " " + LEAP_YEAR, node, Optional.empty())));
    }
    Matcher figures = FIGURES.matcher(text);
    if (!figures.matches()) {
      return Optional.empty();
    }
    int first = Integer.parseInt(figures.group(1));
    int second = Integer.parseInt(figures.group(3));
    if (figures.group(2).equals("-") || first == second || second > 12) {
      return Optional.of(MonthDay.of(first, second));
    }
    // Hungary also writes dots, but the month first.
    boolean german =
        figures.group(2).equals(".") && text.endsWith(".") && !node.countryCode().equals("36");
    if (first > 12 || german) {
      return Optional.of(MonthDay.of(second, first));
    }
    throw new BadValue(
        "%s may be day %d of month %d, or day %d of month %d"
            .formatted(text, first, second, second, first),
        "write the month first, with a hyphen, as in 12-25");
  }
}
