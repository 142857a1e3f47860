package org.isupgw.db;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipOutputStream;
import org.h2.mvstore.FileStore;
import org.jdbi.v3.core.Handle;

/** Copies H2 while records go on being loaded. */
final class Backup {
  private final Database database;

  /** Always the same name, so that what a crash left is overwritten. */
  private final Path file;

  Backup(Database database, Path dataDir) {
    this.database = database;
    this.file = dataDir.resolve("backup.partial");
  }

  /** A zip file, whose space is given back when it is closed. */
  synchronized FileChannel make() throws IOException {
    try {
      copy();
      return FileChannel.open(file, READ, DELETE_ON_CLOSE);
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(file);
      throw new IOException("The backup failed (" + Trouble.describe(e) + ").", e);
    }
  }

  /** Not BACKUP TO, which would save the file in the midst of the loader's transaction. */
  private void copy() throws IOException {
    FileStore<?> source = database.use(this::freeze);
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      zip.setLevel(Deflater.BEST_SPEED);
      source.backup(zip);
    } finally {
      source.setReuseSpace(true);
    }
  }

  /** From now on the file is only added to. */
  private FileStore<?> freeze(Handle writer) {
    database.engine().makeDurable(writer);
    FileStore<?> source = H2Engine.file(writer).getFileStore();
    source.setReuseSpace(false);
    return source;
  }
}
