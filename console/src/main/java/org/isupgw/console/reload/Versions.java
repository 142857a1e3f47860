package org.isupgw.console.reload;

import jakarta.ws.rs.NotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.config.InputFile;
import org.isupgw.config.SettingsText;
import org.isupgw.console.access.Refusal;
import org.isupgw.console.reload.VersionFiles.Kept;
import org.jspecify.annotations.Nullable;

/** The kept versions, as the API shows them. */
public final class Versions {
  private static final int MOST_LISTED_CHANGES = 200;

  /**
   * Versions, the newest first.
   *
   * @param running the version in force; null if it could not be kept
   * @param rolledBackTo the version that runs in place of the file, if one does
   * @param problems a line for each version of this page that cannot be read
   * @param next the {@code before} of the next page, if there is one
   */
  public record VersionPage(
      List<Version> versions,
      @Nullable Long running,
      @Nullable Long rolledBackTo,
      List<String> problems,
      @Nullable Long next) {}

  /** One version, with its settings as YAML. */
  public record VersionText(Version version, String text) {}

  /** What changes from one version to another. */
  public record VersionDifference(long from, long to, long changeCount, List<Change> changes) {}

  private interface Reading<T> {
    T from(VersionFiles files) throws IOException;
  }

  private final Reloader reloader;

  Versions(Reloader reloader) {
    this.reloader = reloader;
  }

  VersionPage page(long before, int limit) {
    History history = reloader.history();
    List<Long> older =
        read(files -> List.copyOf(files.all().headMap(before, false).descendingKeySet()));
    List<Version> versions = new ArrayList<>();
    List<String> problems = new ArrayList<>();
    for (long number : older.stream().limit(limit).toList()) {
      try {
        versions.add(history.files().head(number).withFirstChanges(MOST_LISTED_CHANGES));
      } catch (IOException e) {
        history.damaged(e);
        problems.add(String.valueOf(e.getMessage()));
      }
    }
    return new VersionPage(
        versions,
        history.running(),
        reloader.rolledBackTo().orElse(null),
        problems,
        older.size() > limit ? older.get(limit - 1) : null);
  }

  VersionText text(long number) {
    Kept kept = read(files -> files.read(number));
    return new VersionText(kept.version(), SettingsText.of(kept.sealed().settings()));
  }

  Version head(long number) {
    return read(files -> files.head(number));
  }

  InputFile table(long number, String digest) {
    Version.Table table =
        head(number).tables().stream()
            .filter(it -> it.digest().equals(digest))
            .findFirst()
            .orElseThrow(
                () -> new NotFoundException("Version " + number + " has no table of that digest."));
    return read(files -> files.table(table));
  }

  /** One at a time, for the sake of the heap. */
  synchronized VersionDifference compare(long from, long to) {
    Changes changes =
        read(files -> Comparison.of(files.read(from).sealed(), files.read(to).sealed(), files));
    return new VersionDifference(from, to, changes.count(), changes.list());
  }

  private <T> T read(Reading<T> reading) {
    History history = reloader.history();
    try {
      return reading.from(history.files());
    } catch (NoSuchFileException e) {
      throw new NotFoundException(e.getMessage(), e);
    } catch (IOException e) {
      history.damaged(e);
      throw new Refusal(409, String.valueOf(e.getMessage()));
    }
  }
}
