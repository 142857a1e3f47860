package org.isupgw.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.config.ScreeningConfig.Entry;
import org.isupgw.config.ScreeningConfig.ScreeningList;
import org.isupgw.config.ScreeningTable.Row;

/** Gathers the rows of one file, or of the configuration itself, into a list per set of sources. */
final class ScreeningRows {
  private static final int MOST_CONFLICTS = 20;

  private final Document document;
  private final Budget budget;
  private final Optional<InputFile> input;
  private final Optional<String> file;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();
  private final Map<Set<String>, ScreeningTable.Builder> tables = new LinkedHashMap<>();

  /** What all the lists of a configuration share. */
  static final class Budget {
    /** A reload holds up to 100 octets for each for a moment, which is then half of the heap. */
    private static final long MOST_ROWS = Runtime.getRuntime().maxMemory() / 200;

    private long rows;

    private void spend() throws BadValue {
      if (++rows > MOST_ROWS) {
        throw new BadValue(
            "only " + MOST_ROWS + " screening rows fit this heap", "raise -Xmx in JAVA_OPTS");
      }
    }
  }

  /** A finished list, and what reports on its rows. */
  record Read(ScreeningList list, ScreeningRows source) {}

  /** For the rows in the configuration itself. */
  ScreeningRows(Document document, Budget budget) {
    this(document, budget, Optional.empty(), Optional.empty());
  }

  /** For a file, by its name as it is written. */
  ScreeningRows(Document document, Budget budget, InputFile input, String name) {
    this(document, budget, Optional.of(input), Optional.of(name));
  }

  private ScreeningRows(
      Document document, Budget budget, Optional<InputFile> input, Optional<String> file) {
    this.document = document;
    this.budget = budget;
    this.input = input;
    this.file = file;
  }

  /** Begins the rows of an entry, and gives the line that they have if they are in no file. */
  int begin(Place entry, Optional<String> name) {
    entries.add(new Entry(name.or(() -> file).orElse(entry.path()), entry.describe()));
    places.add(entry);
    return entries.size() - 1;
  }

  /** Makes a list for these sources, even if no row follows. */
  ScreeningTable.Builder table(Set<String> from) {
    return tables.computeIfAbsent(from, any -> new ScreeningTable.Builder());
  }

  /** Adds a row for each pair of the patterns. */
  void add(
      Set<String> from,
      List<NumberPattern> called,
      List<NumberPattern> calling,
      int cause,
      int line)
      throws BadValue {
    ScreeningTable.Builder table = table(from);
    for (NumberPattern callee : called) {
      for (NumberPattern caller : calling) {
        budget.spend();
        table.add(new Row(callee, caller, cause, line));
      }
    }
  }

  List<Read> finish() {
    List<Entry> all = List.copyOf(entries);
    List<Read> lists = new ArrayList<>();
    List<ConfigError> conflicts = new ArrayList<>();
    tables.forEach(
        (from, builder) -> {
          ScreeningTable table =
              builder.build((first, second) -> conflict(first, second, conflicts));
          lists.add(new Read(new ScreeningList(from, file, all, table), this));
        });
    tables.clear();
    if (!conflicts.isEmpty()) {
      document.addAll(new ConfigException(conflicts));
    }
    return lists;
  }

  void warn(Row row, String problem, String mend) {
    input.ifPresentOrElse(
        table -> document.warnAll(List.of(error(table, row, problem, mend))),
        () -> places.get(row.line()).warn(problem, mend));
  }

  private void conflict(Row first, Row second, List<ConfigError> conflicts) {
    String other = input.isPresent() ? "line " + first.line() : entries.get(first.line()).place();
    String problem =
        "%s has %s here, and %s in %s"
            .formatted(second.conditions(), second.action(), first.action(), other);
    String mend = "keep one of the two";
    if (input.isEmpty()) {
      places.get(second.line()).error(problem, mend);
    } else if (conflicts.size() < MOST_CONFLICTS) {
      conflicts.add(error(input.get(), second, problem, mend));
    }
  }

  private static ConfigError error(InputFile table, Row row, String problem, String mend) {
    return new ConfigError(table.toString(), row.line(), "", problem, mend);
  }
}
