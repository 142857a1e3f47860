package org.isupgw.db;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Keeps a single node's {@link Ledger} in that file of its data folder. */
record LocalLedger(Path file) implements LedgerKeeper {
  @Override
  public State read() throws IOException {
    Ledger ledger = Ledger.read(file);
    Path pending = ledger.pending();
    if (pending == null) {
      return new State(ledger.filed(), List.of(), NO_TURN, true);
    }
    // Its writer may have died before it synced.
    Disk.syncFolder(Disk.folderOf(file));
    return new State(ledger.filed(), List.of(new Entry(pending, NO_TURN, true)), NO_TURN, true);
  }

  @Override
  public State begin(State seen) {
    return seen;
  }

  @Override
  public boolean enter(Entry entry, Numbering filed) throws IOException {
    new Ledger(filed, entry.file()).write(file);
    return true;
  }

  @Override
  public void settle(Entry entry) throws IOException {
    new Ledger(Ledger.read(file).filed(), null).write(file);
  }
}
