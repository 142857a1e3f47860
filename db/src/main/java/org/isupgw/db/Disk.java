package org.isupgw.db;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes files so that neither a crash nor a power cut leaves half of one under its name. */
public final class Disk {
  static final String PART = ".part";

  /** Writes what a file is to hold. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private Disk() {}

  /** Puts a whole file in place, or leaves all as it was. */
  public static void replace(Path file, Content content) throws IOException {
    Path part = partOf(file);
    write(part, content);
    try {
      rename(part, file);
    } finally {
      Files.deleteIfExists(part);
    }
  }

  /** Hidden and with another ending, so that no pattern for the real files matches it. */
  public static Path partOf(Path file) {
    return file.resolveSibling("." + file.getFileName() + PART);
  }

  /** Writes and syncs a file. A failure leaves none, as it would only fill a full disk. */
  static void write(Path file, Content content) throws IOException {
    try (FileChannel out = FileChannel.open(file, CREATE, TRUNCATE_EXISTING, WRITE)) {
      try {
        content.writeTo(Channels.newOutputStream(out));
        out.force(true);
      } catch (IOException | RuntimeException e) {
        Files.deleteIfExists(file);
        throw e;
      }
    }
  }

  static void rename(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    syncFolder(folderOf(to));
  }

  static Path folderOf(Path file) {
    return file.toAbsolutePath().resolveSibling("");
  }

  /** A new name survives a power cut only once its folder is synced. */
  static void syncFolder(Path folder) throws IOException {
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel directory = FileChannel.open(folder)) {
        directory.force(true);
      }
    }
  }
}
