package org.isupgw.db;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads what the last run left in the journal, and cuts off a torn tail. */
final class Recovery {
  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  private final String node;
  private long records;
  private final Map<String, JournalEntry.Open> open = new LinkedHashMap<>();
  private @Nullable Numbering taken;
  private long dropped;
  private long aliveMs;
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

  /** The numbers that the node has used; null if the journal knows nothing of the node. */
  @Nullable Numbering taken() {
    return taken;
  }

  /** The number of the last record that has left the journal for the database. */
  long dropped() {
    return dropped;
  }

  /** The records of the calls that were open. Once journalled, they close those calls for good. */
  List<CallRecord> unfinished() {
    return open.values().stream().map(call -> call.parse().closedAt(aliveMs)).toList();
  }

  private void scan(Path segment, boolean last) throws IOException {
    long sound = 0;
    try (SegmentReader reader = new SegmentReader(segment, 0, Long.MAX_VALUE)) {
      for (JournalEntry entry = reader.skim(); entry != null; entry = reader.skim()) {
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
      dropped = taken == null ? header.taken().calls() : dropped;
      taken = header.taken().furthest(Objects.requireNonNullElse(taken, Numbering.NONE));
    } else if (entry instanceof JournalEntry.Skimmed call) {
      records++;
      if (call.isOf(node)) {
        taken = Objects.requireNonNullElse(taken, Numbering.NONE).past(call.sequence());
      }
      if (call.sequence() > 0) {
        open.remove(JournalEntry.idIn(call.json()));
      }
    } else if (entry instanceof JournalEntry.Open noted) {
      // Each run has a clock of its own, and has closed the calls of the run before it.
      aliveMs = open.isEmpty() ? 0 : aliveMs;
      open.put(JournalEntry.idIn(noted.json()), noted);
    } else if (entry instanceof JournalEntry.Alive alive) {
      aliveMs = alive.uptimeMs();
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
