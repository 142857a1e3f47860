package org.isupgw.db;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a {@link Note} as an entry. Both kinds have the key, the step (which counts the key's
 * notes), the run whose signs of life count for it, and the time. A whole one then has the record
 * and the state. A change has the fields of the record that differ from the step before, and a
 * merge patch for the state if that differs, or null if there is none any more.
 */
final class NoteEncoder {
  private static final Logger LOG = LoggerFactory.getLogger(NoteEncoder.class);

  /** An entry, and the note as far as the entry holds it. */
  record Encoded(Note note, byte[] entry) {}

  private NoteEncoder() {}

  static Encoded whole(Note note, long step, long run, @Nullable Sign seen) {
    return encode(null, note, step, run, seen);
  }

  static Encoded change(Note before, Note note, long step, long run) {
    return encode(before, note, step, run, null);
  }

  /** A state that cannot be written is left out, and costs nothing else. */
  private static Encoded encode(
      @Nullable Note before, Note note, long step, long run, @Nullable Sign seen) {
    try {
      byte[] entry = entry(before, note, step, run, seen);
      if (entry.length <= SegmentReader.LONGEST_ENTRY / 2 || note.state() == null) {
        return new Encoded(note, entry);
      }
      LOG.error("The state of {} is not saved, as it has {} octets", note.key(), entry.length);
    } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
      LOG.error("The state of {} cannot be saved, and will not outlive a restart", note.key(), e);
    }
    Note bare = note.withoutState();
    return new Encoded(bare, entry(before, bare, step, run, seen));
  }

  private static byte[] entry(
      @Nullable Note before, Note note, long step, long run, @Nullable Sign seen) {
    return JournalEntry.frame(
        out -> {
          out.writeStringField(before == null ? "whole" : "change", note.key());
          out.writeNumberField("step", step);
          out.writeNumberField("run", run);
          out.writeNumberField("at", note.atMs());
          if (seen != null) {
            out.writeObjectFieldStart("seen");
            seen.writeFields(out);
            out.writeEndObject();
          }
          writeRecord(before == null ? null : before.record(), note.record(), out);
          writeState(before == null ? null : before.state(), note.state(), out);
        });
  }

  private static void writeRecord(
      @Nullable CallRecord before, @Nullable CallRecord now, JsonGenerator out) throws IOException {
    if (now != null) {
      out.writeObjectFieldStart("record");
      RecordJson.writeChanges(
          before == null ? null : new StoredRecord("", 0, before),
          new StoredRecord("", 0, now),
          out);
      out.writeEndObject();
    }
  }

  @SuppressWarnings("ReferenceEquality") // Only a short cut; equal values give an empty patch.
  private static void writeState(@Nullable Savable before, @Nullable Savable now, JsonGenerator out)
      throws IOException {
    if (before == now) {
      return;
    }
    if (now == null) {
      out.writeNullField("state");
      return;
    }
    ObjectNode json = now.toJson();
    ObjectNode written = before == null ? json : MergePatch.between(before.toJson(), json);
    if (!written.isEmpty() || before == null) {
      out.writeFieldName("state");
      out.writeTree(written);
    }
  }
}
