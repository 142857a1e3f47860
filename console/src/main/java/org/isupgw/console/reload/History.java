package org.isupgw.console.reload;

import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.isupgw.config.Source;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.console.monitor.Severity;
import org.isupgw.console.reload.VersionFiles.Kept;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each configuration that comes into force. Trouble with that is an alarm, and no more. */
final class History {
  private static final Logger LOG = LoggerFactory.getLogger(History.class);
  private static final String NOT_KEPT = "version-not-kept";
  private static final String DAMAGED = "version-damaged";

  private final VersionFiles files;
  private final Alarms alarms;
  private final InstantSource clock;

  /** Null until the folder has been read. */
  private Sealed.@Nullable Sealer sealer;

  /** The newest version that could be read or written. */
  private @Nullable Kept last;

  private volatile @Nullable Long running;

  History(VersionFiles files, Alarms alarms, InstantSource clock) {
    this.files = files;
    this.alarms = alarms;
    this.clock = clock;
  }

  VersionFiles files() {
    return files;
  }

  /** The number of the version in force; null if it could not be kept. */
  @Nullable Long running() {
    return running;
  }

  /**
   * Notes what is now in force, and gives its version if that is a new one.
   *
   * @param known its changes against what ran until now; null at a start
   */
  synchronized Optional<Version> keep(
      Source source, Version.Origin origin, @Nullable Changes known) {
    boolean followsLast = running != null;
    running = null;
    alarms.clear(DAMAGED);
    try {
      NavigableMap<Long, Path> all = files.all();
      Sealed sealed = sealer(all).seal(source);
      files.keep(source.tables().values());
      Kept before = last;
      long newest = all.isEmpty() ? 0 : all.lastKey();
      Optional<Version> added = Optional.empty();
      if (before != null
          && before.version().version() == newest
          && before.sealed().saysTheSameAs(sealed)) {
        running = newest;
      } else {
        Changes changes =
            before == null
                ? new Changes()
                : followsLast && known != null
                    ? known
                    : Comparison.of(before.sealed(), sealed, files);
        added = Optional.of(add(newest + 1, origin, changes, sealed));
      }
      alarms.clear(NOT_KEPT);
      return added;
    } catch (IOException | RuntimeException e) {
      LOG.debug("A version was not kept", e);
      String text =
          "The configuration in force could not be kept in %s (%s). Make room or let this user"
              + " write there, and reload.";
      alarms.raise(NOT_KEPT, Severity.MINOR, Notices.SOURCE, text.formatted(files.folder(), e));
      return Optional.empty();
    }
  }

  private Version add(long number, Version.Origin origin, Changes changes, Sealed sealed)
      throws IOException {
    Changes inForce = origin.how() == Version.How.START ? changes : changes.withoutRestart();
    Version version =
        new Version(
            number,
            clock.instant().truncatedTo(ChronoUnit.MILLIS).toString(),
            origin.user(),
            origin.how(),
            origin.restores(),
            inForce.count(),
            inForce.list(),
            sealed.tables());
    Set<String> needed = new HashSet<>(sealed.digests().values());
    if (last != null) {
      needed.addAll(last.sealed().digests().values());
    }
    Kept kept = new Kept(version, sealed);
    files.write(kept);
    last = kept;
    running = number;
    try {
      files.trim(needed);
    } catch (IOException e) {
      LOG.warn("Old versions cannot be deleted: {}", e.toString());
    }
    return version;
  }

  private Sealed.Sealer sealer(NavigableMap<Long, Path> all) {
    if (sealer == null) {
      for (long number : all.descendingKeySet()) {
        try {
          last = files.read(number);
          break;
        } catch (IOException e) {
          damaged(e);
        }
      }
      sealer =
          new Sealed.Sealer(last == null ? UUID.randomUUID().toString() : last.sealed().salt());
    }
    return sealer;
  }

  /** What is in force, as it is kept. */
  synchronized Optional<Sealed> inForce() {
    return running == null ? Optional.empty() : Optional.ofNullable(last).map(Kept::sealed);
  }

  void damaged(IOException why) {
    String text = why.getMessage() + " Restore it from a backup, or delete it.";
    alarms.raise(DAMAGED, Severity.MINOR, Notices.SOURCE, text);
  }
}
