package org.isupgw.db;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Part of what a search found, newest first.
 *
 * @param next where the following page begins; null on the last page
 */
public record RecordPage(List<StoredRecord> records, @Nullable RecordKey next) {
  /** Each record as the JSON object of the export. */
  public List<String> json() {
    return records.stream().map(RecordJson::write).toList();
  }
}
