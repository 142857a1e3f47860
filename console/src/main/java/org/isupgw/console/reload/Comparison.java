package org.isupgw.console.reload;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.LongStream;
import org.isupgw.config.InputFile;

/**
 * Compares two kept versions. It loads neither, as an old one may no longer be valid, so their
 * tables are compared line by line. That takes 8 octets of heap for each row.
 */
final class Comparison {
  private static final String DELIMITERS = ";,|\t";
  private static final String LAYOUT = " \"\uFEFF";

  /** Odd, with its bits well mixed. */
  private static final long FACTOR = 0x9E3779B97F4A7C15L;

  private Comparison() {}

  static Changes of(Sealed before, Sealed after, VersionFiles files) {
    Changes changes = new Changes();
    Differences.compare(before.settings(), after.settings(), changes);
    for (Version.Table next : after.tables()) {
      Optional<Version.Table> old = former(next, before.tables());
      if (old.isPresent() && !old.get().digest().equals(next.digest())) {
        try {
          rows(next.name(), files.table(old.get()), files.table(next), changes);
        } catch (IOException e) {
          changes.addSetting(next.name(), "(its rows cannot be compared)", e.getMessage());
        }
      }
    }
    return changes;
  }

  /** A day's table may have the date in its name. */
  private static Optional<Version.Table> former(Version.Table table, List<Version.Table> all) {
    return all.stream()
        .filter(old -> old.name().equals(table.name()))
        .findFirst()
        .or(() -> all.stream().filter(old -> old.key().equals(table.key())).findFirst());
  }

  private static void rows(String name, InputFile before, InputFile after, Changes changes)
      throws IOException {
    long[] old = hashes(before);
    long[] next = hashes(after);
    eachRow(
        before,
        (row, line) -> {
          if (Arrays.binarySearch(next, hash(row)) < 0) {
            changes.add(name + "[line " + line + " before]", row, null);
          }
        });
    eachRow(
        after,
        (row, line) -> {
          if (Arrays.binarySearch(old, hash(row)) < 0) {
            changes.add(name + "[line " + line + "]", null, row);
          }
        });
  }

  private static long[] hashes(InputFile table) throws IOException {
    LongStream.Builder all = LongStream.builder();
    eachRow(table, (row, line) -> all.add(hash(row)));
    long[] sorted = all.build().toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  private static void eachRow(InputFile table, ObjIntConsumer<String> reader) throws IOException {
    try (BufferedReader text = table.text()) {
      int line = 1;
      for (String row = text.readLine(); row != null; row = text.readLine(), line++) {
        if (!row.isBlank()) {
          reader.accept(row, line);
        }
      }
    }
  }

  /** The same for a row that a spreadsheet has saved with other delimiters or quotes. */
  private static long hash(String row) {
    long hash = 0;
    for (int i = 0; i < row.length(); i++) {
      char letter = row.charAt(i);
      if (LAYOUT.indexOf(letter) < 0) {
        hash = Long.rotateLeft(hash, 23) + (DELIMITERS.indexOf(letter) < 0 ? letter : ',');
        hash *= FACTOR;
      }
    }
    return hash;
  }
}
