package org.isupgw.db;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a second gateway out of a data folder. The system frees the lock when a process dies. */
final class DataDirLock implements Closeable {
  /** POSIX drops a process's lock when it closes any descriptor of the file, so none is opened. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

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
    if (!HELD_HERE.add(folder)) {
      throw inUse(dataDir);
    }
    try {
      FileChannel file = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
      if (file.tryLock() == null) {
        file.close();
        throw inUse(dataDir);
      }
      return new DataDirLock(folder, file);
    } catch (IOException e) {
      HELD_HERE.remove(folder);
      throw e;
    }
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
    try {
      file.close();
    } finally {
      HELD_HERE.remove(folder);
    }
  }
}
