package org.isupgw.db;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.db.Calls.bare;
import static org.isupgw.db.Calls.summary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  /** Never changed: operators have such files. It was not written by the code under test. */
  private static final Path FORMAT_1 = Path.of("src/test/resources/format-1/0000000007.v1.journal");

  @TempDir Path dataDir;
  private Segments segments;

  @BeforeEach
  void createFolder() throws IOException {
    segments = new Segments(Files.createDirectory(dataDir.resolve("journal")));
  }

  @Test
  void format1AlwaysOpensAndReplayingItDoublesNothing() throws IOException {
    for (int replay = 0; replay < 2; replay++) {
      Files.copy(FORMAT_1, segments.folder().resolve(FORMAT_1.getFileName()));
      try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
        assertThat(Calls.all(store))
            .containsExactly(
                new StoredRecord("gw1", 41, Calls.full()), new StoredRecord("gw1", 42, bare(2)));
      }
    }
    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      store.append(bare(3));
      assertThat(summary(store)).endsWith("43:c3");
    }
  }

  @Test
  void newerFormatIsRefusedAndLeftAlone() throws IOException {
    Path newer = Files.writeString(segments.folder().resolve("0000000001.v3.journal"), "?");

    assertThatThrownBy(() -> RecordStore.open(dataDir, "gw1"))
        .hasMessageContaining("has journal format 3, but this isupgw knows only up to 2");
    assertThat(newer).hasContent("?");
  }

  @Test
  void tornTailIsCutOffAndItsNumberUsedAgain() throws IOException {
    byte[] whole = journalOf(3);
    Files.write(segments.path(1), Arrays.copyOf(whole, whole.length - 40));

    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      store.append(bare(4));
      assertThat(summary(store)).containsExactly("1:c1", "2:c2", "3:c4");
      assertThat(store.status().damaged()).isZero();
    }
  }

  @Test
  void zerosThatAPowerCutLeftAreCutOff() throws IOException {
    byte[] whole = journalOf(2);
    Files.write(segments.path(1), Arrays.copyOf(whole, whole.length + (2 << 20)));

    assertThat(Recovery.of(segments, "gw1").taken()).isEqualTo(new Numbering(2, 0));
    assertThat(segments.path(1)).hasBinaryContent(whole);
  }

  @Test
  void damageInTheMiddleCostsOneRecordAndKeepsTheFile() throws IOException {
    String text = new String(journalOf(3), ISO_8859_1);
    Files.writeString(segments.path(1), text.replace("\"c2\"", "\"c7\""), ISO_8859_1);

    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      store.append(bare(4));
      assertThat(summary(store)).containsExactly("1:c1", "3:c3", "4:c4");
      assertThat(store.status().damaged()).isEqualTo(1);
    }
    assertThat(Path.of(segments.path(1) + ".damaged")).content().contains("\"c7\"");
  }

  @Test
  void anyOneWrongOctetCostsAtMostOneRecordAndAltersNone() throws IOException {
    byte[] whole = journalOf(2);
    for (int at = 0; at < whole.length; at++) {
      for (int wrong : new int[] {whole[at] ^ 1, JournalEntry.START, JournalEntry.END}) {
        byte[] damaged = whole.clone();
        damaged[at] = (byte) wrong;
        // In place, since some file systems go to the disk for each truncation.
        assertThat(read(Files.write(segments.path(1), damaged, StandardOpenOption.WRITE)))
            .as("octet %d", at)
            .isNotEmpty()
            .isSubsetOf(bare(1), bare(2));
      }
    }
  }

  @Test
  void deletedSegmentDoesNotSwallowLaterRecords() throws IOException {
    Journal journal = Journals.open(segments, 1 << 20);
    Files.delete(segments.path(1));
    journal.append(List.of(bare(1)));

    assertThat(read(segments.path(journal.end().segment()))).containsExactly(bare(1));
  }

  private byte[] journalOf(int calls) throws IOException {
    Journal journal = Journals.open(segments, 1 << 20);
    for (int n = 1; n <= calls; n++) {
      journal.append(List.of(bare(n)));
    }
    return Files.readAllBytes(segments.path(1));
  }

  private static List<CallRecord> read(Path segment) throws IOException {
    List<CallRecord> calls = new ArrayList<>();
    try (SegmentReader reader = new SegmentReader(segment, 0, Long.MAX_VALUE)) {
      for (JournalEntry entry = reader.next(); entry != null; entry = reader.next()) {
        if (entry instanceof JournalEntry.Call call) {
          calls.add(call.record().call());
        }
      }
    }
    return calls;
  }
}
