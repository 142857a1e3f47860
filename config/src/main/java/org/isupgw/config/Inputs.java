package org.isupgw.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.Checksum;
import org.yaml.snakeyaml.nodes.ScalarNode;

/**
 * Every file that one configuration names is read through this, so new contents are a change
 * whichever key names it. Tables are also kept; certificates, keys and announcements are not.
 */
final class Inputs {
  private static final int LONGEST_TAIL = 1 << 20;

  private final Path baseDir;
  private final KeptTables kept;
  private final Map<Path, InputFile> byPath = new HashMap<>();
  private final Map<String, InputFile> byName = new LinkedHashMap<>();
  private final Map<Path, String> checksums = new HashMap<>();

  Inputs(Path baseDir, KeptTables kept) {
    this.baseDir = baseDir;
    this.kept = kept;
  }

  /** A file that is named twice is read once, and gives the same object. */
  Optional<InputFile> table(Value name) {
    String written = name.node() instanceof ScalarNode scalar ? scalar.getValue().strip() : "";
    return name.as(text -> table(written, text));
  }

  private InputFile table(String written, String text) throws BadValue {
    try {
      Path path = baseDir.resolve(text).normalize();
      InputFile table = byPath.get(path);
      if (table == null) {
        table = read(written, path);
        byPath.put(path, table);
        checksums.put(path, table.checksum());
      }
      byName.put(written, table);
      return table;
    } catch (InvalidPathException e) {
      throw BadValue.isNot(text, "a path on this system", "keep to plain letters and digits");
    }
  }

  private InputFile read(String written, Path path) throws BadValue {
    try {
      Optional<InputStream> copy = kept.open(written);
      if (copy.isPresent()) {
        try (InputStream in = copy.get()) {
          return InputFile.read(path, in);
        }
      }
      if (!Files.isRegularFile(path)) {
        throw new BadValue(
            "there is no file " + path, "name a CSV file, relative to the configuration");
      }
      return InputFile.read(path);
    } catch (IOException e) {
      throw new BadValue(
          path + " cannot be read (" + e.getMessage() + ")", "check the path and the permissions");
    }
  }

  /** For a file that is no table. Its checksum is noted when it is closed. */
  InputStream open(Path file) throws IOException {
    return new CheckedInputStream(Files.newInputStream(file), new CRC32C()) {
      private long size;

      @Override
      public int read() throws IOException {
        int octet = super.read();
        size += octet < 0 ? 0 : 1;
        return octet;
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        size += Math.max(0, count);
        return count;
      }

      @Override
      public void close() throws IOException {
        try {
          // What follows the samples of a WAV file counts too.
          readNBytes(LONGEST_TAIL);
          checksums.put(file.normalize(), checksum(size, getChecksum()));
        } finally {
          super.close();
        }
      }
    };
  }

  /** Lets the folder of these files, which have been read, stand for them all. */
  void folder(List<Path> files) {
    for (Path file : files) {
      String sum = file.getFileName() + checksums.getOrDefault(file.normalize(), "");
      checksums.merge(file.resolveSibling(".").normalize(), sum, String::concat);
    }
  }

  /** Stands for what was read under that name; empty if nothing was. */
  String contents(String name) {
    try {
      return checksums.getOrDefault(baseDir.resolve(name).normalize(), "");
    } catch (InvalidPathException e) {
      return "";
    }
  }

  /** By their names, as they are written. */
  Map<String, InputFile> tables() {
    return byName;
  }

  /** The members of a pair compare these, also with the release before. */
  static String checksum(long size, Checksum sum) {
    return "#" + size + "-" + sum.getValue();
  }
}
