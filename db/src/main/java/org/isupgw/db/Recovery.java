package org.isupgw.db;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.NavigableSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads what the last run left in the journal, and cuts off a torn tail. */
final class Recovery {
  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  private final String node;
  private long records;
  private long nextSequence;
  private long lastSegment;

  private Recovery(String node) {
    this.node = node;
  }

  static Recovery of(Segments segments, String node) throws IOException {
    Recovery recovery = new Recovery(node);
    NavigableSet<Long> numbers = segments.numbers();
    for (long number : numbers) {
      recovery.lastSegment = number;
      recovery.scan(segments.path(number), number == numbers.last());
    }
    return recovery;
  }

  Mark end() {
    return new Mark(lastSegment, 0, records);
  }

  /** The node's next number; 0 if the journal knows nothing of the node. */
  long nextSequence() {
    return nextSequence;
  }

  private void scan(Path segment, boolean last) throws IOException {
    long sound = 0;
    try (SegmentReader reader = new SegmentReader(segment, 0, Long.MAX_VALUE)) {
      for (JournalEntry entry = reader.next(); entry != null; entry = reader.next()) {
        note(entry);
        if (reader.terminated() || !(entry instanceof JournalEntry.Damage)) {
          sound = reader.offset();
        }
      }
    }
    if (last) {
      seal(segment, sound);
    }
  }

  private void note(JournalEntry entry) {
    if (entry instanceof JournalEntry.Header header && header.node().equals(node)) {
      nextSequence = Math.max(nextSequence, header.nextSequence());
    } else if (entry instanceof JournalEntry.Call call) {
      records++;
      if (call.record().node().equals(node)) {
        nextSequence = Math.max(nextSequence, call.record().sequence() + 1);
      }
    }
  }

  /** Also syncs, since a killed process may have left its last entries in the page cache only. */
  private static void seal(Path segment, long length) throws IOException {
    try (FileChannel file = FileChannel.open(segment, WRITE)) {
      if (file.size() > length) {
        LOG.warn("Cut {} octets of a half-written entry off {}", file.size() - length, segment);
        file.truncate(length);
      }
      file.force(true);
    }
  }
}
