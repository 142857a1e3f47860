package org.isupgw.db;

import java.io.IOException;
import java.nio.file.NoSuchFileException;

/**
 * A record in a journal.
 *
 * @param offset where its entry begins
 * @param id of its call, which tells this journal from one that has replaced it
 */
record Bookmark(long segment, long offset, String id) {
  /** Lies before every record. */
  static final Bookmark START = new Bookmark(-1, 0, "");

  boolean isIn(Segments segments) throws IOException {
    if (segment < 0) {
      return false;
    }
    try (SegmentReader reader = new SegmentReader(segments.path(segment), offset, Long.MAX_VALUE)) {
      return reader.next() instanceof JournalEntry.Call call
          && call.record().call().id().equals(id);
    } catch (NoSuchFileException dropped) {
      return false;
    }
  }

  boolean isAfter(Bookmark other) {
    return segment == other.segment ? offset > other.offset : segment > other.segment;
  }
}
