package org.isupgw.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which column of a file is which. */
final class CsvHeader {
  /** Headings of columns that are plainly for people. */
  private static final Pattern NOTE =
      Pattern.compile(
          "(comment|note|remark|description|meaning|reason|ticket|customer|kommentar|bemerkung"
              + "|anmerkung|notiz|hinweis|beschreibung|bedeutung|grund|kunde|megjegyzes|leiras)"
              + "(s|e?n)?[0-9]*|info|memo|owner|author|bearbeiter|ticket(id|nr|no|number)"
              + "|(last)?(added|created|updated?|changed?|modified)(at|on|by)?"
              + "|(angelegt|erstellt|geandert)(am|von)?"
              + "|id|lfdnr|row|zeile|sorszam|unnamed[0-9]+");

  private static final Pattern POSITION = Pattern.compile("[0-9]{1,3}");

  private final TableSource source;
  private final List<CsvColumn> columns;
  private final List<String> headings;
  private final IdentityHashMap<CsvColumn, Integer> places = new IdentityHashMap<>();
  private final Set<Integer> taken = new HashSet<>();
  private final List<BadValue> faults = new ArrayList<>();

  /** By their positions, those whose headings fit a column that another has taken. */
  private final Map<Integer, CsvColumn> rivals = new TreeMap<>();

  /**
   * @param headings empty for a file without a header
   */
  CsvHeader(TableSource source, List<CsvColumn> columns, List<String> headings) {
    this.source = source;
    this.columns = columns;
    this.headings = headings;
    source.ignored().forEach(ignored -> taken.addAll(find(ignored)));
    columns.forEach(this::placeAsNamed);
    for (int i = 0; i < headings.size(); i++) {
      if (!taken.contains(i)) {
        placeByHeading(i);
      }
    }
  }

  /** Whether the file has a header at all. */
  boolean isWritten() {
    return !headings.isEmpty();
  }

  boolean has(CsvColumn column) {
    return places.containsKey(column);
  }

  /** Throws unless the table has one of these columns at least. */
  void require(CsvColumn... anyOf) throws BadValue {
    if (List.of(anyOf).stream().noneMatch(this::has)) {
      List<String> names = List.of(anyOf).stream().map(CsvColumn::name).toList();
      throw new BadValue(
          "no column is headed " + String.join(" or ", names),
          "put that in a header row, or say which column it is, as in columns: {%s: 1}"
              .formatted(names.get(0)));
    }
  }

  /** Gives the first free columns of the file to those of these that have none, in this order. */
  void assume(List<CsvColumn> order) {
    int next = 0;
    for (CsvColumn column : order) {
      while (taken.contains(next)) {
        next++;
      }
      if (!has(column)) {
        put(column, next);
      }
    }
  }

  /** The positions of the columns with a heading that is neither known nor plainly a note. */
  List<Integer> unknown() {
    return IntStream.range(0, headings.size())
        .filter(i -> isFree(i) && !CsvColumn.fold(headings.get(i)).isEmpty())
        .boxed()
        .toList();
  }

  /** The known column that an unknown heading is close to, if the table does not have that one. */
  Optional<String> meant(int position) {
    return Spelling.nearest(
        headings.get(position),
        columns.stream().filter(c -> !has(c)).map(CsvColumn::name).toList());
  }

  /** A column as an error names it. */
  String describe(int position) {
    return heading(position).isEmpty()
        ? "column " + (position + 1)
        : "column " + BadValue.quote(heading(position));
  }

  /** The mend for a column that is not understood. */
  String mend(int position) {
    String column =
        heading(position).isEmpty() ? "" + (position + 1) : BadValue.quote(heading(position));
    return (isWritten() ? "" : "add a header row, ")
        + "say what it is under columns, or pass it over with ignoreColumns: ["
        + column
        + "]";
  }

  String heading(int position) {
    return position < headings.size() ? headings.get(position) : "";
  }

  /** From 0; negative if the table does not have it. */
  int position(CsvColumn column) {
    return places.getOrDefault(column, -1);
  }

  /** Whether nothing is known of this column. */
  boolean isFree(int position) {
    return !taken.contains(position);
  }

  /** How much this looks like the header. */
  int score() {
    return places.size();
  }

  /** Makes "number type" beside "number" an unknown column, if only the latter holds figures. */
  void dismissRivals(IntPredicate holdsFigures) {
    for (int position : List.copyOf(rivals.keySet())) {
      if (holdsFigures.test(position(requireNonNull(rivals.get(position))))
          && !holdsFigures.test(position)) {
        rivals.remove(position);
        taken.remove(position);
      }
    }
  }

  List<BadValue> faults() {
    List<BadValue> all = new ArrayList<>(faults);
    rivals.forEach(
        (position, column) ->
            all.add(
                new BadValue(
                    "both %s and %s could be the %s"
                        .formatted(describe(position(column)), describe(position), column.name()),
                    "remove one, or say which it is, as in columns: {%s: %d}"
                        .formatted(column.name(), position(column) + 1))));
    return all;
  }

  private void placeAsNamed(CsvColumn column) {
    String given = source.named().get(column.name());
    if (given == null) {
      return;
    }
    List<Integer> found = find(given);
    String key = "columns." + column.name();
    if (found.size() != 1) {
      faults.add(
          new BadValue(
              "%s column is headed %s, which %s names"
                  .formatted(found.isEmpty() ? "no" : "more than one", BadValue.quote(given), key),
              "give the heading as the file has it, or the column's position from 1"));
    } else if (taken.contains(found.get(0))) {
      faults.add(
          new BadValue(
              describe(found.get(0)) + " is named twice, once by " + key, "give it one meaning"));
    } else {
      put(column, found.get(0));
    }
  }

  private List<Integer> find(String given) {
    if (POSITION.matcher(given).matches()) {
      return List.of(Integer.parseInt(given) - 1);
    }
    String folded = CsvColumn.fold(given);
    return IntStream.range(0, headings.size())
        .filter(
            i ->
                folded.isEmpty()
                    ? headings.get(i).equalsIgnoreCase(given)
                    : CsvColumn.fold(headings.get(i)).equals(folded))
        .boxed()
        .toList();
  }

  /** The first column that fits wins, so a list goes from the particular to the general. */
  private void placeByHeading(int position) {
    String folded = CsvColumn.fold(headings.get(position));
    CsvColumn column =
        columns.stream().filter(c -> c.heading().test(folded)).findFirst().orElse(null);
    if (column == null) {
      if (NOTE.matcher(folded).matches() || headings.get(position).equals("#")) {
        taken.add(position);
      }
    } else if (!has(column)) {
      put(column, position);
    } else if (column.passedOver() || source.named().containsKey(column.name())) {
      taken.add(position);
    } else {
      taken.add(position);
      rivals.put(position, column);
    }
  }

  private void put(CsvColumn column, int position) {
    places.put(column, position);
    taken.add(position);
  }
}
