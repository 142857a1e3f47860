package org.isupgw.gateway;

import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import org.isupgw.call.maintenance.StoredBlocks;
import org.isupgw.config.Config;
import org.isupgw.console.Stores;
import org.isupgw.console.access.Access;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.shared.EntrySync;
import org.isupgw.db.shared.SharedEntries;

/** Makes the operator's blocks, users and tokens hold on both members of a pair. */
final class Sharing implements AutoCloseable {
  /** The first connection may have to make the tables. */
  private static final Duration AT_START = Duration.ofSeconds(10);

  private static final Duration BEFORE_ANSWER = Duration.ofSeconds(1);

  /** No call is carried meanwhile, and what comes later takes effect then. */
  private static final Duration AT_TAKEOVER = Duration.ofMillis(200);

  private final StoredBlocks blocks;
  private final Optional<EntrySync> sync;

  private Sharing(StoredBlocks blocks, Optional<EntrySync> sync) {
    this.blocks = blocks;
    this.sync = sync;
  }

  /**
   * It returns when files that are out of date have been put right, if the database answers. A
   * former member goes on noting its changes, so that they hold if it joins its pair again.
   */
  static Sharing start(Config config, Access access) throws IOException {
    StoredBlocks blocks = StoredBlocks.open(config.dataDir(), config.networks());
    if (config.pair().isEmpty() && !SharedEntries.areIn(config.dataDir())) {
      return new Sharing(blocks, Optional.empty());
    }
    SharedEntries entries = new SharedEntries(config.dataDir(), InstantSource.system());
    blocks.share(entries);
    access.share(entries);
    Sharing sharing = new Sharing(blocks, sync(config, entries));
    try {
      access.beginSharing(() -> sharing.catchUp(AT_START), sharing::beforeAnswer);
    } catch (IOException | RuntimeException e) {
      sharing.close();
      throw e;
    }
    return sharing;
  }

  StoredBlocks blocks() {
    return blocks;
  }

  /** Gets a change into the database, so that it outlives this member. */
  void beforeAnswer() {
    catchUp(BEFORE_ANSWER);
  }

  /** Fetches a block that the other member made in its last moments. */
  void beforeLinksStart() {
    catchUp(AT_TAKEOVER);
  }

  @Override
  public void close() {
    sync.ifPresent(EntrySync::close);
  }

  private void catchUp(Duration patience) {
    sync.ifPresent(running -> running.catchUp(patience));
  }

  private static Optional<EntrySync> sync(Config config, SharedEntries entries) throws IOException {
    if (config.pair().isEmpty()) {
      return Optional.empty();
    }
    PairDatabase database =
        new PairDatabase(Stores.login(config.records().database().orElseThrow()));
    return Optional.of(EntrySync.start(entries, database, config.node().name()));
  }
}
