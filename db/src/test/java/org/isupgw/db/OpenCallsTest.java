package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.isupgw.db.Calls.NOON;
import static org.isupgw.db.Calls.bare;
import static org.isupgw.db.Journals.at;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A journal that is merely left alone is what a killed gateway leaves. */
class OpenCallsTest {
  @TempDir Path dataDir;
  private Segments segments;

  @BeforeEach
  void createFolder() throws IOException {
    segments = new Segments(Files.createDirectory(dataDir.resolve("journal")));
  }

  @Test
  void openCallsEndAtTheLastSignOfLifeAndEndedOnesAsTheyDid() throws IOException {
    Journal journal = journal(1 << 20);
    CallRecord ringing = up("ringing").toBuilder().answerTime(null).build();
    CallRecord ended = up("ended").toBuilder().type(RecordType.FINAL).durationMs(77).build();
    journal.append(List.of(), notes(1000, up("up"), ringing, up("ended"), up("c1")), at(1000));
    journal.append(List.of(bare(1), interim("up")), notes(2000, ended), at(2000));
    journal.append(List.of(), List.of(), at(61_000));

    assertThat(unfinished())
        .extracting("id", "type", "releaseTime", "durationMs")
        .containsExactly(
            tuple("up", RecordType.INTERRUPTED, NOON.plusSeconds(60), 60_000L),
            tuple("ringing", RecordType.INTERRUPTED, NOON.plusSeconds(60), 0L),
            tuple("ended", RecordType.FINAL, NOON, 77L));
  }

  @Test
  void clockOfAnEarlierRunLengthensNoCall() throws IOException {
    journal(1 << 20).append(List.of(), notes(0, up("c1")), at(900_000));
    Journal second = journal(1 << 20);
    second.append(unfinished());
    second.append(List.of(), notes(5, up("c2")), at(5));
    byte[] whole = Files.readAllBytes(segments.path(2));
    Files.write(segments.path(2), Arrays.copyOf(whole, whole.length - 5));

    assertThat(unfinished()).containsExactly(up("c2"));
  }

  @Test
  void crashAtAnyPointOfRecoveryClosesEachCallOnce() throws IOException {
    journal(1 << 20).append(List.of(), notes(0, up("c1"), up("c2")), at(3000));
    List<CallRecord> expected = unfinished();
    journal(1 << 20).append(expected);
    byte[] whole = Files.readAllBytes(segments.path(2));

    for (int length = 0; length <= whole.length; length += length + 97 > whole.length ? 16 : 97) {
      Files.write(segments.path(2), Arrays.copyOf(whole, length));
      Recovery found = Recovery.of(segments, "gw1");
      int closed = (int) found.end().records();
      assertThat(found.taken()).isEqualTo(new Numbering(closed, 0));
      assertThat(found.unfinished()).isEqualTo(expected.subList(closed, 2));
    }
  }

  @Test
  void standingCallsOutliveTheirSegmentsAndAreSeldomCopied() throws IOException {
    Journal journal = journal(1);
    CallRecord[] standing =
        IntStream.range(0, 100).mapToObj(n -> up("s" + n)).toArray(CallRecord[]::new);
    journal.append(List.of(), notes(0, standing), at(0));
    for (int second = 1; second <= 20; second++) {
      journal.append(
          IntStream.range(0, 25).mapToObj(Calls::bare).toList(), List.of(), at(second * 1000L));
      while (journal.isCarrying()) {
        journal.carry(at(second * 1000L));
      }
    }
    journal.sync();
    assertThat(journal.end().segment()).isBetween(3L, 7L);
    for (long old : segments.numbers().headSet(journal.end().segment())) {
      segments.drop(old, false);
    }

    assertThat(unfinished()).hasSize(100).allMatch(call -> call.durationMs() == 20_000);
  }

  @Test
  @Tag("slow")
  void storeWritesEachOnceAndKeepsBothSeriesWhole() throws IOException {
    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      store.note(up("long"));
      store.note(up("c1"));
      store.append(interim("long"));
      store.append(bare(1));
      // Only the heartbeat can move the end of the call on so far.
      await().atMost(Duration.ofSeconds(60)).until(() -> lastSignOfLife() >= 1000);
    }
    RecordStore.open(dataDir, "gw1").close();
    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      store.append(interim("next"));
      assertThat(store.series("gw1", -9, 9))
          .extracting("sequence", "call.id", "call.type")
          .containsExactly(
              tuple(-2L, "next", RecordType.INTERIM),
              tuple(-1L, "long", RecordType.INTERIM),
              tuple(1L, "c1", RecordType.FINAL),
              tuple(2L, "long", RecordType.INTERRUPTED));
    }
  }

  @Test
  void fullQueueStillTakesTheRecordOfAnOpenCall() throws IOException {
    Journal journal = journal(1 << 20);
    Journals.Writing writer = Journals.writing(journal, 1);
    writer.queue().note(up("c3"), null);

    assertThat(
            List.of(
                writer.queue().offer(bare(1)),
                writer.queue().offer(bare(2)),
                writer.queue().offer(bare(3))))
        .containsExactly(true, false, true);
    writer.stop();
    writer.writer().run();
    assertThat(unfinished()).isEmpty();
    assertThat(journal.taken().calls()).isEqualTo(2);
  }

  @Test
  void callsThatBeginWhileTheQueueIsFullDoNotMakeItGrow() throws IOException {
    Journal journal = journal(1 << 20);
    Journals.Writing writer = Journals.writing(journal, 2);
    for (int n = 1; n <= 5; n++) {
      writer.queue().note(up("c" + n), null);
      assertThat(writer.queue().offer(bare(n))).isEqualTo(n <= 2);
    }
    writer.stop();
    writer.writer().run();
    assertThat(unfinished()).isEmpty();
    assertThat(journal.taken().calls()).isEqualTo(2);
  }

  private long lastSignOfLife() throws IOException {
    long last = 0;
    try (SegmentReader reader = new SegmentReader(segments.path(1), 0, Long.MAX_VALUE)) {
      for (JournalEntry entry = reader.next(); entry != null; entry = reader.next()) {
        last = entry instanceof JournalEntry.Alive alive ? alive.sign().clockMs() : last;
      }
    }
    return last;
  }

  private Journal journal(long segmentSize) throws IOException {
    return Journals.open(segments, segmentSize);
  }

  private List<CallRecord> unfinished() throws IOException {
    return Recovery.of(segments, "gw1").unfinished();
  }

  private static List<Note> notes(long uptimeMs, CallRecord... calls) {
    return Arrays.stream(calls).map(call -> Note.ofCall(call, null, uptimeMs)).toList();
  }

  private static CallRecord up(String id) {
    return CallRecord.builder(id, NOON)
        .type(RecordType.INTERRUPTED)
        .answerTime(NOON)
        .releaseTime(NOON)
        .build();
  }

  private static CallRecord interim(String id) {
    return CallRecord.builder(id, NOON).type(RecordType.INTERIM).build();
  }
}
