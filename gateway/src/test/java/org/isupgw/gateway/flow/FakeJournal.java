package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedHold;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.SavedForms;
import org.isupgw.db.CallRecord;
import org.isupgw.runtime.FakeClock;
import org.isupgw.sip.transaction.SavedFarewell;

/** The open calls as the journal has them. Every state goes through its stored form. */
final class FakeJournal {
  final Map<String, CallRecord> notes = new LinkedHashMap<>();
  final Map<String, ObjectNode> states = new LinkedHashMap<>();
  final Map<String, Optional<SavedFarewell>> farewells = new LinkedHashMap<>();

  final Map<String, SavedHold> holds = new LinkedHashMap<>();

  /** How long a write takes. */
  Duration delay = Duration.ZERO;

  private final FakeClock clock;
  private final Map<String, Long> notedAt = new LinkedHashMap<>();

  FakeJournal(FakeClock clock) {
    this.clock = clock;
  }

  void note(CallRecord record, SavedCall state) {
    notes.put(record.id(), record);
    notedAt.put(record.id(), clock.nanos());
    states.remove(record.id());
    if (state != null) {
      states.put(record.id(), SavedForms.write(state));
      ObjectNode json = states.get(record.id());
      assertThat(SavedForms.call(record.id(), json).map(SavedForms::write)).contains(json);
    }
  }

  void close(String id) {
    notes.remove(id);
    notedAt.remove(id);
    states.remove(id);
  }

  void keep(String id, SavedFarewell farewell) {
    if (farewell == null) {
      farewells.remove(id);
    } else {
      farewells.put(id, SavedForms.farewell(SavedForms.write(farewell)));
    }
  }

  void keepHold(String id, SavedHold hold) {
    if (hold == null) {
      holds.remove(id);
    } else {
      holds.put(id, SavedForms.hold(SavedForms.write(hold, SavedForms.newest())).orElseThrow());
    }
  }

  void whenWritten(Runnable task, Lifetime process) {
    if (delay.isZero()) {
      task.run();
    } else {
      process.schedule(delay, task);
    }
  }

  /** Returns what takes the journal back to its present content, as a mirror that lags has it. */
  Runnable mirror() {
    List<Runnable> maps =
        List.of(copyOf(notes), copyOf(states), copyOf(farewells), copyOf(notedAt));
    return () -> maps.forEach(Runnable::run);
  }

  private static <V> Runnable copyOf(Map<String, V> map) {
    Map<String, V> copy = new LinkedHashMap<>(map);
    return () -> {
      map.clear();
      map.putAll(copy);
    };
  }

  /** The open calls of a process whose last sign of life was at that time of the clock. */
  List<Adoption.Left> left(long lastSign) {
    List<Adoption.Left> all = new ArrayList<>();
    notes.forEach(
        (id, record) -> {
          Duration quiet = Duration.ofNanos(lastSign - notedAt.get(id));
          Optional<SavedCall> state =
              Optional.ofNullable(states.get(id)).flatMap(json -> SavedForms.call(id, json));
          all.add(new Adoption.Left(record.lengthened(quiet.toMillis()), state, quiet));
        });
    return all;
  }
}
