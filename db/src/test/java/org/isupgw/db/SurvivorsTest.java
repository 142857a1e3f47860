package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.isupgw.db.Calls.NOON;
import static org.isupgw.db.Calls.bare;
import static org.isupgw.db.Calls.summary;
import static org.isupgw.db.Journals.at;
import static org.isupgw.db.States.dialog;
import static org.isupgw.db.States.ended;
import static org.isupgw.db.States.up;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.isupgw.db.RecordStore.Limits;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each test begins where a process was killed a minute after noon, with calls a and b up. */
@Timeout(120)
class SurvivorsTest {
  private static final Instant KILL = NOON.plusSeconds(60);

  @TempDir Path root;
  private Path dataDir;
  private volatile Instant now = KILL.plusSeconds(2);

  @BeforeEach
  void leaveTwoCalls() throws IOException {
    dataDir = root.resolve("data");
    Journal journal = Journals.open(segments(), 1 << 20);
    journal.append(
        List.of(),
        List.of(
            Note.ofCall(up("a", 0), dialog(1), 0),
            Note.ofCall(up("b", 0), dialog(1), 0),
            Note.ofKept("blocks", dialog(9), 0)),
        at(0));
    journal.append(List.of(), List.of(Note.ofCall(up("a", 5000), dialog(2), 5000)), at(60_000));
  }

  @Test
  void survivorsHaveTheirLatestStateAndEndAtTheLastSignOfLife() throws IOException {
    try (RecordStore store = open()) {
      assertThat(store.survivors()).isEqualTo(asKilled(Duration.ofSeconds(2)));
      assertThatThrownBy(store::survivors).isInstanceOf(IllegalStateException.class);
      assertThat(summary(store)).isEmpty();
    }
  }

  @Test
  void commandsFailedStartsAndKillsMakeNoSurvivorYounger() throws IOException {
    open().close();
    try (RecordStore store = open()) {
      store.survivors();
    }
    killAfter(
        store -> {
          store.survivors();
          store.note(up("new", 0));
        });
    now = KILL.plusSeconds(30);

    try (RecordStore store = open()) {
      assertThat(store.survivors()).isEqualTo(asKilled(Duration.ofSeconds(30)));
      assertThat(summary(store)).containsExactly("1:new");
    }
  }

  @Test
  void gapIsZeroIfTheClockWasSetBack() throws IOException {
    now = NOON;
    try (RecordStore store = open()) {
      assertThat(store.survivors().gap()).isZero();
    }
  }

  @Test
  void adoptedCallGoesOnThroughTheGapAndTheOtherDoesNot() throws IOException {
    now = KILL.plusSeconds(600);
    killAfter(
        store -> {
          store.survivors();
          store.adopt("a");
        });

    try (RecordStore store = open()) {
      Survivors found = store.survivors();
      assertThat(found.lastSign()).isEqualTo(now);
      Survivor adopted = found.calls().get(0);
      assertThat(adopted.record().durationMs()).isGreaterThanOrEqualTo(660_000);
      assertThat(adopted.quiet().toMillis()).isEqualTo(adopted.record().durationMs() - 5000);
      assertThat(adopted.state()).isEqualTo(dialog(2).toJson());
      assertThat(found.calls().get(1).record()).isEqualTo(up("b", 60_000));
    }
  }

  @Test
  void eachSurvivorGetsOneRecordHoweverItEnds() throws IOException {
    killAfter(
        store -> {
          store.append(store.survivors().calls().get(1).record());
          store.adoptAll();
          store.append(ended("a"));
        });

    try (RecordStore store = open()) {
      assertThat(store.survivors().calls()).isEmpty();
      assertThat(Calls.all(store))
          .extracting(StoredRecord::call)
          .containsExactly(up("b", 60_000), ended("a"));
    }
  }

  @Test
  void callThatHasNoStateIsClosedAtTheOpening() throws IOException {
    killAfter(
        store -> {
          store.note(ended("a"), null);
          store.note(ended("f"), dialog(3));
          store.note(up("b", 0), null);
          store.keep("blocks", null);
          store.note(up("c", 0), new States.Json("toJson throws"));
          store.note(up("d", 0), new States.Json("{'sdp':'" + "v".repeat(1 << 20) + "'}"));
          store.note(up("e", 0), dialog(4));
        });

    try (RecordStore store = open()) {
      Survivors found = store.survivors();
      assertThat(ids(found)).containsExactly("f", "e");
      assertThat(found.calls().get(0).record()).isEqualTo(ended("f"));
      assertThat(found.kept()).isEmpty();
      assertThat(summary(store)).containsExactly("1:a", "2:b", "3:c", "4:d");
    }
  }

  @Test
  void onlyThoseThatAreTooOldAreClosedByACommand() throws IOException {
    try (RecordStore store = open()) {
      store.closeSurvivorsOlderThan(Duration.ofSeconds(2));
      assertThat(summary(store)).isEmpty();
      now = now.plusMillis(1);
      store.closeSurvivorsOlderThan(Duration.ofSeconds(2));
    }
    try (RecordStore store = open()) {
      Survivors found = store.survivors();
      assertThat(found.calls()).isEmpty();
      assertThat(found.kept()).isEmpty();
      assertThat(Calls.all(store))
          .extracting(StoredRecord::call)
          .containsExactly(up("a", 60_000), up("b", 60_000));
    }
  }

  @Test
  void tenthStartInARowGetsNoStateWhateverCommandsRunBetween() throws IOException {
    for (int start = 1; start <= 9; start++) {
      killAfter(store -> assertThat(ids(store.survivors())).containsExactly("a", "b"));
      open().close();
    }
    killAfter(
        store -> {
          Survivors found = store.survivors();
          assertThat(found.calls()).isEmpty();
          assertThat(found.kept()).isEmpty();
          store.note(up("c", 0), dialog(1));
        });

    try (RecordStore store = open()) {
      assertThat(ids(store.survivors())).containsExactly("c");
      assertThat(summary(store)).containsExactly("1:a", "2:b");
    }
  }

  @Test
  void startThatSettlesOrClosesBeginsTheCountAnew() throws IOException {
    for (int start = 1; start <= 27; start++) {
      int number = start;
      if (start == 18) {
        try (RecordStore store = open()) {
          store.survivors();
        }
        continue;
      }
      killAfter(
          store -> {
            assertThat(ids(store.survivors())).as("start %d", number).containsExactly("a", "b");
            if (number == 9) {
              store.settled();
            }
          });
    }
  }

  @Test
  void callInHandAtTheThirdCrashIsGivenUpAlone() throws IOException {
    for (int start = 1; start <= 3; start++) {
      killAfter(
          store -> {
            assertThat(ids(store.survivors())).containsExactly("a", "b");
            store.restoring("a");
            store.restoring("b");
          });
    }
    try (RecordStore store = open()) {
      assertThat(ids(store.survivors())).containsExactly("a");
      assertThat(summary(store)).containsExactly("1:b");
    }
  }

  @Test
  void detachLeavesItsMarkAndItsLastNotesEvenToTheStartAfterACommand() throws IOException {
    RecordStore first = open();
    first.survivors();
    first.adoptAll();
    first.note(up("b", 0), dialog(8));
    first.append(bare(1));
    first.detach();
    open().close();

    try (RecordStore store = open()) {
      Survivors found = store.survivors();
      assertThat(found.detached()).isTrue();
      assertThat(found.lastSign()).isEqualTo(now);
      assertThat(found.calls())
          .extracting("record.id", "state")
          .containsExactly(tuple("a", dialog(2).toJson()), tuple("b", dialog(8).toJson()));
      assertThat(summary(store)).containsExactly("1:c1");
    }
  }

  @Test
  void numbersThatOnlyTheDatabaseKnowsAreNotUsedAgain() throws IOException {
    Path backup = copyJournal(root.resolve("backup"));
    try (RecordStore store = open()) {
      store.append(bare(1));
    }
    for (long number : segments().numbers()) {
      segments().drop(number, false);
    }
    Path restored = dataDir;
    dataDir = backup;
    dataDir = copyJournal(restored);

    try (RecordStore store = open()) {
      store.append(bare(2));
      assertThat(summary(store)).containsExactly("1:c1", "2:c2");
    }
  }

  @Test
  void format1CallsAreClosedBesideSurvivorsOfFormat2() throws IOException {
    String note =
        "{\"open\":7000,\"id\":\"old\",\"setupTime\":\"2026-03-01T12:00:00.000Z\",\"answerTime\":"
            + "\"2026-03-01T12:00:00.000Z\",\"releaseTime\":\"2026-03-01T12:00:00.000Z\","
            + "\"durationMs\":0,\"node\":\"\",\"sequence\":0,\"recordType\":\"interrupted\"}";
    Files.writeString(
        segments().folder().resolve("0000000000.v1.journal"),
        Journals.framed(note) + Journals.framed("{\"alive\":9000}"));

    try (RecordStore store = open()) {
      assertThat(store.survivors()).isEqualTo(asKilled(Duration.ofSeconds(2)));
      assertThat(Calls.all(store))
          .extracting("call.id", "call.durationMs")
          .containsExactly(tuple("old", 2000L));
    }
  }

  @Test
  void onlyTheOwnerMayReadTheJournal() throws IOException {
    assertThat(Files.getPosixFilePermissions(segments().path(1)))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  private static Survivors asKilled(Duration gap) {
    return new Survivors(
        List.of(
            new Survivor(up("a", 60_000), dialog(2).toJson(), Duration.ofSeconds(55)),
            new Survivor(up("b", 60_000), dialog(1).toJson(), Duration.ofSeconds(60))),
        Map.of("blocks", dialog(9).toJson()),
        gap,
        false,
        KILL);
  }

  private static List<String> ids(Survivors found) {
    return found.calls().stream().map(call -> call.record().id()).toList();
  }

  /** The test goes on in a copy of the journal, made as soon as the store has written the work. */
  private void killAfter(Consumer<RecordStore> work) throws IOException {
    try (RecordStore store = open()) {
      // The loader then has nothing more to drop.
      Calls.all(store);
      work.accept(store);
      CompletableFuture<Void> written = new CompletableFuture<>();
      CompletableFuture<Void> copied = new CompletableFuture<>();
      store.whenWritten(
          () -> {
            written.complete(null);
            copied.join();
          });
      written.join();
      try {
        dataDir = copyJournal(Files.createTempDirectory(root, "data"));
      } finally {
        copied.complete(null);
      }
    }
  }

  /** The newest first, since the loader may drop the oldest meanwhile. */
  private Path copyJournal(Path to) throws IOException {
    Path journal = Files.createDirectories(to.resolve("journal"));
    for (long number : segments().numbers().descendingSet()) {
      Path file = segments().path(number);
      try {
        Files.copy(file, journal.resolve(file.getFileName()));
      } catch (NoSuchFileException dropped) {
        break;
      }
    }
    return to;
  }

  private Segments segments() throws IOException {
    return new Segments(Files.createDirectories(dataDir.resolve("journal")));
  }

  private RecordStore open() throws IOException {
    return RecordStore.open(dataDir, "gw1", Limits.DEFAULT, new H2Engine(dataDir), () -> now);
  }
}
