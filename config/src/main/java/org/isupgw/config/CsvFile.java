package org.isupgw.config;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a CSV file of any size, as people and spreadsheets save it: in any encoding that
 * {@link ConfigText} knows, and with any of the usual delimiters. {@link CsvTable} gives them their
 * meaning.
 */
final class CsvFile implements AutoCloseable {
  private static final List<String> DELIMITERS = List.of(";", "\t", "|", ",");
  private static final int SAMPLE = 64 << 10;
  private static final int SAMPLE_HEADERS = 20;
  private static final int MOST_ERRORS = 100;

  /** Spreadsheets keep a number as text by ="0123" or by a leading apostrophe. */
  private static final Pattern AS_TEXT = Pattern.compile("=?\"(.*)\"|'(.*?)'?");

  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\x1A]");

  private static final Pattern NUMBER = Pattern.compile("\\+?[0-9][0-9 /()-]*");

  /** A row with something in it, and the line on which it starts. */
  record Line(int number, List<String> cells) {}

  private final InputFile source;
  private final String delimiter;
  private final RowLimit limit;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final List<ConfigError> errors = new ArrayList<>();
  private boolean ended;

  private CsvFile(InputFile source, BufferedReader text, CSVFormat format) throws IOException {
    this.source = source;
    delimiter = format.getDelimiterString();
    limit = new RowLimit(text);
    parser = format.parse(limit);
    records = parser.iterator();
  }

  /**
   * @param known how many known headings a row has, which tells the delimiter best
   */
  static CsvFile open(InputFile source, ToIntFunction<List<String>> known) throws ConfigException {
    try {
      BufferedReader text = ConfigText.open(source);
      try {
        return new CsvFile(source, text, format(text, known));
      } catch (IOException e) {
        text.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(source, e);
    }
  }

  /** Null at the end, and when it is no use reading on. */
  @Nullable Line next() {
    if (!ended && errors.size() >= MOST_ERRORS) {
      error(0, "too many errors to read on", "mend these, and check that it is the right file");
      ended = true;
    }
    while (!ended) {
      int number = (int) parser.getCurrentLineNumber() + 1;
      List<String> cells = cells(number);
      if (parser.getCurrentLineNumber() > number) {
        checkNoRowIsQuoted(number, cells);
      }
      if (!cells.isEmpty()) {
        return new Line(number, cells);
      }
    }
    return null;
  }

  void error(int line, String problem, String mend) {
    errors.add(new ConfigError(source.toString(), line, "", problem, mend));
  }

  /** For a fault of the whole file that another error would explain. */
  void errorIfNone(String problem, String mend) {
    if (errors.isEmpty()) {
      error(0, problem, mend);
    }
  }

  /** Throws the errors, if there were any. */
  @Override
  public void close() throws ConfigException {
    try {
      parser.close();
    } catch (IOException e) {
      throw unreadable(source, e);
    }
    if (!errors.isEmpty()) {
      errors.sort(Comparator.comparingInt(e -> e.line() == 0 ? Integer.MAX_VALUE : e.line()));
      throw new ConfigException(errors);
    }
  }

  boolean isSplitAtCommas() {
    return delimiter.equals(",");
  }

  /** The next row, without the empty cells at its end. */
  private List<String> cells(int line) {
    List<String> cells = new ArrayList<>();
    try {
      ended = !records.hasNext();
      if (!ended) {
        limit.rowEnded();
        for (String cell : records.next().values()) {
          cells.add(tidy(cell));
        }
      }
    } catch (UncheckedIOException e) {
      String problem =
          limit.isExceeded()
              ? "a quotation mark is not closed, or the row is longer than "
                  + RowLimit.LONGEST
                  + " characters"
              : "a quotation mark is not closed, or text follows it";
      error(line, problem, "mend the quotes");
      ended = true;
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** Two stray quotation marks, such as ditto marks, make one cell of all the rows between them. */
  private void checkNoRowIsQuoted(int line, List<String> cells) {
    for (int position = 1; position < cells.size(); position++) {
      List<String> before = cells.subList(0, position);
      if (cells.get(position).lines().anyMatch(text -> startsLike(before, text))) {
        error(
            line,
            "a quoted cell runs on to line %d, and holds what looks like a row"
                .formatted(parser.getCurrentLineNumber()),
            "remove the stray quotation marks, or write the cell on one line");
        return;
      }
    }
  }

  private boolean startsLike(List<String> row, String text) {
    String[] parts = text.split(Pattern.quote(delimiter), -1);
    return parts.length > row.size()
        && IntStream.range(0, row.size())
            .anyMatch(i -> isNumber(row.get(i)) && isNumber(parts[i].strip()));
  }

  private static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  private static ConfigException unreadable(InputFile source, IOException e) {
    return new ConfigException(
        source.toString(),
        0,
        "cannot be read (" + e.getMessage() + ")",
        "check the path and the permissions");
  }

  /**
   * Takes the delimiter that gives the best header, or else the one that most lines have. Leaves
   * the text after any byte-order mark.
   */
  private static CSVFormat format(BufferedReader text, ToIntFunction<List<String>> known)
      throws IOException {
    char[] start = new char[SAMPLE];
    text.mark(SAMPLE);
    String sample = new String(start, 0, Math.max(0, text.read(start)));
    text.reset();
    for (int i = 0; sample.startsWith("\uFEFF", i); i++) {
      text.read();
    }
    List<String> lines =
        sample.replaceAll("\"[^\"]*\"", "").lines().filter(l -> !l.startsWith("#")).toList();
    ToIntFunction<String> uses = d -> (int) lines.stream().filter(l -> l.contains(d)).count();
    ToIntFunction<String> headings =
        d ->
            lines.stream()
                .limit(SAMPLE_HEADERS)
                .mapToInt(l -> known.applyAsInt(Stream.of(l.split(Pattern.quote(d))).toList()))
                .filter(count -> count > 1 && 2 * uses.applyAsInt(d) > lines.size())
                .max()
                .orElse(0);
    String delimiter =
        DELIMITERS.stream()
            .max(Comparator.comparingInt(headings).thenComparingInt(uses))
            .orElseThrow();
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }

  private static String tidy(String cell) {
    if (isPlain(cell)) {
      return cell;
    }
    String plain =
        INVISIBLE.matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC)).replaceAll("").strip();
    Matcher text = AS_TEXT.matcher(plain);
    return text.matches() ? Objects.requireNonNullElse(text.group(1), text.group(2)) : plain;
  }

  /** Most cells are, and a million of them cannot wait for the patterns. */
  private static boolean isPlain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c > 'z' || (c < '(' && (c != ' ' || i == 0 || i == cell.length() - 1))) {
        return false;
      }
    }
    return true;
  }
}
