package org.isupgw.db;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** The writing end of the journal. It numbers the records. For one thread. */
final class Journal {
  private final Segments segments;
  private final String node;
  private final long segmentSize;
  private long nextSequence;
  private Mark end;

  /** Starts a new segment after {@code end}, so that a segment only ever has one writer. */
  Journal(Segments segments, String node, long nextSequence, Mark end, long segmentSize)
      throws IOException {
    this.segments = segments;
    this.node = node;
    this.nextSequence = nextSequence;
    this.end = end;
    this.segmentSize = segmentSize;
    startSegment();
  }

  /** All before this mark is on the disk. */
  Mark end() {
    return end;
  }

  /**
   * Writes the calls with one sync. After a failure nothing has advanced: offered again, the same
   * calls get the same numbers and overwrite what the failed attempt left.
   */
  void append(List<CallRecord> calls) throws IOException {
    if (end.offset() >= segmentSize) {
      startSegment();
    }
    ByteArrayOutputStream entries = new ByteArrayOutputStream();
    long sequence = nextSequence;
    for (CallRecord call : calls) {
      entries.writeBytes(new JournalEntry.Call(new StoredRecord(node, sequence++, call)).encode());
    }
    try (FileChannel file = openSegment()) {
      write(file, entries.toByteArray(), end.offset());
    }
    nextSequence = sequence;
    end = new Mark(end.segment(), end.offset() + entries.size(), end.records() + calls.size());
  }

  void startSegment() throws IOException {
    byte[] header = new JournalEntry.Header(node, nextSequence).encode();
    Files.createDirectories(segments.folder());
    Path path = segments.path(end.segment() + 1);
    try (FileChannel file = FileChannel.open(path, CREATE, TRUNCATE_EXISTING, WRITE)) {
      write(file, header, 0);
    }
    segments.sync();
    end = new Mark(end.segment() + 1, header.length, end.records());
  }

  /** Opened for each commit: a file held open would swallow records once someone deleted it. */
  private FileChannel openSegment() throws IOException {
    try {
      return FileChannel.open(segments.path(end.segment()), WRITE);
    } catch (NoSuchFileException e) {
      startSegment();
      return FileChannel.open(segments.path(end.segment()), WRITE);
    }
  }

  private static void write(FileChannel file, byte[] octets, long offset) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(octets);
    while (buffer.hasRemaining()) {
      file.write(buffer, offset + buffer.position());
    }
    file.force(false);
  }
}
