package org.isupgw.db;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.db.LedgerKeeper.Entry;
import org.isupgw.db.LedgerKeeper.State;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands each record to billing exactly once. A file is written under a hidden name, entered in the
 * ledger, and only then renamed. So a hidden file that the ledger names is yet to be renamed, any
 * other is rubbish once its turn is over, and it never matters whether billing has taken a file
 * away.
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
  private final LedgerKeeper ledger;
  private final String node;
  private final Source source;
  private final Consumer<Step> passed;

  /** The hidden files of turns before this one have been seen to. */
  private long sweptTurn = LedgerKeeper.NO_TURN;

  Filing(
      BillingFiles.Settings settings,
      LedgerKeeper ledger,
      String node,
      Source source,
      Consumer<Step> passed) {
    this.settings = settings;
    this.ledger = ledger;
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
    State seen = ledger.read();
    for (Entry entry : seen.pending()) {
      settle(entry);
    }
    if (seen.turn() > sweptTurn) {
      removeRubbish(seen);
    }
    if (!seen.inCharge()) {
      return false;
    }
    Numbering filed = seen.filed();
    long call = end(filed.calls(), due.calls(), available.calls());
    long interim = end(filed.interims(), due.interims(), available.interims());
    if (call > filed.calls()) {
      Path file = settings.folder().resolve(name("", filed.calls() + 1, call));
      handOver(seen, file, filed.calls() + 1, call, filed.past(call));
    } else if (interim > filed.interims()) {
      // In a folder of their own, so that whoever takes all files bills no call twice.
      Path folder = Files.createDirectories(interimFolder());
      Disk.syncFolder(settings.folder());
      Path file = folder.resolve(name("interim-", filed.interims() + 1, interim));
      handOver(seen, file, -interim, -filed.interims() - 1, filed.past(-interim));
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

  private Path interimFolder() {
    return settings.folder().resolve("interim");
  }

  private void handOver(State seen, Path file, long first, long last, Numbering filed)
      throws IOException {
    // Looked at first: once the turn is ours, no other member can have made that file before.
    boolean inTheWay = Files.exists(file);
    State begun = ledger.begin(seen);
    if (begun == null) {
      return;
    }
    if (inTheWay) {
      throw new IOException(file + " is there already, and is not overwritten; move it away");
    }
    removeRubbish(begun);
    Entry entry = new Entry(file.toAbsolutePath(), begun.turn(), true);
    long count = write(entry.part(), first, last);
    passed.accept(Step.WRITTEN);
    if (!ledger.enter(entry, filed)) {
      Files.deleteIfExists(entry.part());
      return;
    }
    if (count <= last - first) {
      LOG.warn("The database has only {} of the records for {}", count, file);
    }
    passed.accept(Step.ENTERED);
    settle(entry);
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

  /** The other member's file is left to it, unless it lies in a folder that both have. */
  private void settle(Entry entry) throws IOException {
    try {
      Disk.rename(entry.part(), entry.file());
    } catch (NoSuchFileException renamedOrElsewhere) {
      if (!entry.own()) {
        return;
      }
      // Fails if the whole folder is away, in which case the hidden file may come back with it.
      Disk.syncFolder(Disk.folderOf(entry.file()));
    }
    passed.accept(Step.RENAMED);
    ledger.settle(entry);
    passed.accept(Step.SETTLED);
  }

  /**
   * Only this node's, since several may share the folder. It is right however old the state is, as
   * no file of a turn before it can be entered any more.
   */
  private void removeRubbish(State state) throws IOException {
    Pattern own =
        Pattern.compile(
            Pattern.quote("." + node)
                + "-(?:interim-)?[0-9]{12}-[0-9]{12}\\.[a-z]+(?:\\.([0-9]{1,18}))?\\.part");
    List<Path> entered = state.pending().stream().map(entry -> entry.part().getFileName()).toList();
    for (Path folder :
        Stream.of(settings.folder(), interimFolder()).filter(Files::isDirectory).toList()) {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, ".*" + Disk.PART)) {
        for (Path file : files) {
          Matcher name = own.matcher(String.valueOf(file.getFileName()));
          if (name.matches()
              && (name.group(1) == null || Long.parseLong(name.group(1)) < state.turn())
              && !entered.contains(file.getFileName())) {
            Files.deleteIfExists(file);
          }
        }
      }
    }
    sweptTurn = state.turn();
  }
}
