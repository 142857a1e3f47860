package org.isupgw.gateway.warm;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.call.Calls;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.SavedForms;
import org.isupgw.db.CallRecord;
import org.isupgw.db.JournalDrill;
import org.isupgw.db.RecordText;
import org.isupgw.db.RecordType;
import org.jspecify.annotations.Nullable;

/** Keeps the open calls of the scratch gateway, and hands them on in their stored form. */
final class ScratchJournal implements Calls.RecordSink {
  private static final int NORMAL_CLEARING = 16;

  private record Open(CallRecord record, SavedCall state) {}

  private final Stage stage;
  private final ObjectMapper json = new ObjectMapper();
  private final JournalDrill drill = new JournalDrill();
  private final Map<String, Open> open = new LinkedHashMap<>();
  private int completed;

  ScratchJournal(Stage stage) {
    this.stage = stage;
  }

  /** How many answered calls were cleared in the normal way. */
  int completed() {
    return completed;
  }

  /** The open calls, written and read again. */
  List<Adoption.Left> survivors() {
    List<Adoption.Left> all = new ArrayList<>();
    for (Open call : open.values()) {
      stage.checkStop();
      CallRecord record = RecordText.read(RecordText.write(call.record()));
      Optional<SavedCall> state =
          SavedForms.call(record.id(), reread(SavedForms.write(call.state())));
      all.add(new Adoption.Left(record, state, Duration.ofMinutes(1)));
    }
    return all;
  }

  @Override
  public boolean isAccepting() {
    return true;
  }

  @Override
  public void append(CallRecord record) {
    drill.append(record);
    open.remove(record.id());
    if (record.type() == RecordType.FINAL
        && record.answerTime() != null
        && Integer.valueOf(NORMAL_CLEARING).equals(record.cause())) {
      completed++;
    }
  }

  /** The JSON is made in a task of its own, since one task may save every call. */
  @Override
  public void note(CallRecord record, @Nullable SavedCall state) {
    if (state != null) {
      open.put(record.id(), new Open(record, state));
    }
    stage.execute(() -> drill.note(record, state == null ? null : () -> SavedForms.write(state)));
  }

  @Override
  public void whenWritten(Runnable task) {
    stage.execute(task);
  }

  private JsonNode reread(JsonNode state) {
    try {
      return json.readTree(json.writeValueAsString(state));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
