package org.isupgw.console.reload;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that ran, as it is stored and as the API lists it.
 *
 * @param version its number, from 1
 * @param user a user's name, {@code token:NAME}, {@code SIGHUP}, {@code local} or {@code start}
 * @param restores the version that a rollback has brought back
 * @param changeCount also of the changes that are not listed
 * @param changes against the version before
 */
public record Version(
    long version,
    String time,
    String user,
    Version.How how,
    @Nullable Long restores,
    long changeCount,
    List<Change> changes,
    List<Version.Table> tables) {

  /** The way in which it came into force. */
  public enum How {
    START,
    SIGHUP,
    COMMAND,
    RELOAD,
    ROLLBACK;

    @JsonValue
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One of its CSV files.
   *
   * @param name as it is written
   * @param key the first one that names it
   * @param size in octets
   * @param digest SHA-256 of its contents
   */
  public record Table(String name, String key, long size, String digest) {}

  /** Who puts a configuration in force, and how. */
  record Origin(String user, How how, @Nullable Long restores) {}

  Version withFirstChanges(int most) {
    List<Change> first = changes.stream().limit(most).toList();
    return new Version(version, time, user, how, restores, changeCount, first, tables);
  }
}
