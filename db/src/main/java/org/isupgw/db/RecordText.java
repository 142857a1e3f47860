package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;

/** A record that has no number yet, as compact JSON with the keys of the journal. */
public final class RecordText {
  private RecordText() {}

  public static String write(CallRecord call) {
    StoredRecord unnumbered = new StoredRecord("", 0, call);
    return new String(
        RecordJson.object(out -> RecordJson.writeChanges(null, unnumbered, out)), UTF_8);
  }

  /**
   * Passes over keys that it does not know.
   *
   * @throws IllegalArgumentException if the text is no record
   */
  public static CallRecord read(String text) {
    try {
      return RecordJson.parse(text).toRecord().call();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("a stored record has a wrong time", e);
    }
  }
}
