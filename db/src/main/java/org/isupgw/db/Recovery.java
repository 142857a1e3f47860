package org.isupgw.db;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads what the last run left in the journal, and cuts off a torn tail. */
final class Recovery {
  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  private final String node;
  private long records;

  /** In the order of their whole entries. */
  private final Map<String, NoteChain> open = new LinkedHashMap<>();

  /** The last sign of life of each run. */
  private final Map<Long, JournalEntry.Alive> alive = new HashMap<>();

  private @Nullable Sign lastSign;
  private JournalEntry.Starts starts = JournalEntry.Starts.NONE;
  private @Nullable Numbering taken;
  private long dropped;
  private int schema;
  private long lastSegment;

  private Recovery(String node) {
    this.node = node;
  }

  static Recovery of(Segments segments, String node) throws IOException {
    Recovery recovery = new Recovery(node);
    NavigableSet<Long> numbers = segments.numbers();
    for (long number : recovery.passOverSpent(segments, numbers)) {
      recovery.lastSegment = number;
      recovery.scan(segments.path(number), number == numbers.last());
    }
    recovery.finish();
    return recovery;
  }

  Mark end() {
    return new Mark(lastSegment, 0, records);
  }

  /** The numbers that the node has used; null if the journal knows nothing of the node. */
  @Nullable Numbering taken() {
    return taken;
  }

  /** The number of the last record that has left the journal for the database. */
  long dropped() {
    return dropped;
  }

  /** The database schema of the release that last wrote here for this node; 0 if unknown. */
  int schema() {
    return schema;
  }

  /** The last sign of life of all; null if there is none. */
  @Nullable Sign lastSign() {
    return lastSign;
  }

  JournalEntry.Starts starts() {
    return starts;
  }

  /** All calls that are open, and the kept values. */
  List<NoteChain> open() {
    return List.copyOf(open.values());
  }

  /** The calls and kept values that a process can go on from. */
  List<NoteChain> surviving() {
    return open.values().stream().filter(NoteChain::hasState).toList();
  }

  /** The records of the other open calls. Once journalled, they close those calls for good. */
  List<CallRecord> unfinished() {
    return open.values().stream().filter(call -> !call.hasState()).map(NoteChain::closed).toList();
  }

  /**
   * Segments pile up while the database is down. Of those that no open call needs, the headers tell
   * enough, so the time of a start does not grow with them. Returns the others.
   */
  private NavigableSet<Long> passOverSpent(Segments segments, NavigableSet<Long> numbers)
      throws IOException {
    JournalEntry.Header newest = numbers.isEmpty() ? null : header(segments, numbers.last());
    if (newest == null) {
      return numbers;
    }
    JournalEntry.Header passed = null;
    long first = numbers.first();
    // One more is read, since a power cut may have kept that header and lost copies before it.
    for (long number : numbers.headSet(newest.needs())) {
      JournalEntry.Header header = header(segments, number);
      if (header == null) {
        break;
      }
      note(header);
      records += passed == null ? 0 : header.taken().total() - passed.taken().total();
      passed = header;
      first = number;
    }
    return numbers.tailSet(first, true);
  }

  /** Null if it is damaged, or of another node. */
  private JournalEntry.@Nullable Header header(Segments segments, long number) throws IOException {
    try (SegmentReader reader = new SegmentReader(segments.path(number), 0, Long.MAX_VALUE)) {
      return reader.skim() instanceof JournalEntry.Header header && header.node().equals(node)
          ? header
          : null;
    }
  }

  private void scan(Path segment, boolean last) throws IOException {
    long sound = 0;
    try (SegmentReader reader = new SegmentReader(segment, 0, Long.MAX_VALUE)) {
      for (JournalEntry entry = reader.skim(); entry != null; entry = reader.skim()) {
        note(entry);
        if (reader.terminated() || !(entry instanceof JournalEntry.Damage)) {
          sound = reader.offset();
        }
      }
    }
    seal(segment, last ? sound : Long.MAX_VALUE);
  }

  private void note(JournalEntry entry) {
    if (entry instanceof JournalEntry.Noted noted) {
      follow(noted);
    } else if (entry instanceof JournalEntry.Alive sign) {
      alive.put(sign.run(), sign);
      sign.forEachReceipt(this::expect);
    } else if (entry instanceof JournalEntry.Skimmed call) {
      count(call);
    } else if (entry instanceof JournalEntry.Header header && header.node().equals(node)) {
      dropped = taken == null ? header.taken().calls() : dropped;
      taken = header.taken().furthest(Objects.requireNonNullElse(taken, Numbering.NONE));
      schema = header.schema();
    } else if (entry instanceof JournalEntry.Adopted adopted) {
      adopted.keys().stream()
          .flatMap(key -> Stream.ofNullable(open.get(key)))
          .forEach(chain -> chain.adoptedBy(adopted.run()));
    } else if (entry instanceof JournalEntry.Starts counted) {
      starts = counted;
    } else if (entry instanceof JournalEntry.Open noted) {
      // In format 1 each run has a clock of its own, and has closed the calls of the run before.
      if (open.isEmpty()) {
        alive.clear();
      }
      begin(new NoteChain(noted, lastSegment));
    }
  }

  private void count(JournalEntry.Skimmed call) {
    records++;
    long sequence = call.sequence();
    if (call.isOf(node)) {
      taken = Objects.requireNonNullElse(taken, Numbering.NONE).past(sequence);
    }
    if (sequence > 0) {
      open.remove(Note.callKey(call.id()));
    }
  }

  private void follow(JournalEntry.Noted noted) {
    String key = noted.key();
    NoteChain chain = open.get(key);
    if (chain == null || noted.isWhole()) {
      begin(new NoteChain(key, noted, lastSegment));
    } else {
      chain.add(noted);
    }
  }

  private void begin(NoteChain chain) {
    open.remove(chain.key());
    open.put(chain.key(), chain);
  }

  private void expect(String key, long step) {
    NoteChain chain = open.get(key);
    if (chain != null) {
      chain.expect(step);
    }
  }

  private void finish() {
    for (NoteChain chain : open.values()) {
      if (chain.isBroken()) {
        LOG.error("A journal entry of {} is damaged or missing, so its state is lost", chain.key());
      }
    }
    open.values().removeIf(chain -> !Note.isCall(chain.key()) && !chain.hasState());
    Map<Long, Sign> signs = new HashMap<>();
    alive.forEach((run, entry) -> signs.put(run, entry.sign()));
    open.values().forEach(chain -> chain.endAt(signs.get(chain.run())));
    // The clock of format 1, whose run is 0, has no wall time to go on from.
    signs.remove(0L);
    lastSign =
        Stream.concat(signs.values().stream(), surviving().stream().map(NoteChain::lastSign))
            .max(Comparator.comparingLong(Sign::clockMs))
            .orElse(null);
  }

  /** Also syncs, since a killed process may have left its last entries in the page cache only. */
  private static void seal(Path segment, long length) throws IOException {
    try (FileChannel file = FileChannel.open(segment, WRITE)) {
      if (file.size() > length) {
        LOG.warn("Cut {} octets of a half-written entry off {}", file.size() - length, segment);
        file.truncate(length);
      }
      file.force(true);
    }
  }
}
