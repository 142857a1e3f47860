package org.isupgw.db;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands what earlier processes left to this one, and keeps it from causing a loop of crashes. */
final class Handover {
  private static final Logger LOG = LoggerFactory.getLogger(Handover.class);

  /** From this start in a row on, the journal is told which call is being restored. */
  private static final int WATCHFUL_START = 3;

  /** This start in a row gets no state. */
  private static final int LAST_START = 10;

  private static final Duration WRITE_WAIT = Duration.ofSeconds(2);

  private final JournalQueue queue;
  private final JournalClock clock;
  private final @Nullable Sign lastOfAll;
  private final JournalEntry.Starts before;

  /** Null once it is handed out. */
  private @Nullable List<NoteChain> left;

  /** The keys of what was handed out, until it is adopted. */
  private List<String> handedOut = List.of();

  /** Which start in a row this is, from when it takes survivors until it has settled; else 0. */
  private int start;

  private CountDownLatch lastWrite = new CountDownLatch(0);

  Handover(Recovery found, JournalQueue queue, JournalClock clock) {
    this.queue = queue;
    this.clock = clock;
    left = new ArrayList<>(found.surviving());
    lastOfAll = found.lastSign();
    before = found.starts();
  }

  synchronized void closeOlderThan(Duration limit) {
    long now = clock.sign(false).wallMs();
    int calls = giveUp(chain -> chain.lastSign().ageMs(now) > limit.toMillis());
    if (calls > 0) {
      LOG.warn("{} saved calls are too old to go on; their records are written", calls);
    }
  }

  synchronized Survivors survivors() {
    if (!left().isEmpty() || before.count() > 0) {
      start = before.count() + 1;
      giveUpSuspects();
      // What this process saves itself is not under suspicion.
      start = left().isEmpty() ? 0 : start;
      record(null);
    }
    List<NoteChain> all = left();
    left = null;
    handedOut = all.stream().map(NoteChain::key).toList();
    List<NoteChain> calls = all.stream().filter(chain -> Note.isCall(chain.key())).toList();
    Map<String, JsonNode> kept = new LinkedHashMap<>();
    all.stream()
        .filter(chain -> !Note.isCall(chain.key()))
        .forEach(chain -> kept.put(Note.nameIn(chain.key()), chain.state()));
    Sign now = clock.sign(false);
    Sign last =
        latestSign(calls)
            .or(() -> latestSign(all))
            .orElse(Objects.requireNonNullElse(lastOfAll, now));
    return new Survivors(
        new Parsed(calls, last),
        kept,
        Duration.ofMillis(last.ageMs(now.wallMs())),
        last.detached(),
        Instant.ofEpochMilli(last.wallMs()));
  }

  synchronized void restoring(@Nullable String id) {
    if (start >= WATCHFUL_START && lastWrite.getCount() == 0) {
      record(id);
    }
  }

  synchronized void adoptAll() {
    queue.adopt(handedOut);
    handedOut = List.of();
  }

  /** A kept value is of this process from now on, even if it never changes. */
  synchronized void settled() {
    queue.adopt(handedOut.stream().filter(key -> !Note.isCall(key)).toList());
    endedWell();
  }

  /** A process that took no survivors says nothing about them. */
  synchronized void endedWell() {
    if (start > 0) {
      start = 0;
      queue.count(JournalEntry.Starts.NONE);
    }
  }

  private void giveUpSuspects() {
    String inHand = before.inHand();
    if (start >= LAST_START && !left().isEmpty()) {
      LOG.error(
          "{} starts in a row have died with the saved calls, so this one restores none."
              + " {} calls get an interrupted record.",
          before.count(),
          giveUp(chain -> true));
    } else if (inHand != null && giveUp(chain -> chain.key().equals(Note.callKey(inHand))) > 0) {
      LOG.error("The last start died restoring call {}, which gets an interrupted record", inHand);
    }
  }

  /** Returns how many calls were among them. */
  private int giveUp(Predicate<NoteChain> which) {
    int calls = 0;
    for (NoteChain chain : left().stream().filter(which).toList()) {
      if (!Note.isCall(chain.key())) {
        queue.keep(Note.nameIn(chain.key()), null);
      } else if (queue.offer(chain.closed())) {
        calls++;
      }
    }
    left().removeIf(which);
    return calls;
  }

  /** Returns when it is written. A journal that fails must not keep the calls from going on. */
  private void record(@Nullable String inHand) {
    lastWrite = new CountDownLatch(1);
    queue.count(new JournalEntry.Starts(start, inHand));
    queue.whenWritten(lastWrite::countDown);
    try {
      if (!lastWrite.await(WRITE_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
        LOG.warn("The journal is slow to count this start, which goes on without it");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private List<NoteChain> left() {
    if (left == null) {
      throw new IllegalStateException("the survivors have been handed out");
    }
    return left;
  }

  private static Optional<Sign> latestSign(List<NoteChain> chains) {
    return chains.stream().map(NoteChain::lastSign).max(Comparator.comparingLong(Sign::clockMs));
  }

  /** See {@link Survivors#calls}. */
  private static final class Parsed extends AbstractList<Survivor> implements RandomAccess {
    private final List<NoteChain> chains;
    private final Sign last;

    Parsed(List<NoteChain> chains, Sign last) {
      this.chains = chains;
      this.last = last;
    }

    @Override
    public Survivor get(int index) {
      NoteChain chain = chains.get(index);
      Note note = chain.get();
      return new Survivor(
          note.closedAt(chain.lastSign().clockMs()),
          chain.state(),
          Duration.ofMillis(Math.max(0, last.clockMs() - note.atMs())));
    }

    @Override
    public int size() {
      return chains.size();
    }
  }
}
