package org.isupgw.db;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies the journal to the database, and drops each segment once the database has it on disk and
 * no open call needs it. A database that failed may have lost commits, so after a failure every
 * segment left is read again.
 */
final class DatabaseLoader implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(DatabaseLoader.class);
  private static final int BATCH = 500;

  /** Records gather for this long, unless a query waits: large commits keep H2's file small. */
  private static final Duration LINGER = Duration.ofMillis(500);

  private final Segments segments;
  private final Database database;
  private final Progress progress;
  private final Trouble trouble =
      new Trouble("The call record database", "records are safe in the journal and will follow");
  private final AtomicLong damaged = new AtomicLong();

  /** So many records are asked for, and do not linger. */
  private final AtomicLong wanted = new AtomicLong();

  /** By segment, so that a replay does not count them again. */
  private final Map<Long, Set<Long>> damagedOffsets = new HashMap<>();

  /** The segments that the database has on disk, with how many records lie before their ends. */
  private final NavigableMap<Long, Long> durable = new TreeMap<>();

  private long dropped;
  private Mark position = new Mark(0, 0, 0);

  /** The last record that the database is not to be offered again. */
  private Bookmark judged = Bookmark.START;

  private volatile boolean stopping;
  private volatile long stopBy;

  DatabaseLoader(Segments segments, Database database, Progress progress) {
    this.segments = segments;
    this.database = database;
    this.progress = progress;
  }

  @Nullable String problem() {
    return trouble.sentence();
  }

  long damaged() {
    return damaged.get();
  }

  /** Whether the database came to hold that many records in time; false at once if it is down. */
  boolean awaitLoaded(long records, Duration limit) {
    wanted.accumulateAndGet(records, Math::max);
    progress.wake();
    progress.await(() -> has(records) || problem() != null || isOverdue(), limit);
    return problem() == null && has(records);
  }

  private boolean has(long records) {
    return database.isOpen() && progress.loaded() >= records;
  }

  /** {@link #run} ends when it has caught up or the time is over; the rest stays in the journal. */
  void stop(Duration limit) {
    stopBy = System.nanoTime() + limit.toNanos();
    stopping = true;
    progress.wake();
  }

  @Override
  public void run() {
    // A query may be waiting for the database to open.
    progress.wake();
    boolean lastRound;
    do {
      lastRound = stopping;
      if (isOverdue()) {
        return;
      }
      try {
        if (!database.isOpen()) {
          position = new Mark(0, 0, dropped);
          durable.clear();
          progress.setLoaded(dropped);
          database.open();
          Bookmark stored = database.bookmark();
          judged = stored.isIn(segments) ? stored : Bookmark.START;
        }
        loadUpTo(progress.journalled());
        database.check();
        trouble.clear();
        // A query may wait for no more than the database to open.
        progress.wake();
        progress.await(() -> stopping || isAwaited(), LINGER);
      } catch (IOException | RuntimeException e) {
        trouble.raise(e);
        progress.wake();
        database.close();
        progress.await(() -> stopping, Trouble.RETRY);
      }
    } while (!lastRound);
  }

  private boolean isAwaited() {
    return wanted.get() > position.records() && !position.equals(progress.journalled());
  }

  private boolean isOverdue() {
    return stopping && System.nanoTime() - stopBy >= 0;
  }

  private void loadUpTo(Mark end) throws IOException {
    dropUnneeded();
    if (position.equals(end)) {
      return;
    }
    if (position.segment() < end.segment()) {
      for (long full : segments.numbers().subSet(position.segment(), end.segment())) {
        if (isOverdue()) {
          return;
        }
        load(full, Long.MAX_VALUE);
        database.makeDurable();
        durable.put(full, position.records());
        dropUnneeded();
      }
    }
    load(end.segment(), end.offset());
    position = end;
    progress.setLoaded(end.records());
  }

  private void dropUnneeded() throws IOException {
    while (!durable.isEmpty() && durable.firstKey() < progress.needed()) {
      long oldest = durable.firstKey();
      segments.drop(oldest, damagedOffsets.containsKey(oldest));
      damagedOffsets.remove(oldest);
      dropped = durable.pollFirstEntry().getValue();
    }
  }

  private void load(long segment, long limit) throws IOException {
    Path path = segments.path(segment);
    long from = segment == position.segment() ? position.offset() : 0;
    List<StoredRecord> batch = new ArrayList<>();
    long records = position.records();
    try (SegmentReader reader = new SegmentReader(path, from, limit)) {
      long start = from;
      for (JournalEntry entry = reader.next(); entry != null; entry = reader.next()) {
        if (entry instanceof JournalEntry.Call call) {
          records++;
          Bookmark here = new Bookmark(segment, start, call.record().call().id());
          if (here.isAfter(judged)) {
            batch.add(call.record());
            judged = here;
          }
        } else if (entry instanceof JournalEntry.Damage) {
          noteDamage(segment, reader.offset());
        }
        start = reader.offset();
        if (batch.size() == BATCH) {
          insert(batch, new Mark(segment, start, records));
        }
      }
      insert(batch, new Mark(segment, reader.offset(), records));
    } catch (NoSuchFileException e) {
      LOG.error("{} was deleted; records that had not reached the database are lost", path);
      damaged.incrementAndGet();
    }
  }

  private void insert(List<StoredRecord> batch, Mark end) throws IOException {
    database.load(batch, judged);
    position = end;
    progress.setLoaded(position.records());
    batch.clear();
  }

  private void noteDamage(long segment, long offset) {
    if (!damagedOffsets.containsKey(segment)) {
      LOG.error(
          "{} is damaged before octet {}; it will be kept as *.damaged",
          segments.path(segment),
          offset);
    }
    if (damagedOffsets.computeIfAbsent(segment, first -> new HashSet<>()).add(offset)) {
      damaged.incrementAndGet();
    }
  }
}
