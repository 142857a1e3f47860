package org.isupgw.db;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A data folder that is locked and recovered, with the journal ready to write.
 *
 * @param node names the series
 * @param hurried whether calls wait for this start. The database has then not been asked for its
 *     numbers, and the unfinished calls have no records yet
 */
record Opening(
    String node,
    DataDirLock lock,
    Segments segments,
    Database database,
    Recovery found,
    Journal journal,
    boolean hurried) {
  private static final Logger LOG = LoggerFactory.getLogger(Opening.class);

  /** {@code member} is null for a single node. */
  static Opening of(
      Path dataDir, String node, @Nullable String member, long segmentSize, Engine engine)
      throws IOException {
    DataDirLock lock = DataDirLock.acquire(dataDir);
    try {
      Segments segments = new Segments(dataDir.resolve("journal"));
      if (!Files.isDirectory(segments.folder())) {
        Files.createDirectory(segments.folder());
      }
      if (engine instanceof H2Engine) {
        Membership.end(dataDir);
      }
      Membership membership = Membership.of(dataDir, segments, node, member);
      if (membership == null) {
        return single(node, lock, segments, new Database(engine), segmentSize);
      }
      // The database gives the numbers, so there is nothing to ask it.
      Recovery found = Recovery.of(segments, Membership.PROVISIONAL);
      Numbering taken = Objects.requireNonNullElse(found.taken(), Numbering.NONE);
      Journal journal = resume(segments, Membership.PROVISIONAL, taken, found, segmentSize, false);
      Database database = new Database(engine, new PairSeries(membership, lock.folder()));
      return new Opening(node, lock, segments, database, found, journal, false);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  private static Opening single(
      String node, DataDirLock lock, Segments segments, Database database, long segmentSize)
      throws IOException {
    try {
      Recovery found = Recovery.of(segments, node);
      // With the same schema as the last run, the database has no reason to stop the start.
      boolean hurried =
          found.schema() == Schema.VERSION
              && found.surviving().stream().anyMatch(chain -> Note.isCall(chain.key()));
      Numbering taken =
          Objects.requireNonNullElse(found.taken(), Numbering.NONE)
              .furthest(hurried ? Numbering.NONE : storedOrNone(database, found, node))
              .furthest(filed(lock.folder(), node));
      Journal journal = resume(segments, node, taken, found, segmentSize, hurried);
      return new Opening(node, lock, segments, database, found, journal, hurried);
    } catch (IOException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /**
   * Opens the database, and asks for the numbers that it has seen.
   *
   * @param dropped see {@link Recovery#dropped}
   */
  static Numbering stored(Database database, String node, long dropped) throws IOException {
    database.open();
    long last = database.lastSequence(node);
    if (last < dropped) {
      LOG.error(
          "Call records {} to {} are neither in this database nor in the journal. Unless the"
              + " database was replaced on purpose, restore them from a backup or billing files.",
          last + 1,
          dropped);
    }
    return Numbering.NONE.past(last).past(database.lowestSequence(node));
  }

  /**
   * A failing H2 stops the start only if the journal cannot tell the next number either. PostgreSQL
   * never does: it may simply come up later than a new gateway.
   */
  private static Numbering storedOrNone(Database database, Recovery found, String node)
      throws IOException {
    try {
      return stored(database, node, found.dropped());
    } catch (NewerFormatException e) {
      throw e;
    } catch (IOException e) {
      if (found.taken() == null && database.engine() instanceof H2Engine) {
        throw new IOException("Cannot open the call record database: " + e.getMessage(), e);
      }
      return Numbering.NONE;
    }
  }

  /** A number that billing has had is never used again, even after a restore from a backup. */
  private static Numbering filed(Path dataDir, String node) {
    try {
      return Ledger.read(Ledger.path(dataDir, node)).filed();
    } catch (IOException e) {
      LOG.warn("Cannot tell which records billing has had: {}", Trouble.describe(e));
      return Numbering.NONE;
    }
  }

  private static Journal resume(
      Segments segments,
      String node,
      Numbering taken,
      Recovery found,
      long segmentSize,
      boolean hurried)
      throws IOException {
    try {
      Journal journal = new Journal(segments, node, taken, found, segmentSize, Unsynced.Force.DISK);
      List<CallRecord> calls = found.unfinished();
      for (int from = 0; !hurried && from < calls.size(); from += JournalWriter.LARGEST_COMMIT) {
        journal.append(
            calls.subList(from, Math.min(calls.size(), from + JournalWriter.LARGEST_COMMIT)));
      }
      if (!calls.isEmpty()) {
        LOG.warn(
            "{} calls were open when the gateway died; their records are written", calls.size());
      }
      return journal;
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException e) {
      // A failed write names no file.
      throw new IOException(
          "Cannot write the call record journal in %s (%s). Check that disk and its free space."
              .formatted(segments.folder(), Trouble.describe(e)),
          e);
    }
  }
}
