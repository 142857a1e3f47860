package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.isupgw.db.Calls.NOON;
import static org.isupgw.db.Calls.bare;
import static org.isupgw.db.Journals.at;
import static org.isupgw.db.Journals.framed;
import static org.isupgw.db.States.dialog;
import static org.isupgw.db.States.ended;
import static org.isupgw.db.States.up;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.isupgw.db.RecordStore.Limits;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class JournalStateTest {
  @TempDir Path dataDir;
  private Segments segments;

  @BeforeEach
  void createFolder() throws IOException {
    segments = new Segments(Files.createDirectory(dataDir.resolve("journal")));
  }

  @Test
  void laterNoteHoldsOnlyWhatChanged() throws IOException {
    Journal journal = Journals.open(segments, 1 << 20);
    journal.append(List.of(), List.of(Note.ofCall(up("a", 0), dialog(1), 0)), at(0));
    journal.append(List.of(), List.of(Note.ofCall(up("a", 500), dialog(2), 500)), at(500));

    assertThat(Files.readString(segments.path(1)))
        .endsWith(
            framed(
                    "{\"change\":\"call:a\",\"step\":2,\"run\":1,\"at\":500,\"record\":"
                        + "{\"releaseTime\":\"2026-03-01T12:00:00.500Z\",\"durationMs\":500},"
                        + "\"state\":{\"sip\":{\"cseq\":2}}}")
                + framed(
                    "{\"alive\":500,\"wall\":1772366400500,\"run\":1,\"steps\":{\"call:a\":2}}"));
  }

  @Test
  void callWhoseFirstEntryIsDamagedGetsWhatItsChangesTell() throws IOException {
    Journal journal = Journals.open(segments, 1 << 20);
    CallRecord ringing = up("a", 0).toBuilder().answerTime(null).build();
    journal.append(List.of(), List.of(Note.ofCall(ringing, null, 0)), at(0));
    journal.append(List.of(), List.of(Note.ofCall(up("a", 5), dialog(1), 5)), at(9000));
    Files.writeString(segments.path(1), Files.readString(segments.path(1)).replace("+36", "+37"));

    assertThat(Recovery.of(segments, "gw1").unfinished())
        .extracting("id", "type", "answerTime", "durationMs", "called")
        .containsExactly(tuple("a", RecordType.INTERRUPTED, NOON, 9000L, null));
  }

  @Test
  void writerGoesOnThroughNewSegmentsWhileASyncHangs() throws IOException {
    CompletableFuture<Void> over = new CompletableFuture<>();
    Journal journal = Journals.open(segments, 1, file -> over.join());
    Journals.Writing writer = Journals.writing(journal, 100);
    CompletableFuture<Void> writing = Pipeline.start("writer", writer.writer());
    try {
      for (int n = 1; n <= 5; n++) {
        writer.queue().offer(bare(n));
        awaitWritten(writer);
      }
      assertThat(segments.numbers()).hasSizeGreaterThan(4);
      assertThat(journal.end().records()).isZero();
      assertThat(journal.synced().needs()).isEqualTo(1);
    } finally {
      over.complete(null);
      writer.stop();
      writing.join();
    }
    assertThat(journal.taken().calls()).isEqualTo(5);
  }

  @Test
  void openCallsAreCarriedAFewAtATimeAndTheirSegmentIsNeededUntilTheLast() throws IOException {
    Journal journal = Journals.open(segments, 1 << 20);
    journal.append(
        List.of(),
        IntStream.range(0, 100).mapToObj(n -> Note.ofCall(up("c" + n, 0), dialog(n), 0)).toList(),
        at(0));
    journal.startSegment();
    for (int part = 0; part < 4; part++) {
      journal.sync();
      assertThat(journal.synced().needs()).isEqualTo(1);
      journal.carry(at(0));
    }
    assertThat(journal.synced().needs()).as("before the copies are synced").isEqualTo(1);
    journal.sync();
    assertThat(journal.synced().needs()).isEqualTo(2);
  }

  @Test
  @SuppressWarnings("try") // The second store works on its own.
  void storeDropsAnOldSegmentOnceItsSurvivorsAreCarriedOver() throws IOException {
    Set<String> encoders = ConcurrentHashMap.newKeySet();
    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      store.note(
          up("a", 0),
          () -> {
            encoders.add(Thread.currentThread().getName());
            return dialog(1).toJson();
          });
    }
    assertThat(encoders).containsExactly("cdr-journal");
    assertThat(segments.numbers()).contains(1L);
    Sign left = Recovery.of(segments, "gw1").surviving().get(0).lastSign();

    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      await().atMost(Duration.ofSeconds(60)).until(() -> segments.numbers().size() == 1);
    }
    NoteChain carried = Recovery.of(segments, "gw1").surviving().get(0);
    assertThat(carried.state()).isEqualTo(dialog(1).toJson());
    assertThat(carried.lastSign()).isEqualTo(left);
  }

  @Test
  void recordThatWaitsForItsNumberIsSafeFromAKill() throws IOException {
    CompletableFuture<Numbering> stored = new CompletableFuture<>();
    Journal journal = Journals.open(segments, 1 << 20);
    Journals.Writing writer = Journals.writing(journal, 100, stored);
    CompletableFuture<Void> writing = Pipeline.start("writer", writer.writer());
    try {
      writer.queue().note(up("a", 0), dialog(1));
      awaitWritten(writer);
      writer.queue().offer(ended("a"));
      writer.queue().offer(up("b", 7));
      awaitWritten(writer);

      Path copy = Files.createDirectory(dataDir.resolve("copy"));
      Files.copy(segments.path(1), new Segments(copy).path(1));
      Recovery killed = Recovery.of(new Segments(copy), "gw1");
      assertThat(killed.unfinished()).containsExactly(ended("a"), up("b", 7));
      assertThat(killed.taken()).isEqualTo(Numbering.NONE);
    } finally {
      stored.complete(new Numbering(40, 0));
      writer.stop();
      writing.join();
    }
    assertThat(journal.taken().calls()).isEqualTo(42);
    assertThat(Recovery.of(segments, "gw1").open()).isEmpty();
  }

  @Test
  void segmentsThatWaitOnlyForTheDatabaseAreCountedButNotReplayed() throws IOException {
    Journal journal = Journals.open(segments, 1);
    for (int n = 1; n <= 6; n++) {
      journal.append(List.of(bare(n)));
    }
    // Were this segment replayed, the call would be open.
    String spent = Files.readString(segments.path(3));
    byte[] entry = NoteEncoder.whole(Note.ofCall(up("x", 0), null, 0), 1, 1, null).entry();
    Files.writeString(segments.path(3), spent + new String(entry, UTF_8));

    Recovery found = Recovery.of(segments, "gw1");
    assertThat(found.open()).isEmpty();
    assertThat(found.end().records()).isEqualTo(6);
    assertThat(found.dropped()).isZero();
    try (RecordStore store = RecordStore.open(dataDir, "gw1", Limits.DEFAULT)) {
      assertThat(Calls.all(store)).hasSize(6);
    }
  }

  @Test
  void keptValuesAreBoundedAndAForgottenOneMakesRoom() throws IOException {
    Journals.Writing writer = Journals.writing(Journals.open(segments, 1 << 20), 100);
    Savable value = new States.Json("{}");
    IntStream.rangeClosed(0, JournalQueue.MOST_KEPT)
        .forEach(n -> writer.queue().keep("k" + n, value));
    writer.queue().keep("k0", null);
    writer.queue().keep("last", value);
    writer.stop();
    writer.writer().run();

    assertThat(Recovery.of(segments, "gw1").surviving().stream().map(NoteChain::key))
        .hasSize(JournalQueue.MOST_KEPT)
        .contains("kept:last")
        .doesNotContain("kept:k0", "kept:k" + JournalQueue.MOST_KEPT);
  }

  @Test
  void startWaitsForAHolderThatDetachesAndForNoOther() throws Exception {
    DataDirLock first = DataDirLock.acquire(dataDir);
    first.announceDetach();
    CompletableFuture<DataDirLock> second = new CompletableFuture<>();
    Thread starter =
        new Thread(
            () -> {
              try {
                second.complete(DataDirLock.acquire(dataDir));
              } catch (IOException e) {
                second.completeExceptionally(e);
              }
            });
    starter.start();
    await().until(() -> starter.getState() == Thread.State.TIMED_WAITING);
    first.close();

    try (DataDirLock held = second.get()) {
      assertThat(Files.size(held.folder().resolve("lock"))).isZero();
      assertThatThrownBy(() -> DataDirLock.acquire(dataDir)).hasMessageContaining("is in use");
    }
  }

  @Test
  void detachLeavesTheBillingFilesToTheNextStart() throws IOException {
    Path out = Files.createDirectory(dataDir.resolve("out"));
    BillingFiles.Settings settings =
        new BillingFiles.Settings(out, ExportFormat.CSV, Duration.ofDays(1), 1000);
    RecordStore first = RecordStore.open(dataDir, "gw1");
    BillingFiles files = first.billingFiles(settings, problem -> {});
    first.announceDetach();
    files.awaitEnd();
    first.append(bare(1));
    files.close();
    first.detach();
    assertThat(out).isEmptyDirectory();

    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      store.billingFiles(settings, problem -> {}).close();
    }
    assertThat(out.toFile().list()).containsExactly("gw1-000000000001-000000000001.csv");
  }

  private static void awaitWritten(Journals.Writing writer) {
    CompletableFuture<Void> written = new CompletableFuture<>();
    writer.queue().whenWritten(() -> written.complete(null));
    written.join();
  }
}
