package org.isupgw.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * Where call records are kept, and for how long.
 *
 * @param database empty for H2 in the data folder
 * @param keep empty for ever
 * @param interim how often a long call gets an interim record; empty for never
 */
public record RecordsConfig(
    Optional<Database> database,
    Optional<Duration> keep,
    Optional<Duration> interim,
    Optional<Files> files) {
  /** The rotating files for billing. */
  public record Files(Path folder, Format format, Duration period, int maxRecords) {}

  /** Of a billing file. */
  public enum Format {
    CSV,
    JSONL
  }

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
