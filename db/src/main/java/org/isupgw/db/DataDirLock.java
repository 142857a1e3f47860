package org.isupgw.db;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a second gateway out of a data folder. The system frees the lock when a process dies. The
 * file is empty unless its holder is detaching, and a start then waits for the lock.
 */
final class DataDirLock implements Closeable {
  /** POSIX drops a process's lock when it closes any descriptor of the file, so none is opened. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private static final Duration DETACH_WAIT = Duration.ofSeconds(15);
  private static final Duration POLL = Duration.ofMillis(10);

  private final Path folder;
  private final FileChannel file;

  private DataDirLock(Path folder, FileChannel file) {
    this.folder = folder;
    this.file = file;
  }

  /** Creates the folder if it is missing. */
  static DataDirLock acquire(Path dataDir) throws IOException {
    if (!Files.isDirectory(dataDir)) {
      Files.createDirectories(dataDir);
    }
    Path folder = dataDir.toRealPath();
    long deadline = System.nanoTime() + DETACH_WAIT.toNanos();
    while (true) {
      DataDirLock lock = tryAcquire(folder);
      if (lock != null) {
        return lock;
      }
      // The size is read without a descriptor.
      if (Files.size(folder.resolve("lock")) == 0 || System.nanoTime() - deadline > 0) {
        throw inUse(dataDir);
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  private static @Nullable DataDirLock tryAcquire(Path folder) throws IOException {
    if (!HELD_HERE.add(folder)) {
      return null;
    }
    FileChannel file = null;
    DataDirLock lock = null;
    try {
      file = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
      if (file.tryLock() != null) {
        lock = new DataDirLock(folder, file.truncate(0));
      }
      return lock;
    } finally {
      if (lock == null) {
        release(folder, file);
      }
    }
  }

  /** Tells other processes that the lock will soon be free. */
  void announceDetach() throws IOException {
    file.write(ByteBuffer.wrap("detaching\n".getBytes(US_ASCII)), 0);
  }

  Path folder() {
    return folder;
  }

  private static IOException inUse(Path dataDir) {
    return new IOException(
        dataDir + " is in use by another isupgw. Stop that one, or set another dataDir.");
  }

  @Override
  public void close() throws IOException {
    release(folder, file);
  }

  private static void release(Path folder, @Nullable FileChannel file) throws IOException {
    try {
      if (file != null) {
        file.close();
      }
    } finally {
      HELD_HERE.remove(folder);
    }
  }
}
