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
import java.nio.file.attribute.PosixFilePermissions;

/** Writes files so that neither a crash nor a power cut leaves half of one under its name. */
public final class Disk {
  static final String PART = ".part";

  /** Writes what a file is to hold. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Who may read a file. */
  public enum Mode {
    /** Whoever the umask lets. */
    USUAL,
    /** Only its owner, from the moment it exists. */
    PRIVATE
  }

  private Disk() {}

  /** Puts a whole file in place, or leaves all as it was. */
  public static void replace(Path file, Content content) throws IOException {
    replace(file, Mode.USUAL, content);
  }

  /** Like {@link #replace(Path, Content)}, with that mode. */
  public static void replace(Path file, Mode mode, Content content) throws IOException {
    Path part = partOf(file);
    if (mode == Mode.PRIVATE) {
      createPrivate(part);
    }
    write(part, content);
    try {
      rename(part, file);
    } finally {
      Files.deleteIfExists(part);
    }
  }

  /** Deletes a file so that a power cut does not bring it back. */
  public static void delete(Path file) throws IOException {
    Files.deleteIfExists(file);
    syncFolder(folderOf(file));
  }

  /** Makes an empty file that only its owner may read. */
  static void createPrivate(Path file) throws IOException {
    // One that a crash has left would keep the mode it has.
    Files.deleteIfExists(file);
    if (isPosix(file)) {
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else {
      Files.createFile(file);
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

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  static Path folderOf(Path file) {
    return file.toAbsolutePath().resolveSibling("");
  }

  /** A new name survives a power cut only once its folder is synced. */
  static void syncFolder(Path folder) throws IOException {
    if (isPosix(folder)) {
      try (FileChannel directory = FileChannel.open(folder)) {
        directory.force(true);
      }
    }
  }
}
