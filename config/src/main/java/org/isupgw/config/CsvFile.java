package org.isupgw.config;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A table in a CSV file of any size, as people and spreadsheets save it: in any encoding that
 * {@link ConfigText} knows, with any of the usual delimiters, and with or without a title and a
 * header. Empty rows, comments after # and further columns are passed over.
 */
final class CsvFile {
  private static final String DELIMITERS = ";\t|,";
  private static final int SAMPLE = 64 << 10;
  private static final int MOST_ERRORS = 100;

  /** Spreadsheets keep a number as text by ="0123" or by a leading apostrophe. */
  private static final Pattern AS_TEXT = Pattern.compile("=?\"(.*)\"|'(.*?)'?");

  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\x1A]");
  private static final Pattern DATA = Pattern.compile("[^\\p{L}]*[0-9].*|\\p{L}[0-9]+");

  private final Path path;
  private final List<Column> columns;
  private final List<ConfigError> errors = new ArrayList<>();

  /**
   * A column that is wanted.
   *
   * @param heading found in its heading, if that is in lower case and only letters are left
   */
  record Column(Pattern heading) {}

  /** Takes the cells of a row, in the order of the wanted columns; a missing one is empty. */
  interface RowReader {
    void read(int line, List<String> cells) throws BadValue;
  }

  /** Unless a header names them all, the columns are the first ones, in this order. */
  CsvFile(Path path, List<Column> columns) {
    this.path = path;
    this.columns = columns;
  }

  /** Reads the name of such a file in the configuration. */
  static Parser<Path> path(Path baseDir) {
    return text -> {
      try {
        Path file = baseDir.resolve(text).normalize();
        if (!Files.isRegularFile(file)) {
          throw new BadValue(
              "there is no file " + file, "name a CSV file, relative to the configuration");
        }
        return file;
      } catch (InvalidPathException e) {
        throw BadValue.isNot(text, "a path on this system", "keep to plain letters and digits");
      }
    };
  }

  /** Gives the reader each row of data, and then throws if there was any error. */
  void read(RowReader reader) throws ConfigException {
    errors.clear();
    try (BufferedReader text = ConfigText.open(path);
        RowLimit rows = new RowLimit(text);
        CSVParser parser = format(text).parse(rows)) {
      readRows(parser, rows, reader);
    } catch (IOException e) {
      error(0, "cannot be read (" + e.getMessage() + ")", "check the path and the permissions");
    }
    if (!errors.isEmpty()) {
      throw new ConfigException(errors);
    }
  }

  private void readRows(CSVParser parser, RowLimit rows, RowReader reader) {
    int[] places = IntStream.range(0, columns.size()).toArray();
    boolean inData = false;
    int line = 1;
    try {
      for (CSVRecord row : parser) {
        rows.rowEnded();
        List<String> cells = row.stream().map(CsvFile::tidy).toList();
        if (!cells.stream().allMatch(String::isEmpty) && !cells.get(0).startsWith("#")) {
          inData = inData || cells.stream().anyMatch(DATA.asMatchPredicate());
          if (inData) {
            readRow(line, cells, places, reader);
          } else {
            places = placesIn(cells).orElse(places);
          }
        }
        if (errors.size() >= MOST_ERRORS) {
          error(0, "too many errors to read on", "mend these, and check that it is the right file");
          return;
        }
        line = (int) parser.getCurrentLineNumber() + 1;
      }
      if (!inData) {
        error(0, "there is no row of data", "export it again, or remove the key that names it");
      }
    } catch (UncheckedIOException e) {
      String problem =
          rows.isExceeded()
              ? "a quotation mark is not closed, or the row is longer than "
                  + RowLimit.LONGEST
                  + " characters"
              : "a quotation mark is not closed, or text follows it";
      error(line, problem, "mend the quotes");
    }
  }

  private void readRow(int line, List<String> cells, int[] places, RowReader reader) {
    try {
      reader.read(
          line, IntStream.of(places).mapToObj(i -> i < cells.size() ? cells.get(i) : "").toList());
    } catch (BadValue e) {
      error(line, e.problem(), e.mend());
    }
  }

  /** Where the wanted columns are, if this row names each of them. */
  private Optional<int[]> placesIn(List<String> header) {
    List<Integer> places = new ArrayList<>();
    for (Column column : columns) {
      IntStream.range(0, header.size())
          .filter(i -> !places.contains(i) && column.heading().matcher(fold(header.get(i))).find())
          .findFirst()
          .ifPresent(places::add);
    }
    return places.size() < columns.size()
        ? Optional.empty()
        : Optional.of(places.stream().mapToInt(Integer::intValue).toArray());
  }

  private void error(int line, String problem, String mend) {
    errors.add(new ConfigError(path.toString(), line, "", problem, mend));
  }

  /** Takes the delimiter that most lines have, and leaves the text after any byte-order mark. */
  private static CSVFormat format(BufferedReader text) throws IOException {
    char[] start = new char[SAMPLE];
    text.mark(SAMPLE);
    String sample = new String(start, 0, Math.max(0, text.read(start)));
    text.reset();
    for (int i = 0; sample.startsWith("\uFEFF", i); i++) {
      text.read();
    }
    List<String> lines =
        sample.replaceAll("\"[^\"]*\"", "").lines().filter(l -> !l.startsWith("#")).toList();
    int delimiter =
        DELIMITERS
            .chars()
            .boxed()
            .max(
                Comparator.comparingLong(
                    c -> lines.stream().filter(l -> l.indexOf(c) >= 0).count()))
            .orElseThrow();
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter((char) delimiter)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }

  private static String tidy(String cell) {
    if (cell.chars().allMatch(c -> c >= '+' && c <= '9')) {
      return cell;
    }
    String plain =
        INVISIBLE.matcher(Normalizer.normalize(cell, Normalizer.Form.NFKC)).replaceAll("").strip();
    Matcher text = AS_TEXT.matcher(plain);
    return text.matches() ? Objects.requireNonNullElse(text.group(1), text.group(2)) : plain;
  }

  private static String fold(String heading) {
    return Normalizer.normalize(heading, Normalizer.Form.NFD)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z]", "");
  }
}
