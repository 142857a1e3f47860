package org.isupgw.db;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Encodes entries as the journal does, and writes none, so that the JVM compiles that code. */
public final class JournalDrill {
  private final Map<String, Note> open = new HashMap<>();

  /** See {@link RecordStore#note(CallRecord, Savable)}. */
  public void note(CallRecord call, @Nullable Savable state) {
    Note note = Note.ofCall(call, state, 0);
    Note before = open.put(call.id(), note);
    var unused =
        before == null
            ? NoteEncoder.whole(note, 0, 0, null)
            : NoteEncoder.change(before, note, 1, 0);
  }

  /** See {@link RecordStore#append}. */
  public void append(CallRecord call) {
    open.remove(call.id());
    byte[] unused = new JournalEntry.Call(new StoredRecord("", 1, call)).encode();
  }
}
