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

  /**
   * A place in the journal.
   *
   * @param taken the numbers that are used up to there
   * @param needs the oldest segment that the calls open there need
   */
  record Point(Mark end, Numbering taken, long needs) {}

  /** One commit, with the records in it, or the head of a new file. */
  record Write(Path file, long offset, ByteBuffer octets, List<CallRecord> calls, Point after) {}

  private final Force force;

  /** Never held across I/O. */
  private final List<Write> writes = new ArrayList<>();

  private long octets;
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
      octets += write.octets().remaining();
    }
  }

  long octets() {
    synchronized (writes) {
      return octets;
    }
  }

  static void write(FileChannel channel, ByteBuffer octets, long offset) throws IOException {
    ByteBuffer rest = octets.duplicate();
    while (rest.hasRemaining()) {
      channel.write(rest, offset + rest.position());
    }
  }

  List<CallRecord> calls() {
    return snapshot().stream().flatMap(write -> write.calls().stream()).toList();
  }

  void sync() throws IOException {
    sync(force);
  }

  /** File by file, so that what counts as synced has no hole. */
  synchronized void sync(Force by) throws IOException {
    List<Write> rest = snapshot();
    while (!rest.isEmpty()) {
      Path file = rest.get(0).file();
      List<Write> due = rest.stream().takeWhile(write -> write.file().equals(file)).toList();
      syncFile(file, due, by);
      synced = due.get(due.size() - 1).after();
      synchronized (writes) {
        writes.subList(0, due.size()).clear();
        octets -= due.stream().mapToLong(write -> write.octets().remaining()).sum();
      }
      rest = rest.subList(due.size(), rest.size());
    }
  }

  private void syncFile(Path path, List<Write> due, Force by) throws IOException {
    try (FileChannel file = FileChannel.open(path, WRITE)) {
      // After a failed sync Linux counts the pages as clean, so a second one alone would lie.
      if (failed) {
        for (Write write : due) {
          write(file, write.octets(), write.offset());
        }
      }
      failed = true;
      by.apply(file);
      if (due.get(0).offset() == 0) {
        Disk.syncFolder(Disk.folderOf(path));
      }
    } catch (NoSuchFileException deleted) {
      // The loader reports the segment as lost. Its records can still be had from the log.
      due.forEach(write -> write.calls().forEach(JournalWriter::logLost));
    }
    failed = false;
  }

  private List<Write> snapshot() {
    synchronized (writes) {
      return List.copyOf(writes);
    }
  }
}
