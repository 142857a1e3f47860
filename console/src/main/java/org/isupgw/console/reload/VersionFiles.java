package org.isupgw.console.reload;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.isupgw.config.InputFile;
import org.isupgw.db.Disk;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder {@code versions} of the data folder. A version is one compressed file of two JSON
 * lines: the {@link Version}, and its {@link Sealed} settings. A table is one compressed file,
 * named by its digest. Every file appears whole or not at all, so a reader needs no lock.
 */
final class VersionFiles {
  private static final Logger LOG = LoggerFactory.getLogger(VersionFiles.class);
  private static final Pattern NAME = Pattern.compile("([0-9]{10})\\.v([0-9]+)\\.jsonl\\.gz");
  private static final String FORMAT = "1";

  /** The journal of the calls needs the last of the disk more. */
  private static final long RESERVE = 32 << 20;

  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  /** Beyond these, the oldest versions and the tables that ran longest ago are deleted. */
  record Bounds(int versions, long versionOctets, long tableOctets) {
    static final Bounds USUAL = new Bounds(10_000, 256L << 20, 2L << 30);
  }

  record Kept(Version version, Sealed sealed) {}

  /**
   * A rollback that outlasts a restart.
   *
   * @param files stands for what the configuration's files said when it was made
   */
  record Hold(long version, String files) {}

  private final Path folder;
  private final Path tables;
  private final Path hold;
  private final Bounds bounds;

  VersionFiles(Path dataDir, Bounds bounds) {
    folder = dataDir.resolve("versions");
    tables = folder.resolve("tables");
    hold = folder.resolve("rollback.v1.json");
    this.bounds = bounds;
  }

  Path folder() {
    return folder;
  }

  /** By number; also those that are damaged, or of a later format. */
  NavigableMap<Long, Path> all() throws IOException {
    NavigableMap<Long, Path> all = new TreeMap<>();
    for (Path file : list(folder)) {
      Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
      if (name.matches()) {
        all.put(Long.parseLong(name.group(1)), file);
      }
    }
    return all;
  }

  /** It reads no further than the first line. */
  Version head(long number) throws IOException {
    return read(number, (version, rest, in) -> version);
  }

  Kept read(long number) throws IOException {
    return read(
        number,
        (version, rest, in) -> {
          JsonNode settings = JSON.readValue(rest, JsonNode.class);
          // The checksum is at the end.
          in.transferTo(OutputStream.nullOutputStream());
          return new Kept(version, Sealed.of(settings, version.tables()));
        });
  }

  private interface Reading<T> {
    T of(Version version, JsonParser rest, InputStream in) throws IOException;
  }

  /** A failure's message is a line for the operator. */
  private <T> T read(long number, Reading<T> reading) throws IOException {
    Path file = file(number);
    try (InputStream in = unpacked(file);
        JsonParser lines = JSON.createParser(in)) {
      Version version = JSON.readValue(lines, Version.class);
      if (version.version() != number) {
        throw new IOException("it holds another version");
      }
      return reading.of(version, lines, in);
    } catch (NoSuchFileException e) {
      String why = all().containsKey(number) ? "was written by a newer isupgw" : "is not kept";
      throw new NoSuchFileException("Version " + number + " " + why + ".");
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(file, e);
    }
  }

  void write(Kept kept) throws IOException {
    makeRoom(0);
    Disk.replace(
        file(kept.version().version()),
        out -> {
          GZIPOutputStream packed = new GZIPOutputStream(out);
          for (Object line : List.of(kept.version(), kept.sealed().toJson())) {
            packed.write(JSON.writeValueAsBytes(line));
            packed.write('\n');
          }
          packed.finish();
        });
  }

  /** Checked against its digest. A failure's message is a line for the operator. */
  InputFile table(Version.Table table) throws IOException {
    Path file = tableFile(table.digest());
    try (InputStream in = unpacked(file)) {
      InputFile copy = InputFile.read(file, in);
      if (!copy.digest().equals(table.digest())) {
        throw new IOException("it has other contents");
      }
      return copy;
    } catch (NoSuchFileException e) {
      throw new NoSuchFileException("That copy of " + table.name() + " is no longer kept.");
    } catch (IOException e) {
      throw damaged(file, e);
    }
  }

  /** Stores those that are missing or damaged, and marks the others as in use. */
  void keep(Collection<InputFile> inUse) throws IOException {
    for (InputFile table : inUse) {
      Path file = tableFile(table.digest());
      if (isWhole(file, table.size())) {
        Files.setLastModifiedTime(file, FileTime.from(Instant.now()));
      } else {
        makeRoom(table.compressedSize());
        Disk.replace(file, table.gzip()::transferTo);
      }
    }
  }

  /** The two newest versions stay, and so do the tables with these digests. */
  void trim(Set<String> needed) throws IOException {
    List<Path> versions = List.copyOf(all().descendingMap().values());
    trim(versions, bounds.versions(), bounds.versionOctets(), versions.stream().limit(2).toList());
    List<Path> copies = new ArrayList<>(list(tables));
    copies.sort(Comparator.comparingLong((Path file) -> file.toFile().lastModified()).reversed());
    List<Path> spared = needed.stream().map(this::tableFile).toList();
    trim(copies, bounds.versions(), bounds.tableOctets(), spared);
  }

  private static void trim(List<Path> newestFirst, int most, long mostOctets, List<Path> spared)
      throws IOException {
    int count = 0;
    long octets = 0;
    for (Path file : newestFirst) {
      octets += Files.size(file);
      if ((++count > most || octets > mostOctets) && !spared.contains(file)) {
        Files.delete(file);
        LOG.info("{} is deleted, to keep the versions within their bounds", file);
      }
    }
  }

  Optional<Hold> hold() throws IOException {
    if (!Files.exists(hold)) {
      return Optional.empty();
    }
    try {
      JsonNode stored = JSON.readTree(hold.toFile());
      return Optional.of(
          new Hold(stored.required("version").asLong(), stored.required("files").asText()));
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(hold, e);
    }
  }

  void setHold(Optional<Hold> next) throws IOException {
    if (next.isPresent()) {
      Disk.replace(hold, out -> out.write(JSON.writeValueAsBytes(next.get())));
    } else if (Files.exists(hold)) {
      Disk.delete(hold);
    }
  }

  private void makeRoom(long octets) throws IOException {
    Files.createDirectories(tables);
    if (Files.getFileStore(tables).getUsableSpace() < octets + RESERVE) {
      throw new IOException("the disk is almost full");
    }
  }

  private static boolean isWhole(Path file, long size) {
    try (InputStream in = unpacked(file)) {
      return in.transferTo(OutputStream.nullOutputStream()) == size;
    } catch (IOException e) {
      return false;
    }
  }

  private static InputStream unpacked(Path file) throws IOException {
    InputStream in = Files.newInputStream(file);
    try {
      return new GZIPInputStream(in, 64 << 10);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static IOException damaged(Path file, Exception cause) {
    String why =
        cause instanceof JacksonException || cause.getMessage() == null
            ? "it is damaged"
            : cause.getMessage();
    return new IOException(file + " cannot be read (" + why + ").", cause);
  }

  private Path file(long number) {
    return folder.resolve(String.format(Locale.ROOT, "%010d.v%s.jsonl.gz", number, FORMAT));
  }

  private Path tableFile(String digest) {
    return tables.resolve(digest + ".gz");
  }

  private static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
