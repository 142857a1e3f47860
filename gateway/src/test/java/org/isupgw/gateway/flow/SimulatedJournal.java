package org.isupgw.gateway.flow;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.isupgw.call.Calls;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.SavedForms;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.sip.transaction.SavedFarewell;

/** The journal of a {@link Run}. A write takes time, and only what is written outlives a kill. */
final class SimulatedJournal {
  /** A call that is open. Its state may be null. */
  record Open(CallRecord record, SavedCall state, Instant noted) {}

  private record Write(Instant time, Runnable effect) {}

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int HEARTBEAT_MS = 1000;

  boolean accepts = true;

  /** Less than the time after which the gateway stops waiting for a write. */
  int longestWriteMs;

  /** Takes the writes while the pair's database is out of reach; else null. */
  Partition partition;

  private final Weather weather;
  private final Ledger ledger;
  private final BiConsumer<CallRecord, Boolean> told;
  private final Map<String, Open> written = new LinkedHashMap<>();

  /** The states as the process believes the journal to have them. */
  private final Map<String, SavedCall> given = new HashMap<>();

  private final Deque<Write> writes = new ArrayDeque<>();
  private final List<Runnable> waiting = new ArrayList<>();
  private Lifetime writer;
  private boolean writing;
  private Runnable trap;
  private final Map<String, SavedFarewell> farewells = new LinkedHashMap<>();
  private Instant lastSign = FlowTest.START;
  private Instant lastWrite = FlowTest.START;

  /** Whether this process has written anything. Its first write adopts the calls, all at once. */
  private boolean hasWritten;

  /** {@code told} hears at once of each note and each record, and whether it closes its call. */
  SimulatedJournal(Weather weather, Ledger ledger, BiConsumer<CallRecord, Boolean> told) {
    this.weather = weather;
    this.ledger = ledger;
    this.told = told;
  }

  Calls.RecordSink openFor(Lifetime life) {
    writer = life;
    return new Sink(life);
  }

  /** Has something happen in place of the end of the next write that a message waits for. */
  void atNextWrite(Runnable instead) {
    trap = instead;
  }

  void flush() {
    finish(writes.size());
  }

  /** The open calls as they have been written. */
  Map<String, Open> written() {
    return new LinkedHashMap<>(written);
  }

  void close() {
    flush();
    lastSign = weather.now();
  }

  /** The process has died. It had written none, some or all of what was waiting. */
  void cutOff() {
    int some = hasWritten ? weather.random.nextInt(writes.size() + 1) : 0;
    finish(weather.oneOf(List.of(0, some, writes.size())));
    Instant beat = weather.now().minusMillis(weather.random.nextInt(HEARTBEAT_MS));
    if (!writes.isEmpty()) {
      weather.count("kills before a write");
    } else if (hasWritten && beat.isAfter(lastSign)) {
      lastSign = beat;
    }
    writes.clear();
  }

  /** Whether messages may be waiting for a write, or be leaving after one. */
  boolean isBusy() {
    return writing || lastWrite.equals(weather.now());
  }

  Instant lastSign() {
    return lastSign;
  }

  Map<String, Optional<SavedFarewell>> farewells() {
    Map<String, Optional<SavedFarewell>> read = new LinkedHashMap<>();
    farewells.forEach((id, it) -> read.put(id, SavedForms.farewell(asText(SavedForms.write(it)))));
    return read;
  }

  /** What is read back from the text that a value is written as. */
  static JsonNode asText(JsonNode value) {
    try {
      return JSON.readTree(JSON.writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw new AssertionError(e);
    }
  }

  void assertEmpty() {
    Check.JOURNAL.that(farewells.isEmpty(), "", "these releases are kept: " + farewells);
  }

  /** What the next process finds. */
  List<Open> reopen() {
    waiting.clear();
    writing = false;
    trap = null;
    hasWritten = false;
    given.clear();
    return List.copyOf(written.values());
  }

  /** The process goes on from these states, and need not write them again. */
  void adopted(Set<String> ids) {
    ids.forEach(id -> given.putIfAbsent(id, written.get(id).state()));
  }

  /** A state that cannot be read stays so. */
  void damage(String id) {
    written.compute(id, (same, open) -> new Open(open.record(), null, open.noted()));
  }

  /** Finds a change that nobody has announced with {@code Call.changing}. */
  void assertHas(Map<String, SavedCall> states) {
    states.forEach(
        (id, state) ->
            Check.JOURNAL.that(
                state.equals(given.get(id)),
                id,
                () -> "is\n" + state + "\nand the journal has\n" + given.get(id)));
    for (String id : given.keySet()) {
      Check.JOURNAL.that(states.containsKey(id), id, "has a state only in the journal");
    }
  }

  private void finish(int count) {
    for (int done = 0; done < count; done++) {
      Write write = writes.remove();
      lastSign = partition == null ? write.time() : lastSign;
      hasWritten = true;
      write.effect().run();
    }
  }

  private void beginWriting() {
    if (!writing) {
      writing = true;
      int ms = weather.random.nextInt(1 + longestWriteMs);
      writer.schedule(Duration.ofMillis(ms), this::endWriting);
    }
  }

  private void endWriting() {
    if (trap != null && !waiting.isEmpty()) {
      trap.run();
      if (writer.isOver()) {
        weather.count("kills with messages held");
        return;
      }
    }
    writing = false;
    lastWrite = weather.now();
    flush();
    List<Runnable> due = List.copyOf(waiting);
    waiting.clear();
    due.forEach(writer::unlessOver);
    weather.stir();
  }

  private final class Sink implements Calls.RecordSink {
    private final Lifetime life;

    Sink(Lifetime life) {
      this.life = life;
    }

    @Override
    public boolean isAccepting() {
      return accepts;
    }

    @Override
    public void append(CallRecord record) {
      take(record, null, true);
      write(
          () -> {
            if (partition == null) {
              written.remove(record.id());
              ledger.append(record);
            } else {
              partition.append(record);
            }
          });
    }

    @Override
    public void appendInterim(CallRecord record) {
      write(() -> ledger.appendInterim(record));
    }

    @Override
    public void note(CallRecord record, SavedCall state) {
      Open open = new Open(record, state, weather.now());
      boolean goesOn = record.type() == RecordType.INTERRUPTED;
      take(record, goesOn ? state : null, false);
      write(
          () -> {
            if (partition == null) {
              written.put(record.id(), open);
              ledger.note(record);
            } else {
              partition.note(open);
            }
          });
    }

    @Override
    public void keep(String id, SavedFarewell farewell) {
      write(
          () ->
              (partition == null ? farewells : partition.farewells)
                  .compute(id, (same, before) -> farewell));
    }

    @Override
    public void whenWritten(Runnable task) {
      if (!life.isOver()) {
        waiting.add(task);
        beginWriting();
      }
    }

    private void take(CallRecord record, SavedCall live, boolean closes) {
      if (!life.isOver()) {
        given.compute(record.id(), (id, before) -> live);
        told.accept(record, closes);
      }
    }

    private void write(Runnable effect) {
      if (!life.isOver()) {
        writes.add(new Write(weather.now(), effect));
        beginWriting();
      }
    }
  }
}
