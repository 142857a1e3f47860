package org.isupgw.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.isupgw.isup.CauseValue;

/**
 * What is decided by a call's numbers before it is routed.
 *
 * @param callingNumbers by name, for the trunk groups and peers whose callers are checked
 */
public record ScreeningConfig(
    List<ScreeningList> lists, Map<String, CallingNumbers> callingNumbers) {
  public ScreeningConfig {
    lists = List.copyOf(lists);
    callingNumbers = Map.copyOf(callingNumbers);
  }

  /** A line for each file, from which an operator sees how it was understood. */
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    lists.forEach(list -> list.summary("Screening").ifPresent(lines::add));
    new TreeMap<>(callingNumbers)
        .values()
        .forEach(
            own -> own.lists().forEach(l -> l.summary("Calling numbers").ifPresent(lines::add)));
    return lines;
  }

  /**
   * The rows of one file, or those that the configuration itself has for the same sources.
   *
   * @param file its name, as the configuration gives it
   * @param entries the one that names the file; or else all, and a row's line is an index here
   */
  public record ScreeningList(
      Set<String> from, Optional<String> file, List<Entry> entries, ScreeningTable table) {
    public ScreeningList {
      from = Set.copyOf(from);
      entries = List.copyOf(entries);
    }

    /** What the operator calls the list that this row is in. */
    public String name(ScreeningTable.Row row) {
      return entries.get(file.isPresent() ? 0 : row.line()).name();
    }

    private Optional<String> summary(String kind) {
      String sources = String.join(", ", new TreeSet<>(from));
      return file.map(name -> "%s of %s by %s: %s".formatted(kind, sources, name, table));
    }

    /** Where the row is written. */
    public String place(ScreeningTable.Row row) {
      return file.map(name -> name + " line " + row.line())
          .orElseGet(() -> entries.get(row.line()).place());
    }
  }

  /**
   * An entry of the configuration.
   *
   * @param name its own, or else that of its file, or else its key
   */
  public record Entry(String name, String place) {}

  /**
   * The calling numbers that one source may present.
   *
   * @param lists whose rows all allow
   * @param defaultNumber for any other caller; if it is empty, such a call is refused
   * @param cause of that refusal
   */
  public record CallingNumbers(
      String place, List<ScreeningList> lists, Optional<String> defaultNumber, CauseValue cause) {
    public CallingNumbers {
      lists = List.copyOf(lists);
    }
  }
}
