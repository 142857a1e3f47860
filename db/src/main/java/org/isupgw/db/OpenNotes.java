package org.isupgw.db;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The open calls and kept values, as the journal has them. The first note of each in a segment is
 * whole and the later ones are differences, so a segment is needed until all of its open notes have
 * been written into a later one. For the journal's thread.
 */
final class OpenNotes {
  /**
   * One of them. It holds the caller's own values and no JSON, so it takes little memory.
   *
   * @param seen the last sign of life, if an earlier process left it and this one has not adopted
   *     it
   * @param segment where its last whole entry is
   * @param octets about the size that a whole entry has
   */
  record Held(Supplier<Note> note, long step, @Nullable Sign seen, long segment, int octets) {
    /** Whether the note is text that an earlier process wrote, and costs time to get. */
    boolean isInherited() {
      return note instanceof NoteChain || note instanceof PackedNote;
    }
  }

  /** In the order of their last whole entries. */
  private final Map<String, Held> held = new LinkedHashMap<>();

  private final long run;
  private final Receipts receipts = new Receipts();
  private long octets;
  private int live;

  /** A run is named by the first segment that it writes. */
  OpenNotes(long run, List<NoteChain> left) {
    this.run = run;
    left.forEach(chain -> put(chain.key(), chain.held()));
  }

  long octets() {
    return octets;
  }

  /** Whether a sign of life would count for any. */
  boolean hasLive() {
    return live > 0;
  }

  /** The oldest segment that is needed, given the one that is being written. */
  long oldestSegment(long current) {
    return held.isEmpty() ? current : held.values().iterator().next().segment();
  }

  Commit commit(long segment) {
    return new Commit(segment);
  }

  private void put(String key, @Nullable Held now) {
    Held before = held.get(key);
    if (before != null) {
      octets -= before.octets();
      live -= before.seen() == null ? 1 : 0;
      if (now == null || now.segment() != before.segment()) {
        held.remove(key);
      }
    }
    if (now != null) {
      octets += now.octets();
      live += now.seen() == null ? 1 : 0;
      held.put(key, now);
    }
  }

  /** The entries of one write. Nothing changes before {@link #written}, so it may fail. */
  final class Commit {
    private final long segment;
    private final ByteArrayOutputStream entries = new ByteArrayOutputStream(1024);
    private final Map<String, @Nullable Held> changed = new LinkedHashMap<>();
    private final Map<String, Long> steps = new LinkedHashMap<>();
    private @Nullable Sign signed;

    private Commit(long segment) {
      this.segment = segment;
    }

    void add(byte[] entry) {
      entries.writeBytes(entry);
    }

    /** The call has its record. If that entry is lost, the state must not bring the call back. */
    void close(String key) {
      Held before = find(key);
      if (before != null) {
        receipt(key, before, before.step() + 1);
        changed.put(key, null);
      }
    }

    void note(Note note) {
      Held before = find(note.key());
      long step = before == null ? 1 : before.step() + 1;
      NoteEncoder.Encoded encoded;
      int size;
      if (before == null || before.segment() != segment || note.isEmpty()) {
        encoded = NoteEncoder.whole(note, step, run, null);
        size = encoded.entry().length;
      } else {
        Note last = before.note().get();
        encoded = NoteEncoder.change(last, note, step, run);
        boolean gainsState = last.state() == null && note.state() != null;
        size = before.octets() + (gainsState ? encoded.entry().length : 0);
      }
      receipt(note.key(), before, step);
      add(encoded.entry());
      Note kept = encoded.note();
      changed.put(
          note.key(), kept.isEmpty() ? null : new Held(() -> kept, step, null, segment, size));
    }

    /** Writes whole up to so many of those that an older segment has. */
    void carry(int most) {
      for (Held old : held.values()) {
        if (old.segment() == segment || changed.size() == most) {
          return;
        }
        NoteEncoder.Encoded encoded =
            NoteEncoder.whole(old.note().get(), old.step(), run, old.seen());
        byte[] entry = encoded.entry();
        Note kept = encoded.note();
        Supplier<Note> note = () -> kept;
        if (old.isInherited()) {
          note = old.note() instanceof PackedNote packed ? packed : new PackedNote(entry);
        }
        add(entry);
        changed.put(kept.key(), new Held(note, old.step(), old.seen(), segment, entry.length));
      }
    }

    void adopt(List<String> keys) {
      List<String> adopted = new ArrayList<>();
      for (String key : keys) {
        Held old = find(key);
        if (old != null && old.seen() != null) {
          adopted.add(key);
          changed.put(key, new Held(old.note(), old.step(), null, old.segment(), old.octets()));
        }
      }
      if (!adopted.isEmpty()) {
        add(new JournalEntry.Adopted(adopted, run).encode());
      }
    }

    /** Ends the commit with a sign of life, if that tells anything. */
    void sign(Sign sign) {
      if (hasLive() || !changed.isEmpty() || sign.detached()) {
        add(JournalEntry.Alive.encode(sign, run, receipts.due(steps, sign.clockMs())));
        signed = sign;
      }
    }

    byte[] entries() {
      return entries.toByteArray();
    }

    void written() {
      changed.forEach(OpenNotes.this::put);
      if (signed != null) {
        receipts.written(steps, signed.clockMs(), entries.size());
      }
    }

    /** Needed where the loss of the entry would leave an outdated state. */
    private void receipt(String key, @Nullable Held before, long step) {
      boolean hadState =
          before != null && (before.isInherited() || before.note().get().state() != null);
      if (hadState || receipts.has(key) || steps.containsKey(key)) {
        steps.put(key, step);
      }
    }

    private @Nullable Held find(String key) {
      return changed.containsKey(key) ? changed.get(key) : held.get(key);
    }
  }
}
