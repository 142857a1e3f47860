package org.isupgw.gateway.pair;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.isupgw.db.CallRecord;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.pair.CallRows;
import org.isupgw.db.pair.PairConnection;
import org.isupgw.db.pair.PairRow;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that writes the active member's calls to the database, and so renews its lease. */
final class Mirror {
  private static final Logger LOG = LoggerFactory.getLogger(Mirror.class);

  /** The least time between two statements. Changes gather meanwhile, and their messages wait. */
  private static final Duration SPACING = Duration.ofMillis(4);

  private static final Duration RETRY = Duration.ofMillis(100);

  /** The first calls after a takeover are not to wait for the tidying. */
  private static final Duration BEFORE_TIDYING = Duration.ofMillis(500);

  private static final int RENEWALS_PER_LEASE = 10;

  /** How far the database's rows agree with the calls. */
  private enum Stage {
    OUT_OF_TOUCH,
    /** It may have rows of calls that are not here. */
    UNTIDY,
    CURRENT
  }

  private final Site site;
  private final MirrorQueue queue;
  private final Fence fence;
  private final PairConnection connection;
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private final AtomicBoolean releasing = new AtomicBoolean();
  private volatile Title title;
  private volatile Stage stage;
  private volatile Optional<String> failure = Optional.empty();
  private volatile int wanted;
  private volatile int version;
  private long lastWrite;
  private long inTouchSince = System.nanoTime();

  /** {@code version} is that of the saved states which the database has. */
  Mirror(Site site, Title title, MirrorQueue queue, Fence fence, int version) {
    this.site = site;
    this.title = title;
    this.queue = queue;
    this.fence = fence;
    this.version = version;
    wanted = version;
    connection = site.connection(PairConnection.Commits.HASTY);
    stage = title.basis() == Title.Basis.LEASE ? Stage.UNTIDY : Stage.OUT_OF_TOUCH;
    if (stage == Stage.OUT_OF_TOUCH) {
      queue.suspend();
    }
    lastWrite = System.nanoTime() - site.lease().toNanos();
  }

  Title title() {
    return title;
  }

  /** Why the database cannot be written. */
  Optional<String> failure() {
    return failure;
  }

  /** Whether the database has all calls, and no others. */
  boolean isCurrent() {
    return stage == Stage.CURRENT && wanted == version && !queue.hasDoubts();
  }

  int version() {
    return version;
  }

  /** Has all states written in that version from now on. */
  void writeVersion(int next) {
    wanted = next;
  }

  /**
   * Writes what is left, leaves the lease to the other member, and ends.
   *
   * @return false if the database has failed, so that the other member will not learn of it
   */
  boolean release() {
    releasing.set(true);
    queue.whenWritten(() -> {});
    return released.join();
  }

  /** Ends when the fence is lost, or at a {@link #release}. */
  void run() {
    try (connection) {
      while (!fence.isLost() && !released.isDone()) {
        attempt();
      }
    } finally {
      // Without renewals this member could not go on.
      fence.lose("it has stopped renewing the lease");
      queue.suspend();
      released.complete(false);
    }
  }

  private void attempt() {
    boolean last = releasing.get();
    try {
      if (stage == Stage.OUT_OF_TOUCH && !last) {
        regain();
      } else if (last) {
        released.complete(stage != Stage.OUT_OF_TOUCH && finish());
      } else {
        step();
      }
    } catch (IOException | RuntimeException e) {
      stage = Stage.OUT_OF_TOUCH;
      queue.suspend();
      if (failure.isEmpty()) {
        LOG.error("The calls go on with no standby, as the database fails: {}", e.getMessage());
      }
      failure = Optional.of(PairDatabase.describe(e));
      Waits.pause(RETRY);
    }
  }

  /** A database that has failed may have lost commits: of the calls, or even of the takeover. */
  private void regain() throws IOException {
    boolean forced = title.basis() == Title.Basis.FORCE;
    long epoch =
        connection
            .leases()
            .retake(site.member(), title.term(), title.epoch(), title.nowMs(), forced)
            .orElse(title.epoch());
    title = title.leased(epoch);
    if (write(Map.of())) {
      queue.doubtAll();
      stage = Stage.UNTIDY;
      inTouchSince = System.nanoTime();
      failure = Optional.empty();
      LOG.info("The database is back, and this member still has the lease");
    }
  }

  private void step() throws IOException {
    if (wanted != version) {
      queue.doubtAll();
      version = wanted;
    }
    Duration renewal = site.lease().dividedBy(RENEWALS_PER_LEASE);
    Waits.pause(SPACING.minus(Waits.since(lastWrite)));
    MirrorQueue.Batch batch = queue.take(renewal.minus(Waits.since(lastWrite)));
    try {
      if (!batch.rows().isEmpty() || Waits.since(lastWrite).compareTo(renewal) >= 0) {
        var unused = write(batch.rows());
      }
    } finally {
      batch.waiters().forEach(Runnable::run);
    }
    // Once the lease is lost, the rows that are not of calls here are the other member's.
    if (stage == Stage.UNTIDY
        && !fence.isLost()
        && Waits.since(inTouchSince).compareTo(BEFORE_TIDYING) >= 0) {
      tidy();
      stage = Stage.CURRENT;
    }
  }

  private boolean finish() throws IOException {
    MirrorQueue.Batch batch;
    do {
      batch = queue.take(Duration.ZERO);
      if (!write(batch.rows())) {
        return false;
      }
    } while (batch.rows().size() == MirrorQueue.AT_ONCE);
    return connection.leases().release(title.term());
  }

  private boolean write(Map<PairRow.Key, Saved> batch) throws IOException {
    List<PairRow> rows = new ArrayList<>();
    batch.forEach((key, saved) -> rows.add(saved.toRow(key, version)));
    lastWrite = System.nanoTime();
    boolean held = connection.calls().write(title.term(), title.nowMs(), rows);
    if (held) {
      fence.renewed(lastWrite);
    } else {
      fence.lose("the lease has a later epoch");
    }
    return held;
  }

  /**
   * Gives a record to each row that is not of a call here. The database passes over those of calls
   * that have one, and a true one that is still in this member's journal comes first.
   */
  private void tidy() throws IOException {
    CallRows rows = connection.calls();
    for (String text : rows.unbilledBefore(title.epoch())) {
      SavedText.record(text).ifPresent(site.records()::append);
    }
    List<PairRow.Key> foreign = rows.openKeys().stream().filter(key -> !queue.has(key)).toList();
    List<String> ids =
        foreign.stream()
            .filter(key -> key.kind() == PairRow.Kind.CALL)
            .map(PairRow.Key::id)
            .toList();
    Map<PairRow.Key, CallRecord> records = new HashMap<>();
    for (String text : rows.records(ids)) {
      SavedText.record(text).ifPresent(record -> records.put(Saved.ofCall(record.id()), record));
    }
    records.values().forEach(site.records()::append);
    for (PairRow.Key key : foreign) {
      queue.put(key, new Saved.Ended(Optional.ofNullable(records.get(key)), title.nowMs()));
    }
  }
}
