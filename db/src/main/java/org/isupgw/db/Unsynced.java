package org.isupgw.db;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What the journal has written and the disk may not have: it survives a kill, but not yet a power
 * cut. One thread may sync while another adds.
 */
final class Unsynced {
  /** Makes a file durable. A test makes it slow, or has it fail. */
  interface Force {
    Force DISK = file -> file.force(false);

    void apply(FileChannel file) throws IOException;
  }

  /** A place in the journal, and the numbers that are used up to there. */
  record Point(Mark end, Numbering taken) {}

  /** One commit, with the records in it. */
  record Write(Path file, long offset, ByteBuffer octets, List<CallRecord> calls, Point after) {
    void to(FileChannel channel) throws IOException {
      ByteBuffer rest = octets.duplicate();
      while (rest.hasRemaining()) {
        channel.write(rest, offset + rest.position());
      }
    }
  }

  private final Force force;

  /** All to one segment, since the next is begun only after a sync. Never held across I/O. */
  private final List<Write> writes = new ArrayList<>();

  private boolean failed;
  private volatile Point synced;

  Unsynced(Point start, Force force) {
    synced = start;
    this.force = force;
  }

  Point synced() {
    return synced;
  }

  void add(Write write) {
    synchronized (writes) {
      writes.add(write);
    }
  }

  List<CallRecord> calls() {
    return snapshot().stream().flatMap(write -> write.calls().stream()).toList();
  }

  /** Notes that a new segment is on the disk, and all before it. */
  synchronized void restartAt(Point start) {
    synced = start;
  }

  synchronized void sync() throws IOException {
    List<Write> due = snapshot();
    if (due.isEmpty()) {
      return;
    }
    Write last = due.get(due.size() - 1);
    try (FileChannel file = FileChannel.open(last.file(), WRITE)) {
      // After a failed sync Linux counts the pages as clean, so a second one alone would lie.
      if (failed) {
        for (Write write : due) {
          write.to(file);
        }
      }
      failed = true;
      force.apply(file);
    } catch (NoSuchFileException deleted) {
      // The loader reports the segment as lost. Its records can still be had from the log.
      due.forEach(write -> write.calls().forEach(JournalWriter::logLost));
    }
    failed = false;
    synced = last.after();
    synchronized (writes) {
      writes.subList(0, due.size()).clear();
    }
  }

  private List<Write> snapshot() {
    synchronized (writes) {
      return List.copyOf(writes);
    }
  }
}
