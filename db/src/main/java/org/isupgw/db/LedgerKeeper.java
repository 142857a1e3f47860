package org.isupgw.db;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where {@link Filing} notes its files. Each file is begun in a turn, and can be entered only until
 * the next turn, so that a writer that was frozen harms no other.
 */
sealed interface LedgerKeeper permits LocalLedger, PairLedger {
  /** The turn of every file of a ledger that has only one writer. */
  long NO_TURN = 0;

  /**
   * A billing file on its way.
   *
   * @param own whether this node or member wrote it, and so is sure to see its hidden file
   */
  record Entry(Path file, long turn, boolean own) {
    Path part() {
      return Disk.partOf(
          turn == NO_TURN ? file : file.resolveSibling(file.getFileName() + "." + turn));
    }
  }

  /**
   * The ledger at one moment.
   *
   * @param pending entered, and not known to have been renamed into place
   * @param inCharge whether it is for this node or member to begin files
   */
  record State(Numbering filed, List<Entry> pending, long turn, boolean inCharge) {}

  /** What it gives is on the disk, so that billing may see the pending files. */
  State read() throws IOException;

  /** Takes the next turn; null if the ledger has changed since it was seen. */
  @Nullable State begin(State seen) throws IOException;

  /** False if that turn is over. */
  boolean enter(Entry entry, Numbering filed) throws IOException;

  /** That file has been renamed. */
  void settle(Entry entry) throws IOException;
}
