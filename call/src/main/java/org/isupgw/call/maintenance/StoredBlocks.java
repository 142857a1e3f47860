package org.isupgw.call.maintenance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.isupgw.db.Disk;
import org.isupgw.db.shared.SharedEntries;
import org.isupgw.isup.Cic;
import org.isupgw.isup.PointCode;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The operator's blocks, on disk. They go by point code and CIC, as the far exchange knows them, so
 * they outlast the renaming of a trunk group. For any thread.
 *
 * <p>Format 1 is a heading, a line such as {@code 200 1-15,17} for each exchange, and a line with
 * the CRC-32 of all before it.
 */
public final class StoredBlocks {
  static final String FILE = "blocked-circuits";

  private static final Logger LOG = LoggerFactory.getLogger(StoredBlocks.class);
  private static final String FORMAT = "1";
  private static final String HEADING = "isupgw blocked circuits, format ";
  private static final Pattern FIRST_LINE = Pattern.compile(HEADING + "([0-9]{1,9})\n");

  /** Many times what the most circuits that can be configured would take. */
  private static final int LARGEST = 16 << 20;

  private final Path file;
  private volatile Map<PointCode, Set<Cic>> blocked = byPointCode();
  private SharedEntries.@Nullable Kind shared;
  private volatile Runnable watcher = () -> {};

  private StoredBlocks(Path folder) {
    file = folder.resolve(FILE);
  }

  /** A missing file means no blocks. The exception's message is a line for the operator. */
  public static StoredBlocks open(Path dataDir) throws IOException {
    StoredBlocks blocks = new StoredBlocks(dataDir);
    try (InputStream in = Files.newInputStream(blocks.file)) {
      blocks.parse(new String(in.readNBytes(LARGEST), ISO_8859_1));
    } catch (NoSuchFileException neverBlocked) {
      return blocks;
    } catch (IllegalArgumentException e) {
      throw new IOException(
          "Cannot use %s: %s. Restore it from a backup, or delete it to start with no circuit blocked."
              .formatted(blocks.file, e.getMessage()),
          e);
    } catch (IOException e) {
      throw new IOException(
          "Cannot read %s (%s). Let this user read it.".formatted(blocks.file, e.getMessage()), e);
    }
    return blocks;
  }

  /** Makes them a member's copy of the pair's blocks. */
  public synchronized void share(SharedEntries entries) {
    SharedEntries.Kind kind = entries.kind("block");
    shared = kind;
    Map<String, String> own = new HashMap<>();
    blocked.forEach((exchange, cics) -> own.putAll(entries(exchange, cics)));
    kind.join(
        own,
        () -> {
          follow(kind);
          watcher.run();
        });
  }

  /** Says who hears of the changes that come from the other member, in place of any before. */
  void watch(Runnable changed) {
    watcher = changed;
  }

  /** As they are now. The map never changes. */
  Map<PointCode, Set<Cic>> all() {
    return blocked;
  }

  public Set<Cic> to(PointCode exchange) {
    return blocked.getOrDefault(exchange, Set.of());
  }

  /** Returns once the change would survive a power cut. */
  public synchronized void set(PointCode exchange, Collection<Cic> cics, boolean block)
      throws IOException {
    Set<Cic> changed = new HashSet<>(to(exchange));
    cics.forEach(block ? changed::add : changed::remove);
    Map<PointCode, Set<Cic>> next = byPointCode();
    next.putAll(blocked);
    next.put(exchange, Set.copyOf(changed));
    next.values().removeIf(Set::isEmpty);
    write(next);
    blocked = next;
    if (shared != null) {
      Map<String, String> named = entries(exchange, cics);
      shared.change(block ? named : Map.of(), block ? Set.of() : named.keySet());
    }
  }

  private synchronized void follow(SharedEntries.Kind kind) {
    Map<PointCode, Set<Cic>> next = byPointCode();
    for (String id : kind.present().keySet()) {
      try {
        List<String> fields = List.of(id.split("/", 2));
        Cic cic = new Cic(Integer.parseInt(fields.get(fields.size() - 1)));
        next.computeIfAbsent(PointCode.parse(fields.get(0)), none -> new HashSet<>()).add(cic);
      } catch (IllegalArgumentException e) {
        LOG.warn("This version cannot read the pair's block {}", id);
      }
    }
    if (!next.equals(blocked)) {
      blocked = next;
      try {
        write(next);
      } catch (IOException e) {
        LOG.error("{}", e.getMessage());
      }
    }
  }

  /** Each blocked circuit is an entry of its own, such as 200/17. */
  private static Map<String, String> entries(PointCode exchange, Collection<Cic> cics) {
    Map<String, String> entries = new HashMap<>();
    cics.forEach(cic -> entries.put(exchange.value() + "/" + cic.value(), ""));
    return entries;
  }

  private void write(Map<PointCode, Set<Cic>> next) throws IOException {
    try {
      Disk.replace(file, out -> out.write(format(next).getBytes(ISO_8859_1)));
    } catch (IOException e) {
      throw new IOException(
          "Cannot write %s (%s). Free space there, or let this user write the folder."
              .formatted(file, e.getMessage()),
          e);
    }
  }

  private void parse(String text) {
    Matcher heading = FIRST_LINE.matcher(text);
    if (heading.lookingAt() && !heading.group(1).equals(FORMAT)) {
      throw new IllegalArgumentException(
          "it has format " + heading.group(1) + ", which this version of isupgw does not know");
    }
    String body = text.substring(0, text.lastIndexOf('\n', text.length() - 2) + 1);
    if (!heading.lookingAt() || !text.equals(withChecksum(body))) {
      throw new IllegalArgumentException("it is damaged");
    }
    for (String line : body.lines().skip(1).toList()) {
      List<String> fields = List.of(line.split(" ", 2));
      if (fields.size() < 2) {
        throw new IllegalArgumentException("a line has no CICs");
      }
      blocked.put(PointCode.parse(fields.get(0)), Set.copyOf(CicRanges.parse(fields.get(1))));
    }
  }

  private static String format(Map<PointCode, Set<Cic>> blocked) {
    StringBuilder body = new StringBuilder(HEADING + FORMAT + "\n");
    blocked.forEach(
        (exchange, cics) -> body.append(exchange.value() + " " + CicRanges.format(cics) + "\n"));
    return withChecksum(body.toString());
  }

  private static String withChecksum(String body) {
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(ISO_8859_1));
    return body + "crc32 %08x".formatted(crc.getValue()) + "\n";
  }

  private static Map<PointCode, Set<Cic>> byPointCode() {
    return new TreeMap<>(Comparator.comparingInt(PointCode::value));
  }
}
