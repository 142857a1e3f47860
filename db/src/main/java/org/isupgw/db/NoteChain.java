package org.isupgw.db;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The entries that an earlier process left for one call or kept value: a whole one and the changes
 * since. They are parsed only when asked for. Once recovery has ended, any thread may ask.
 */
final class NoteChain implements Supplier<Note> {
  private final String key;
  private final long segment;
  private final List<JournalEntry.Noted> entries = new ArrayList<>(2);
  private JournalEntry.@Nullable Open ofFormat1;
  private long step;
  private long run;
  private boolean stated;
  private boolean broken;
  private @Nullable Sign seen;

  /** Broken from the start if the entry is a change, since the whole one is then lost. */
  NoteChain(String key, JournalEntry.Noted first, long segment) {
    this.key = key;
    this.segment = segment;
    step = first.step() - 1;
    broken = !first.isWhole();
    add(first);
  }

  NoteChain(JournalEntry.Open open, long segment) {
    this.key = Note.callKey(open.id());
    this.segment = segment;
    ofFormat1 = open;
  }

  void add(JournalEntry.Noted entry) {
    expect(entry.step() - 1);
    step = entry.step();
    run = entry.run();
    seen = entry.isWhole() ? entry.seen() : null;
    stated = entry.bringsState() || (stated && !entry.endsState());
    entries.add(entry);
  }

  /** The writer had come to that step here. */
  void expect(long written) {
    broken |= step != written;
  }

  void adoptedBy(long adopter) {
    run = adopter;
    seen = null;
  }

  long run() {
    return run;
  }

  /** Settles its last sign of life, given that of its run. The note itself is one too. */
  void endAt(@Nullable Sign ofRun) {
    if (seen == null) {
      seen = ofRun;
    }
    if (seen == null) {
      Note note = get();
      Instant noted = note.record() == null ? null : note.record().releaseTime();
      seen = new Sign(note.atMs(), noted == null ? 0 : noted.toEpochMilli(), false);
    }
  }

  Sign lastSign() {
    if (seen == null) {
      throw new IllegalStateException("recovery has not ended");
    }
    return seen;
  }

  String key() {
    return key;
  }

  long segment() {
    return segment;
  }

  boolean isBroken() {
    return broken;
  }

  boolean hasState() {
    return stated && !broken;
  }

  OpenNotes.Held held() {
    int octets = entries.stream().mapToInt(entry -> entry.json().length()).sum();
    return new OpenNotes.Held(this, step, seen, segment, octets);
  }

  /** The call's record, if it is to end at its last sign of life. */
  CallRecord closed() {
    return get().closedAt(lastSign().clockMs());
  }

  @Override
  public Note get() {
    if (ofFormat1 != null) {
      return ofFormat1.parse();
    }
    long atMs = entries.get(entries.size() - 1).atMs();
    return new Note(key, Note.isCall(key) ? record() : null, hasState() ? this::state : null, atMs);
  }

  ObjectNode state() {
    ObjectNode state = JsonNodeFactory.instance.objectNode();
    for (JournalEntry.Noted entry : entries) {
      if (entry.bringsState()) {
        MergePatch.apply(state, (ObjectNode) entry.state());
      } else if (entry.endsState()) {
        state.removeAll();
      }
    }
    return state;
  }

  private CallRecord record() {
    ObjectNode fields = (ObjectNode) entries.get(0).record();
    for (JournalEntry.Noted change : entries.subList(1, entries.size())) {
      fields.setAll((ObjectNode) change.record());
    }
    if (!entries.get(0).isWhole()) {
      fillIn(fields);
    }
    return new RecordJson(fields).toRecord().call();
  }

  /** What every record has, for a call of which only changes are left. */
  private void fillIn(ObjectNode fields) {
    String setup = RecordJson.format(Instant.EPOCH);
    for (Field time : List.of(Field.RELEASE_TIME, Field.ANSWER_TIME, Field.ALERT_TIME)) {
      JsonNode known = fields.path(time.key());
      setup = known.isTextual() ? known.asText() : setup;
    }
    ObjectNode least =
        fields
            .objectNode()
            .put(Field.ID.key(), Note.nameIn(key))
            .put(Field.NODE.key(), "")
            .put(Field.SEQUENCE.key(), 0)
            .put(Field.SETUP_TIME.key(), setup)
            .put(Field.DURATION_MS.key(), 0)
            .put(Field.RECORD_TYPE.key(), RecordType.INTERRUPTED.word())
            .put(Field.REASON.key(), "the journal is damaged, and has lost the start of this call");
    least.properties().forEach(field -> fields.putIfAbsent(field.getKey(), field.getValue()));
  }
}
