package org.isupgw.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table whose header names its columns, in any order. Titles above the header, empty rows,
 * comments after # and repetitions of the header are passed over.
 */
final class CsvTable {
  private static final int MOST_TITLES = 50;
  private static final int MOST_WARNINGS = 100;
  private static final Pattern DATA = Pattern.compile("[^\\p{L}]*[0-9].*|\\p{L}[0-9]+");
  private static final Pattern FIGURE =
      Pattern.compile("[^\\p{L}]*[0-9][^\\p{L}]*|(?![Ee]164)[A-Ea-e][0-9]{3,}");

  /** What a spreadsheet writes for a formula that failed, or a column that is too narrow. */
  private static final Pattern FAILED = Pattern.compile("#(N/A|NV|HIÁNYZIK|[\\p{Lu}/0]+[!?])");

  /** A cause, a ticket or a name, as in "#34" or "#1 Berlin". It is too short for a number. */
  private static final Pattern NUMBERED = Pattern.compile("#[1-9][0-9]{0,4}( \\p{L}.*)?");

  /** What becomes of a column that is not known, and not plainly a note. */
  enum Unknown {
    /** It may be a condition, without which the row would apply too widely. */
    REFUSE,
    /** Only a heading that is close to a known one is refused. */
    WARN,
    /** The reader judges it, by {@link CsvRow#nextStray}. */
    LEAVE
  }

  /** Sees the header before any row, and throws if it will not do. */
  interface Reader {
    RowReader open(CsvHeader header) throws BadValue;
  }

  interface RowReader {
    void read(CsvRow row) throws BadValue;
  }

  private final TableSource source;
  private final List<CsvColumn> columns;
  private final Unknown unknown;
  private final Map<String, ConfigError> warnings = new LinkedHashMap<>();
  private final Set<Integer> passedOver = new HashSet<>();
  private boolean mayBeEmpty;
  private boolean splitAtCommas;
  private Predicate<String> isData = DATA.asMatchPredicate();

  /** A heading that fits several of the columns is taken for the first. */
  CsvTable(TableSource source, List<CsvColumn> columns, Unknown unknown) {
    this.source = source;
    this.columns = columns;
    this.unknown = unknown;
  }

  /** Lets a header with no rows pass. A file with nothing in it is still a failed export. */
  CsvTable mayBeEmpty() {
    mayBeEmpty = true;
    return this;
  }

  /** Says which cells without a figure make a row of data, and no title. */
  CsvTable withWords(Predicate<String> words) {
    isData = isData.or(words);
    return this;
  }

  /** Gives the reader each row of data, and then throws if there was any error. */
  void read(Reader reader) throws ConfigException {
    try (CsvFile file = CsvFile.open(source.file(), cells -> header(cells).score())) {
      splitAtCommas = file.isSplitAtCommas();
      List<CsvFile.Line> start = new ArrayList<>();
      while (start.size() < MOST_TITLES) {
        CsvFile.Line line = next(file);
        if (line == null) {
          break;
        }
        start.add(line);
      }
      int at = headerIn(start);
      List<String> headings = at < 0 ? List.of() : start.get(at).cells();
      int first = at < 0 ? firstDataIn(start) : at + 1;
      if (first == start.size() && start.size() < MOST_TITLES && (at < 0 || !mayBeEmpty)) {
        file.errorIfNone(
            "there is no row of data", "export it again, or remove the key that names it");
        return;
      }
      start.subList(0, Math.max(0, at)).forEach(title -> checkTitle(file, title, headings));
      CsvHeader header = header(headings);
      if (unknown == Unknown.LEAVE) {
        List<CsvFile.Line> sample = start.subList(first, start.size());
        header.dismissRivals(position -> holdsFigures(sample, position));
      }
      int headerLine = start.get(Math.min(at < 0 ? first : at, start.size() - 1)).number();
      RowReader rows = open(file, header, headerLine, reader);
      if (rows != null) {
        start.subList(first, start.size()).forEach(line -> row(file, line, header, headings, rows));
        for (CsvFile.Line line = next(file); line != null; line = next(file)) {
          row(file, line, header, headings, rows);
        }
      }
    }
  }

  /** Reads it, and hands its errors and warnings to the document. */
  void read(Document document, Reader reader) {
    try {
      read(reader);
    } catch (ConfigException e) {
      document.addAll(e);
    }
    document.warnAll(warnings());
  }

  /** Known once the reader is opened. */
  boolean isSplitAtCommas() {
    return splitAtCommas;
  }

  /** Notes something that works, but perhaps not as it was meant. One of each topic is kept. */
  void warn(String topic, int line, String problem, String mend) {
    if (warnings.size() < MOST_WARNINGS) {
      warnings.putIfAbsent(
          topic, new ConfigError(source.file().toString(), line, "", problem, mend));
    }
  }

  /** Warns, once for its column, that a cell of no known meaning is not heeded. */
  void passOver(CsvRow row, int position) {
    if (passedOver.add(position)) {
      CsvHeader header = row.header();
      String column = header.describe(position);
      warn(
          column,
          row.line(),
          "%s is not known, and its %s is passed over"
              .formatted(column, BadValue.quote(row.cells().get(position))),
          header.mend(position));
    }
  }

  static boolean isFigure(String cell) {
    return FIGURE.matcher(cell).matches();
  }

  List<ConfigError> warnings() {
    return List.copyOf(warnings.values());
  }

  private CsvHeader header(List<String> headings) {
    return new CsvHeader(source, columns, headings);
  }

  private CsvFile.@Nullable Line next(CsvFile file) {
    CsvFile.Line line = file.next();
    while (line != null && isComment(line.cells())) {
      checkComment(line);
      line = file.next();
    }
    return line;
  }

  private void checkComment(CsvFile.Line line) {
    List<String> cells = line.cells();
    if (cells.size() > 1 && NUMBERED.matcher(cells.get(0)).matches()) {
      warn(
          "#",
          line.number(),
          "this row is a comment, though "
              + BadValue.quote(cells.get(0))
              + " may be its first cell",
          "remove the #, or put a space after it");
    }
  }

  /** A lone # also heads a column of row numbers. */
  private boolean isComment(List<String> cells) {
    String first = cells.get(0);
    return first.startsWith("#")
        && !FAILED.matcher(first).matches()
        && !(first.equals("#") && isHeader(cells));
  }

  private boolean isHeader(List<String> cells) {
    return cells.stream().noneMatch(CsvTable::isFigure)
        && header(cells).score() > header(List.of()).score();
  }

  /** The row that names most columns; of equals the first, unless a wider one follows at once. */
  private int headerIn(List<CsvFile.Line> start) {
    int best = -1;
    int most = 0;
    for (int i = 0; i < start.size(); i++) {
      List<String> cells = start.get(i).cells();
      int score = isHeader(cells) ? header(cells).score() : 0;
      if (score > most
          || (score > 0
              && score == most
              && best == i - 1
              && width(cells) > width(start.get(best).cells()))) {
        best = i;
        most = score;
      }
    }
    boolean onlyTitle =
        best >= 0
            && best + 1 < start.size()
            && width(start.get(best).cells()) == 1
            && width(start.get(best + 1).cells()) > 1
            && unknown == Unknown.LEAVE;
    return onlyTitle ? -1 : best;
  }

  private int firstDataIn(List<CsvFile.Line> start) {
    int first = 0;
    while (first < start.size() && start.get(first).cells().stream().noneMatch(isData)) {
      first++;
    }
    return first;
  }

  private static boolean holdsFigures(List<CsvFile.Line> lines, int position) {
    return lines.stream()
        .map(CsvFile.Line::cells)
        .anyMatch(cells -> position < cells.size() && DATA.matcher(cells.get(position)).matches());
  }

  private static long width(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static void checkTitle(CsvFile file, CsvFile.Line title, List<String> headings) {
    List<String> cells = title.cells();
    long figures =
        cells.stream().filter(CsvTable::isFigure).filter(c -> !NumberCell.isDate(c)).count();
    if (figures >= 2
        || (figures == 1
            && FIGURE.matcher(cells.get(0)).matches()
            && width(cells) >= width(headings))) {
      file.error(
          title.number(),
          "this looks like a row of data, but stands above the header",
          "move it below the header, or start it with #");
    }
  }

  private @Nullable RowReader open(CsvFile file, CsvHeader header, int line, Reader reader) {
    List<BadValue> faults = new ArrayList<>(header.faults());
    for (int position : unknown == Unknown.LEAVE ? List.<Integer>of() : header.unknown()) {
      Optional<String> meant = header.meant(position);
      String problem = header.describe(position) + " is not known";
      if (meant.isPresent() || unknown == Unknown.REFUSE) {
        String guess = meant.map(name -> "did you mean " + name + "? If not, ").orElse("");
        faults.add(new BadValue(problem, guess + header.mend(position)));
      } else {
        warn(problem, line, problem + ", and is passed over", header.mend(position));
      }
    }
    try {
      if (faults.isEmpty()) {
        return reader.open(header);
      }
    } catch (BadValue e) {
      faults.add(e);
    }
    faults.forEach(fault -> file.error(line, fault.problem(), fault.mend()));
    return null;
  }

  private void row(
      CsvFile file, CsvFile.Line line, CsvHeader header, List<String> headings, RowReader rows) {
    if (line.cells().equals(headings)) {
      return;
    }
    CsvRow row = new CsvRow(line.number(), header, line.cells());
    try {
      if (unknown != Unknown.LEAVE) {
        checkStrays(row);
      }
      rows.read(row);
    } catch (BadValue e) {
      file.error(line.number(), e.problem(), e.mend());
    }
  }

  /** A figure under no heading is most often the second half of a cell with a comma in it. */
  private void checkStrays(CsvRow row) throws BadValue {
    CsvHeader header = row.header();
    for (int i = row.nextStray(0); i >= 0; i = row.nextStray(i + 1)) {
      if (header.heading(i).isEmpty()) {
        String cell = row.cells().get(i);
        String problem =
            BadValue.quote(cell) + " stands in " + header.describe(i) + ", which has no heading";
        String mend = "put quotes around a cell that holds the delimiter, or " + header.mend(i);
        if (unknown == Unknown.REFUSE || DATA.matcher(cell).matches()) {
          throw new BadValue(problem, mend);
        }
        passOver(row, i);
      }
    }
  }
}
