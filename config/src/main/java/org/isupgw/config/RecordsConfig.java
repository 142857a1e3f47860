package org.isupgw.config;

import java.time.Duration;
import java.util.Optional;

/**
 * Where call records are kept, and for how long.
 *
 * @param database empty for H2 in the data folder
 * @param keep empty for ever
 */
public record RecordsConfig(Optional<Database> database, Optional<Duration> keep) {
  /**
   * A PostgreSQL database.
   *
   * @param url holds no password, so it may be shown
   */
  public record Database(String url, Optional<String> user, Optional<String> password) {
    @Override
    public String toString() {
      return url;
    }
  }
}
