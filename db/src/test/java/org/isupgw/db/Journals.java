package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32C;

/** Journals and their writers for tests. */
final class Journals {
  private Journals() {}

  /** A writer that has not been started, with its queue. */
  record Writing(JournalWriter writer, JournalQueue queue, Progress progress) {
    void stop() {
      queue.stop(JournalQueue.Phase.CLOSING);
    }
  }

  /** Goes on from what the folder holds, as a start does. */
  static Journal open(Segments segments, long segmentSize) throws IOException {
    return open(segments, segmentSize, Unsynced.Force.DISK);
  }

  static Journal open(Segments segments, long segmentSize, Unsynced.Force force)
      throws IOException {
    Recovery found = Recovery.of(segments, "gw1");
    return new Journal(segments, "gw1", Numbering.NONE, found, segmentSize, force);
  }

  static Writing writing(Journal journal, int capacity) {
    return writing(journal, capacity, CompletableFuture.completedFuture(Numbering.NONE));
  }

  static Writing writing(Journal journal, int capacity, CompletableFuture<Numbering> stored) {
    Progress progress = new Progress(journal.synced());
    JournalClock clock = new JournalClock(InstantSource.system(), null);
    JournalQueue queue = new JournalQueue(progress, clock, capacity, List.of());
    return new Writing(
        new JournalWriter(journal, queue, progress, clock.sign(false), stored), queue, progress);
  }

  /** An entry as the manual describes it, made without the code under test. */
  static String framed(String json) {
    CRC32C crc = new CRC32C();
    crc.update(json.getBytes(UTF_8));
    return "%c%08x %s\n".formatted(0x1E, crc.getValue(), json);
  }

  /** A sign of life so long after noon. */
  static Sign at(long clockMs) {
    return new Sign(clockMs, Calls.NOON.toEpochMilli() + clockMs, false);
  }
}
