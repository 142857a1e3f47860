package org.isupgw.console.reload;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.console.monitor.Status;
import org.jspecify.annotations.Nullable;

/**
 * What a reload or a rollback would do, or has done.
 *
 * @param digest stands for the contents of the file and its tables, until the next restart; null if
 *     they are not valid
 * @param applied whether every change is in force
 * @param summary the outcome in one line
 * @param changeCount also of the changes that are not listed
 * @param version the one in force afterwards; null if that is not kept
 * @param draining what has been removed, and still has calls
 */
public record Report(
    @Nullable String file,
    boolean valid,
    List<String> errors,
    List<String> warnings,
    @Nullable String digest,
    List<Change> changes,
    List<String> restartNeeded,
    boolean applied,
    Report.Outcome outcome,
    String summary,
    long changeCount,
    @Nullable Long version,
    List<Status.DrainView> draining) {

  private static final int MOST_LINES = 40;

  /** How much of it is in force. */
  public enum Outcome {
    /** Nothing, as nothing was tried. */
    PREVIEW,
    /** All. */
    APPLIED,
    /** All but the keys that need a restart. */
    PARTIAL,
    /** Nothing. */
    REFUSED,
    /** An unknown part, through a fault of the gateway's own. */
    FAILED;

    @JsonValue
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** For a terminal: the outcome, and then the first of its errors, warnings and changes. */
  public String text() {
    return Stream.of(List.of("Reload " + summary), errors, warnings, changes)
        .flatMap(lines -> lines.stream().limit(MOST_LINES))
        .map(Object::toString)
        .collect(Collectors.joining("\n"));
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
