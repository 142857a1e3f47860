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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The writing end of the journal. It numbers the records, and begins each segment with the calls
 * that are open, so that older segments can be dropped. One thread writes, and another may sync.
 */
final class Journal {
  /** A segment grows to this many times its open calls, so that copying them stays a small part. */
  private static final int CARRY_RATIO = 5;

  private static final int CHUNK = 1 << 18;

  private final Segments segments;
  private final String node;
  private final long segmentSize;
  private final Unsynced unsynced;

  /** The latest entry of each open call, by its id. */
  private final Map<String, byte[]> open = new LinkedHashMap<>();

  private long openOctets;
  private long aliveMs;
  private Numbering taken;
  private Mark end;

  /** Starts a new segment after {@code end}, so that a segment only ever has one writer. */
  Journal(Segments segments, String node, Numbering taken, Mark end, long segmentSize)
      throws IOException {
    this(segments, node, new Unsynced.Point(end, taken), segmentSize, Unsynced.Force.DISK);
  }

  Journal(
      Segments segments, String node, Unsynced.Point start, long segmentSize, Unsynced.Force force)
      throws IOException {
    this.segments = segments;
    this.node = node;
    taken = start.taken();
    end = start.end();
    unsynced = new Unsynced(start, force);
    this.segmentSize = segmentSize;
    startSegment();
  }

  /** All records before this mark are on the disk. For any thread. */
  Mark end() {
    return unsynced.synced().end();
  }

  /** The numbers of the records that are on the disk. For any thread. */
  Numbering taken() {
    return unsynced.synced().taken();
  }

  String node() {
    return node;
  }

  boolean hasOpenCalls() {
    return !open.isEmpty();
  }

  /** Writes records alone, and syncs them. */
  void append(List<CallRecord> calls) throws IOException {
    append(calls, List.of(), aliveMs);
    sync();
  }

  /** Puts all that is written on the disk. For any thread. */
  void sync() throws IOException {
    unsynced.sync();
  }

  List<CallRecord> unsyncedCalls() {
    return unsynced.calls();
  }

  /**
   * Writes without a sync. After a failure nothing has advanced: offered again, the same calls get
   * the same numbers and overwrite what the failed attempt left.
   *
   * @param nowMs a time up to which all endings are among these or were written before
   */
  void append(List<CallRecord> calls, List<OpenCall> notes, long nowMs) throws IOException {
    if (end.offset() >= Math.max(segmentSize, CARRY_RATIO * openOctets)) {
      startSegment();
    }
    ByteArrayOutputStream entries = new ByteArrayOutputStream();
    Numbering after = taken;
    for (CallRecord call : calls) {
      long sequence = after.next(call.type());
      after = after.past(sequence);
      entries.writeBytes(new JournalEntry.Call(new StoredRecord(node, sequence, call)).encode());
    }
    Map<String, byte[]> noted = new LinkedHashMap<>();
    notes.forEach(note -> noted.put(note.call().id(), JournalEntry.Open.encode(note)));
    noted.values().forEach(entries::writeBytes);
    if (hasOpenCalls() || !noted.isEmpty()) {
      entries.writeBytes(new JournalEntry.Alive(nowMs).encode());
    }
    Unsynced.Write write;
    try (FileChannel file = openSegment()) {
      Mark next =
          new Mark(end.segment(), end.offset() + entries.size(), end.records() + calls.size());
      write =
          new Unsynced.Write(
              segments.path(end.segment()),
              end.offset(),
              ByteBuffer.wrap(entries.toByteArray()),
              calls,
              new Unsynced.Point(next, after));
      write.to(file);
    }
    unsynced.add(write);
    end = write.after().end();
    taken = after;
    aliveMs = nowMs;
    follow(calls, noted);
  }

  private void follow(List<CallRecord> calls, Map<String, byte[]> noted) {
    for (CallRecord call : calls) {
      if (call.type() != RecordType.INTERIM) {
        openOctets -= length(open.remove(call.id()));
      }
    }
    noted.forEach((id, entry) -> openOctets += entry.length - length(open.put(id, entry)));
  }

  private static int length(byte @Nullable [] entry) {
    return entry == null ? 0 : entry.length;
  }

  void startSegment() throws IOException {
    Files.createDirectories(segments.folder());
    sync();
    Path path = segments.path(end.segment() + 1);
    long length;
    try (FileChannel file = FileChannel.open(path, CREATE, TRUNCATE_EXISTING, WRITE)) {
      length = writeHead(file);
      file.force(false);
    }
    segments.sync();
    end = new Mark(end.segment() + 1, length, end.records());
    unsynced.restartAt(new Unsynced.Point(end, taken));
  }

  private long writeHead(FileChannel file) throws IOException {
    ByteArrayOutputStream entries = new ByteArrayOutputStream();
    entries.writeBytes(new JournalEntry.Header(node, taken).encode());
    long offset = 0;
    for (byte[] entry : open.values()) {
      entries.writeBytes(entry);
      if (entries.size() >= CHUNK) {
        offset = write(file, entries, offset);
        entries.reset();
      }
    }
    if (hasOpenCalls()) {
      entries.writeBytes(new JournalEntry.Alive(aliveMs).encode());
    }
    return write(file, entries, offset);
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

  /** Returns the offset after what it wrote. */
  private static long write(FileChannel file, ByteArrayOutputStream octets, long offset)
      throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(octets.toByteArray());
    while (buffer.hasRemaining()) {
      file.write(buffer, offset + buffer.position());
    }
    return offset + octets.size();
  }
}
