package org.isupgw.db;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands each record to billing exactly once. A file is written under a hidden name, entered in the
 * {@link Ledger}, and only then renamed. So a hidden file that the ledger names is yet to be
 * renamed, any other is rubbish, and it never matters whether billing has taken a file away.
 */
final class Filing {
  private static final Logger LOG = LoggerFactory.getLogger(Filing.class);

  /** The places between which the disk changes; tests crash at each. */
  enum Step {
    RECORD_TAKEN,
    WRITTEN,
    ENTERED,
    RENAMED,
    SETTLED
  }

  /** The node's records, by a range of sequence numbers. */
  interface Source {
    Stream<StoredRecord> series(long first, long last) throws IOException;
  }

  private final BillingFiles.Settings settings;
  private final Path ledgerFile;
  private final String node;
  private final Source source;
  private final Consumer<Step> passed;

  Filing(
      BillingFiles.Settings settings,
      Path dataDir,
      String node,
      Source source,
      Consumer<Step> passed) {
    this.settings = settings;
    this.ledgerFile = Ledger.path(dataDir, node);
    this.node = Ledger.inFileName(node);
    this.source = source;
    this.passed = passed;
  }

  /**
   * Finishes what was cut short, and writes one file if one is due.
   *
   * @param due records up to here go out even if they do not fill a file
   * @return whether there may be more to do
   */
  boolean fileNext(Numbering due, Numbering available) throws IOException {
    // Never created: on a volume that is not mounted, the files would go where nobody looks.
    if (!Files.isDirectory(settings.folder())) {
      throw new IOException("the folder " + settings.folder() + " is missing");
    }
    Numbering filed = settle(Ledger.read(ledgerFile));
    long call = end(filed.calls(), due.calls(), available.calls());
    long interim = end(filed.interims(), due.interims(), available.interims());
    if (call > filed.calls()) {
      Path file = settings.folder().resolve(name("", filed.calls() + 1, call));
      handOver(file, filed.calls() + 1, call, filed.past(call));
    } else if (interim > filed.interims()) {
      // In a folder of their own, so that whoever takes all files bills no call twice.
      Path folder = Files.createDirectories(settings.folder().resolve("interim"));
      Disk.syncFolder(settings.folder());
      Path file = folder.resolve(name("interim-", filed.interims() + 1, interim));
      handOver(file, -interim, -filed.interims() - 1, filed.past(-interim));
    } else {
      return false;
    }
    return true;
  }

  private long end(long filed, long due, long available) {
    long full = filed + settings.maxRecords();
    return available >= full ? full : due;
  }

  private String name(String kind, long first, long last) {
    String ending = settings.format().name().toLowerCase(Locale.ROOT);
    return String.format(Locale.ROOT, "%s-%s%012d-%012d.%s", node, kind, first, last, ending);
  }

  private void handOver(Path file, long first, long last, Numbering filed) throws IOException {
    if (Files.exists(file)) {
      throw new IOException(file + " is there already, and is not overwritten; move it away");
    }
    removeRubbish(Disk.folderOf(file));
    long count = write(Disk.partOf(file), first, last);
    passed.accept(Step.WRITTEN);
    if (count <= last - first) {
      LOG.warn("The database has only {} of the records for {}", count, file);
    }
    Ledger ledger = new Ledger(filed, file.toAbsolutePath());
    ledger.write(ledgerFile);
    passed.accept(Step.ENTERED);
    settle(ledger);
  }

  private long write(Path part, long first, long last) throws IOException {
    AtomicLong count = new AtomicLong();
    Stream<StoredRecord> records =
        source
            .series(first, last)
            .peek(
                record -> {
                  count.incrementAndGet();
                  passed.accept(Step.RECORD_TAKEN);
                });
    Disk.write(part, out -> settings.format().write(records, out));
    Disk.syncFolder(Disk.folderOf(part));
    return count.get();
  }

  private Numbering settle(Ledger ledger) throws IOException {
    Path file = ledger.pending();
    if (file != null) {
      // The ledger must be on the disk before billing can see the file.
      Disk.syncFolder(Disk.folderOf(ledgerFile));
      if (Files.notExists(Disk.partOf(file))) {
        // Fails if the whole folder is away, in which case the hidden file may come back with it.
        Disk.syncFolder(Disk.folderOf(file));
      } else {
        Disk.rename(Disk.partOf(file), file);
      }
      passed.accept(Step.RENAMED);
      new Ledger(ledger.filed(), null).write(ledgerFile);
      passed.accept(Step.SETTLED);
    }
    return ledger.filed();
  }

  /** Only this node's, since several may share the folder. */
  private void removeRubbish(Path folder) throws IOException {
    Pattern own =
        Pattern.compile(
            Pattern.quote("." + node) + "-(interim-)?[0-9]{12}-[0-9]{12}\\.[a-z]+\\.part");
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, ".*" + Disk.PART)) {
      for (Path file : files) {
        if (own.matcher(String.valueOf(file.getFileName())).matches()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }
}
