package org.isupgw.db;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * The writing end of the journal. It numbers the records, and carries the open calls into the
 * newest segment, so that older ones can be dropped. One thread writes and never waits for the
 * disk, and another may sync.
 *
 * <p>After a failed write nothing has advanced: offered again, the same calls get the same numbers
 * and overwrite what the failed attempt left.
 */
final class Journal {
  /**
   * A segment grows to this many times its open calls. More would make copying them a smaller part
   * of the work, and the replay at a start longer.
   */
  private static final int CARRY_RATIO = 2;

  /** So many are carried over in one write, for which other entries then wait. */
  private static final int CARRIED_AT_ONCE = 32;

  private final Segments segments;
  private final String node;
  private final long segmentSize;
  private final Unsynced unsynced;
  private final OpenNotes open;
  private JournalEntry.Starts starts;
  private Numbering taken;
  private Mark end;
  private Path file;

  /** Starts a new segment after those found, so that a segment only ever has one writer. */
  Journal(
      Segments segments,
      String node,
      Numbering taken,
      Recovery found,
      long segmentSize,
      Unsynced.Force force)
      throws IOException {
    this.segments = segments;
    this.node = node;
    this.taken = taken;
    this.segmentSize = segmentSize;
    end = found.end();
    file = segments.path(end.segment());
    starts = found.starts();
    open = new OpenNotes(end.segment() + 1, found.open());
    unsynced = new Unsynced(new Unsynced.Point(end, taken, 0), force);
    startSegment();
    unsynced.sync(Unsynced.Force.DISK);
  }

  /** What is on the disk. For any thread. */
  Unsynced.Point synced() {
    return unsynced.synced();
  }

  /** All records before this mark are on the disk. For any thread. */
  Mark end() {
    return synced().end();
  }

  /** The numbers of the records that are on the disk. For any thread. */
  Numbering taken() {
    return synced().taken();
  }

  String node() {
    return node;
  }

  /** Whether anything is open that a sign of life counts for. */
  boolean hasOpenCalls() {
    return open.hasLive();
  }

  /** Whether an older segment is needed until {@link #carry} has done more. */
  boolean isCarrying() {
    return open.oldestSegment(end.segment()) < end.segment();
  }

  /** Puts all that is written on the disk. For any thread. */
  void sync() throws IOException {
    unsynced.sync();
  }

  List<CallRecord> unsyncedCalls() {
    return unsynced.calls();
  }

  long unsyncedOctets() {
    return unsynced.octets();
  }

  /** Numbers that were used elsewhere are not given again. */
  void skip(Numbering used) {
    taken = taken.furthest(used);
  }

  /** Writes records alone, and syncs them. */
  void append(List<CallRecord> calls) throws IOException {
    write(calls, commit -> {});
    sync();
  }

  /**
   * Writes without a sync, like the methods that follow.
   *
   * @param sign of a time up to which all endings are among these or were written before
   */
  void append(List<CallRecord> calls, List<Note> notes, Sign sign) throws IOException {
    write(
        calls,
        commit -> {
          notes.forEach(commit::note);
          commit.sign(sign);
        });
  }

  void adopt(List<String> keys, Sign sign) throws IOException {
    write(
        List.of(),
        commit -> {
          commit.adopt(keys);
          commit.sign(sign);
        });
  }

  void count(JournalEntry.Starts counted) throws IOException {
    write(List.of(), commit -> commit.add(counted.encode()));
    starts = counted;
  }

  /**
   * Copies a few open calls out of older segments.
   *
   * @param sign the last one written, which may be in a segment that is then dropped
   */
  void carry(Sign sign) throws IOException {
    write(
        List.of(),
        commit -> {
          commit.carry(CARRIED_AT_ONCE);
          commit.sign(sign);
        });
  }

  private void write(List<CallRecord> calls, Consumer<OpenNotes.Commit> rest) throws IOException {
    if (end.offset() >= Math.max(segmentSize, CARRY_RATIO * open.octets()) && !isCarrying()) {
      startSegment();
    }
    try (FileChannel channel = openSegment()) {
      OpenNotes.Commit commit = open.commit(end.segment());
      Numbering after = taken;
      for (CallRecord call : calls) {
        long sequence = after.next(call.type());
        after = after.past(sequence);
        commit.add(new JournalEntry.Call(new StoredRecord(node, sequence, call)).encode());
        if (call.type() != RecordType.INTERIM) {
          commit.close(Note.callKey(call.id()));
        }
      }
      rest.accept(commit);
      ByteBuffer entries = ByteBuffer.wrap(commit.entries());
      Unsynced.write(channel, entries, end.offset());
      commit.written();
      taken = after;
      advance(entries, calls);
    }
  }

  void startSegment() throws IOException {
    Files.createDirectories(segments.folder());
    long number = end.segment() + 1;
    byte[] header =
        new JournalEntry.Header(node, taken, Schema.VERSION, open.oldestSegment(number)).encode();
    byte[] counted = starts.count() == 0 ? new byte[0] : starts.encode();
    ByteBuffer head =
        ByteBuffer.allocate(header.length + counted.length).put(header).put(counted).flip();
    Path path = segments.path(number);
    Disk.createPrivate(path);
    try (FileChannel channel = FileChannel.open(path, WRITE)) {
      Unsynced.write(channel, head, 0);
    }
    file = path;
    end = new Mark(number, 0, end.records());
    advance(head, List.of());
  }

  private void advance(ByteBuffer written, List<CallRecord> calls) {
    long offset = end.offset();
    end = new Mark(end.segment(), offset + written.remaining(), end.records() + calls.size());
    Unsynced.Point after = new Unsynced.Point(end, taken, open.oldestSegment(end.segment()));
    unsynced.add(new Unsynced.Write(file, offset, written, calls, after));
  }

  /** Opened for each commit: a file held open would swallow records once someone deleted it. */
  private FileChannel openSegment() throws IOException {
    try {
      return FileChannel.open(file, WRITE);
    } catch (NoSuchFileException e) {
      startSegment();
      return FileChannel.open(file, WRITE);
    }
  }
}
