package org.isupgw.db;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.db.Journals.at;
import static org.isupgw.db.States.ended;
import static org.isupgw.db.States.up;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random calls are written, the journal is cut or damaged, and recovery must match a model. */
class JournalCrashTest {
  /** These need escapes, or look like the journal's own names. */
  private static final List<String> WORDS =
      List.of("state", "record", "seen", "step", "\",\"state\":{", "\\", "é😀", "\n\u001e");

  @TempDir Path folder;
  private Segments segments;
  private Random random = new Random(0);
  private long clockMs;
  private int calls;

  /** By id. */
  private Map<String, Expected> model = new TreeMap<>();

  /** {@code seenMs} is the last sign of life of a call that this run has not adopted. */
  private record Expected(
      CallRecord record, @Nullable ObjectNode state, long atMs, @Nullable Long seenMs) {
    Expected seenAt(@Nullable Long sign) {
      return new Expected(record, state, atMs, sign);
    }
  }

  private record Found(CallRecord record, @Nullable JsonNode state) {}

  static IntStream seeds() {
    return IntStream.range(0, 8);
  }

  @BeforeEach
  void createFolder() {
    segments = new Segments(folder);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyKillLeavesTheCallsAsTheyWere(int seed) throws IOException {
    random = new Random(seed);
    for (int run = 0; run < 6; run++) {
      Journal journal = Journals.open(segments, 2000, file -> {});
      for (int commit = random.nextInt(80); commit > 0; commit--) {
        step(journal);
        if (random.nextInt(25) == 0) {
          journal.sync();
          for (long spent : segments.numbers().headSet(journal.synced().needs())) {
            segments.drop(spent, false);
          }
        }
      }
      Recovery found = Recovery.of(segments, "gw1");
      journal.sync();

      assertThat(callsOf(found)).isEqualTo(expected());
      model.replaceAll((id, call) -> call.seenMs() == null ? call.seenAt(clockMs) : call);
      clockMs += 100_000;
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void cutLeavesEachCallAsBeforeOrAfterTheCommitThatItTears(int seed) throws IOException {
    random = new Random(seed);
    Journal journal = Journals.open(segments, 1 << 20, file -> {});
    TreeMap<Long, Map<String, Expected>> history = new TreeMap<>(Map.of(0L, Map.of()));
    for (int commit = 0; commit < 60; commit++) {
      step(journal);
      history.put(Files.size(segments.path(1)), new TreeMap<>(model));
    }
    for (long cut = history.lastKey() - 1; cut > 0; cut -= 1 + random.nextInt(3000)) {
      try (FileChannel file = FileChannel.open(segments.path(1), WRITE)) {
        file.truncate(cut);
      }
      Map<String, Expected> before = history.floorEntry(cut).getValue();
      Map<String, Expected> after = history.higherEntry(cut).getValue();
      Map<String, Found> found = callsOf(Recovery.of(segments, "gw1"));

      assertThat(found.keySet())
          .containsAll(before.keySet().stream().filter(after::containsKey).toList())
          .allMatch(id -> before.containsKey(id) || after.containsKey(id));
      found.forEach(
          (id, call) ->
              assertThat(Arrays.asList(stateOf(before.get(id)), stateOf(after.get(id))))
                  .contains(call.state()));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void lostEntriesCostOnlyTheirOwnCallsAndLeaveNoOutdatedState(int seed) throws IOException {
    random = new Random(seed);
    Journal journal = Journals.open(segments, 1 << 20, file -> {});
    for (int commit = 0; commit < 80; commit++) {
      step(journal);
    }
    int busy = (int) Files.size(segments.path(1));
    for (int second = 0; second < 80; second++) {
      clockMs += 1000;
      journal.append(List.of(), List.of(), at(clockMs));
    }
    byte[] whole = Files.readAllBytes(segments.path(1));
    String text = new String(whole, ISO_8859_1);
    int statesLost = 0;
    for (int round = 0; round < 30; round++) {
      int from = random.nextInt(busy);
      int to = from + (round % 3 == 0 ? 4096 : 1);
      int start = text.lastIndexOf(JournalEntry.START, from);
      int end = text.indexOf(JournalEntry.END, to - 1) + 1;
      byte[] damaged = whole.clone();
      if (round % 3 == 1) {
        // Empty lines are no damage, so the entry is simply missing.
        Arrays.fill(damaged, start, end, JournalEntry.END);
      } else {
        Arrays.fill(damaged, from, to, (byte) 0);
      }
      Files.write(segments.path(1), damaged, WRITE);
      statesLost += assertOnlyHarmed(text.substring(start, end));
    }
    assertThat(statesLost).isPositive();
  }

  /** Returns how many states were lost. */
  private int assertOnlyHarmed(String lost) throws IOException {
    Map<String, Found> found = callsOf(Recovery.of(segments, "gw1"));
    Map<String, Found> expected = expected();
    int statesLost = 0;
    for (int n = 0; n < calls; n++) {
      String id = id(n);
      Found call = found.get(id);
      boolean hit =
          lost.matches("(?s).*\\{\"(whole\":\"call:|change\":\"call:|id\":\")c%d-.*".formatted(n));
      if (!hit || (call != null && call.state() != null)) {
        assertThat(call).as(id).isEqualTo(expected.get(id));
      } else if (call != null) {
        assertThat(call.record().type()).isEqualTo(RecordType.INTERRUPTED);
        statesLost += stateOf(model.get(id)) == null ? 0 : 1;
      }
    }
    return statesLost;
  }

  private static @Nullable JsonNode stateOf(@Nullable Expected call) {
    return call == null ? null : call.state();
  }

  private void step(Journal journal) throws IOException {
    clockMs += random.nextInt(400);
    List<CallRecord> records = new ArrayList<>();
    List<Note> notes = new ArrayList<>();
    List<String> adopted = new ArrayList<>();
    for (String id : List.copyOf(model.keySet())) {
      switch (random.nextInt(30)) {
        case 0 -> {
          records.add(ended(id));
          model.remove(id);
        }
        case 1, 2, 3 -> notes.add(note(id));
        case 4 -> {
          adopted.add(Note.callKey(id));
          model.computeIfPresent(id, (same, call) -> call.seenAt(null));
        }
        default -> {}
      }
    }
    if (random.nextBoolean()) {
      notes.add(note(id(calls++)));
    }
    journal.append(records, notes, at(clockMs));
    if (!adopted.isEmpty()) {
      journal.adopt(adopted, at(clockMs));
    }
    if (journal.isCarrying() && random.nextInt(8) == 0) {
      journal.carry(at(clockMs));
    }
  }

  private static String id(int n) {
    return ended("c" + n + "-" + WORDS.get(n % WORDS.size())).id();
  }

  private Note note(String id) {
    CallRecord record =
        up(id, clockMs).toBuilder()
            .peer(random.nextBoolean() ? null : word())
            .detail(word(), word())
            .build();
    ObjectNode state = random.nextInt(6) == 0 ? null : object(0);
    model.put(id, new Expected(record, state, clockMs, null));
    return Note.ofCall(record, state == null ? null : state::deepCopy, clockMs);
  }

  private ObjectNode object(int depth) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (int member = random.nextInt(6); member > 0; member--) {
      switch (random.nextInt(depth < 2 ? 5 : 3)) {
        case 0 -> object.put(word(), random.nextInt(2));
        case 1 -> object.put(word(), word());
        case 2 -> object.putArray(word()).add(word());
        default -> object.set(word(), object(depth + 1));
      }
    }
    return object;
  }

  private String word() {
    return WORDS.get(random.nextInt(WORDS.size()));
  }

  private Map<String, Found> expected() {
    Map<String, Found> all = new HashMap<>();
    model.forEach(
        (id, call) -> {
          long further = (call.seenMs() == null ? clockMs : call.seenMs()) - call.atMs();
          CallRecord closed =
              call.record().toBuilder()
                  .releaseTime(Calls.NOON.plusMillis(call.atMs() + further))
                  .durationMs(call.atMs() + further)
                  .build();
          all.put(id, new Found(closed, call.state()));
        });
    return all;
  }

  private static Map<String, Found> callsOf(Recovery found) {
    Map<String, Found> all = new HashMap<>();
    found.unfinished().forEach(record -> all.put(record.id(), new Found(record, null)));
    for (NoteChain chain : found.surviving()) {
      all.put(chain.closed().id(), new Found(chain.closed(), chain.state()));
    }
    return all;
  }
}
