package org.isupgw.config;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the file that an entry of {@code screening} names. */
final class ScreeningFile {
  private static final CsvColumn CALLING =
      CsvColumn.of(
          "calling",
          "calling number",
          "calling prefix",
          "calling party",
          "calling party number",
          "caller",
          "caller id",
          "cli",
          "ani",
          "A-number",
          "A-Nummer",
          "A-Rufnummer",
          "Anrufer",
          "hívó",
          "hívószám");
  private static final CsvColumn PREFIX =
      CsvColumn.of(
          "prefix",
          "called",
          "called number",
          "called prefix",
          "called party",
          "called party number",
          "callee",
          "destination",
          "dnis",
          "B-number",
          "B-Nummer",
          "B-Rufnummer",
          "Präfix",
          "Ziel",
          "Zielrufnummer",
          "hívott",
          "hívott szám");
  private static final CsvColumn BAR = CsvColumn.of("bar", "cause", "action", "Ursache", "Aktion");
  private static final CsvColumn ALLOW = CsvColumn.of("allow", "erlaubt");
  private static final CsvColumn FROM = CsvColumn.of("from");
  static final CsvColumn MATCH = CsvColumn.of("match");

  /** Whose number it is. Nothing depends on it. */
  static final CsvColumn NAME = CsvColumn.of("name");

  static final List<CsvColumn> COLUMNS = List.of(CALLING, PREFIX, BAR, ALLOW, FROM, MATCH, NAME);

  private static final List<NumberPattern> EVERY = List.of(NumberPattern.EVERY);

  private final Given entry;
  private final ScreeningCells cells;
  private final ScreeningRows rows;
  private final Map<String, Set<String>> sources = new HashMap<>();

  /** What an entry says for all the rows of its file. */
  record Given(
      Set<String> from,
      Optional<List<NumberPattern>> called,
      Optional<List<NumberPattern>> calling,
      int action,
      boolean whole) {}

  ScreeningFile(Given entry, ScreeningCells cells, ScreeningRows rows) {
    this.entry = entry;
    this.cells = cells;
    this.rows = rows;
  }

  /** Reads a list of either kind, whose errors and warnings go to the document. */
  static void read(
      TableSource source, List<CsvColumn> columns, CsvTable.Reader reader, Document document) {
    CsvTable table =
        new CsvTable(source, columns, CsvTable.Unknown.REFUSE)
            .mayBeEmpty()
            .withWords(ScreeningCells::isWord);
    try {
      table.read(reader);
    } catch (ConfigException e) {
      document.addAll(e);
    }
    document.warnAll(table.warnings());
  }

  CsvTable.RowReader open(CsvHeader header) throws BadValue {
    if (!header.has(CALLING) && !header.has(PREFIX)) {
      throw new BadValue(
          "no header says whether these are calling or called numbers",
          "head the column calling or prefix, or write columns: {calling: 1} or"
              + " columns: {prefix: 1} beside the file's name");
    }
    if ((header.has(CALLING) && entry.calling().isPresent())
        || (header.has(PREFIX) && entry.called().isPresent())) {
      throw new BadValue(
          "this file and the entry that names it both give the same one of a call's numbers",
          "move the entry's calling or prefix to an entry of its own");
    }
    if (!header.has(FROM)) {
      var unused = rows.table(entry.from());
    }
    return this::read;
  }

  private void read(CsvRow row) throws BadValue {
    boolean whole = row.as(MATCH, ScreeningCells::isWhole).orElse(entry.whole());
    Optional<NumberPattern> called = row.as(PREFIX, cell -> cells.number(cell, whole));
    Optional<NumberPattern> calling = row.as(CALLING, cell -> cells.calling(cell, whole));
    if (called.isEmpty() && calling.isEmpty()) {
      throw new BadValue("this row has no number", "add one, or write * if every call is meant");
    }
    int action =
        ScreeningCells.action(
            row.as(BAR, cell -> ScreeningCells.action(cell, entry.action())),
            row.as(ALLOW, ScreeningCells::allows),
            entry.action());
    rows.add(
        row.as(FROM, this::sources).orElse(entry.from()),
        called.map(List::of).or(entry::called).orElse(EVERY),
        calling.map(List::of).or(entry::calling).orElse(EVERY),
        action,
        row.line());
  }

  private Set<String> sources(String cell) throws BadValue {
    Set<String> known = sources.get(cell);
    if (known != null) {
      return known;
    }
    if (sources.size() == ScreeningSection.MOST_LISTS) {
      throw new BadValue("too many different sets of sources", "name one source in a row");
    }
    Set<String> names = new LinkedHashSet<>();
    for (String name : cell.split("[\\s,;|]+", -1)) {
      if (!entry.from().contains(name)) {
        throw BadValue.isNot(
            name,
            "a trunk group or peer that this list is for",
            "head a column of numbers calling, or "
                + Spelling.suggest(name, List.copyOf(entry.from())));
      }
      names.add(name);
    }
    sources.put(cell, names);
    return names;
  }
}
