package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.db.Calls.NOON;
import static org.isupgw.db.Calls.bare;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.isupgw.db.Filing.Step;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BillingFilesTest {
  private static final Duration PERIOD = Duration.ofMinutes(15);

  /** An error, so that nothing tidies up after it. */
  private static final class Crash extends Error {
    private static final long serialVersionUID = 1;
  }

  @TempDir Path dataDir;
  private Path folder;
  private Numbering journalled = Numbering.NONE;
  private boolean diskFull;
  private final AtomicReference<String> problem = new AtomicReference<>();
  private final List<Long> billed = new ArrayList<>();

  @BeforeEach
  void createFolder() throws IOException {
    folder = Files.createDirectory(dataDir.resolve("out"));
  }

  @Test
  void fileIsDueWhenFullOrAtThePeriodsEnd() throws IOException {
    BillingFiles files = files(step -> {});
    files.tick(NOON.plusSeconds(100));
    journalled = new Numbering(4, 2);
    files.tick(NOON.plusSeconds(899));
    assertThat(fetch()).containsExactly("gw1-000000000001-000000000003.jsonl");
    files.tick(NOON.plusSeconds(900));
    assertThat(fetch()).containsExactly("gw1-000000000004-000000000004.jsonl");
    files.tick(NOON.plusSeconds(1800));

    assertThat(fetch()).isEmpty();
    assertThat(billed).containsExactly(1L, 2L, 3L, 4L);
    assertThat(folder.resolve("interim/gw1-interim-000000000001-000000000002.jsonl"))
        .content()
        .hasLineCount(2)
        .contains("\"sequence\":-1,", "\"sequence\":-2,");
  }

  /** Billing takes what it can see after each crash, and more records come meanwhile. */
  @ParameterizedTest
  @EnumSource(Step.class)
  void crashAtAnyStepAndAgainAtAnyOtherBillsEachRecordOnce(Step first) throws IOException {
    for (Step second : Step.values()) {
      for (Step fatal : List.of(first, second)) {
        journalled = new Numbering(journalled.calls() + 2, 0);
        BillingFiles doomed = files(step -> crashIf(step == fatal));
        assertThatThrownBy(() -> doomed.tick(NOON)).isInstanceOf(Crash.class);
        fetch();
      }
      files(step -> {}).tick(NOON);
      fetch();

      assertThat(billed).isEqualTo(LongStream.rangeClosed(1, journalled.calls()).boxed().toList());
      assertThat(folder).isEmptyDirectory();
    }
  }

  @Test
  void folderThatIsAwayOrFullIsReportedAndCaughtUpWith() throws IOException {
    journalled = new Numbering(5, 0);
    assertThatThrownBy(() -> files(step -> crashIf(step == Step.ENTERED)).tick(NOON))
        .isInstanceOf(Crash.class);
    Path away = Files.move(folder, dataDir.resolve("away"));
    BillingFiles files = files(step -> {});
    files.tick(NOON);
    assertThat(problem.get()).contains("out is missing");

    Files.move(away, folder);
    diskFull = true;
    files.tick(NOON.plusSeconds(5));
    assertThat(problem.get()).contains("No space left");
    assertThat(fetch()).hasSize(1);
    assertThat(folder).isEmptyDirectory();

    diskFull = false;
    files.tick(NOON.plusSeconds(10));
    fetch();
    assertThat(problem.get()).isNull();
    assertThat(billed).containsExactly(1L, 2L, 3L, 4L, 5L);
  }

  @Test
  void otherSettingsInMidFileFinishThatFileAndTakeTheNextRecord() throws IOException {
    Path other = Files.createDirectory(dataDir.resolve("other"));
    journalled = new Numbering(5, 0);
    AtomicReference<BillingFiles> files = new AtomicReference<>();
    files.set(
        files(
            step -> {
              if (step == Step.WRITTEN) {
                files.get().change(new BillingFiles.Settings(other, ExportFormat.JSONL, PERIOD, 9));
              }
            }));
    files.get().tick(NOON);
    assertThat(fetch()).containsExactly("gw1-000000000001-000000000003.jsonl");

    folder = other;
    files.get().tick(NOON.plusSeconds(1));
    assertThat(fetch()).containsExactly("gw1-000000000004-000000000005.jsonl");
    assertThat(billed).containsExactly(1L, 2L, 3L, 4L, 5L);
  }

  @Test
  void damagedLedgerStopsTheFilesRatherThanRepeatThem() throws IOException {
    journalled = new Numbering(1, 0);
    Files.writeString(Ledger.path(dataDir, "gw1"), "");
    BillingFiles files = files(step -> {});
    files.tick(NOON);

    assertThat(problem.get()).contains("billing-gw1.json is damaged");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void stopFilesTheLastRecordsAndNoNumberThatBillingHasHadIsUsedAgain() throws IOException {
    Files.writeString(
        dataDir.resolve("billing-gw1.json"), "{\"format\":1,\"calls\":40,\"interims\":0}");
    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      BillingFiles files = store.billingFiles(settings(), problem::set);
      store.append(bare(1));
      store.append(bare(2));
      assertThat(store.series("gw1", 1, 99)).hasSize(2);
      files.close();
      assertThat(problem.get()).isNull();
    }
    // What a slow machine did not get out in time follows now.
    try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
      store.billingFiles(settings(), problem::set).close();
    }
    fetch();
    assertThat(billed).containsExactly(41L, 42L);
  }

  private BillingFiles.Settings settings() {
    return new BillingFiles.Settings(folder, ExportFormat.JSONL, PERIOD, 3);
  }

  private BillingFiles files(Consumer<Step> passed) {
    return new BillingFiles(
        each ->
            new Filing(
                each, new LocalLedger(Ledger.path(dataDir, "gw1")), "gw1", this::series, passed),
        settings(),
        () -> journalled,
        () -> journalled,
        problem::set);
  }

  private Stream<StoredRecord> series(long first, long last) {
    return LongStream.rangeClosed(first, last)
        .mapToObj(
            n -> {
              if (diskFull && n == last) {
                throw new UncheckedIOException(new IOException("No space left on device"));
              }
              return new StoredRecord("gw1", n, bare(n));
            });
  }

  private static void crashIf(boolean now) {
    if (now) {
      throw new Crash();
    }
  }

  /** Reads and deletes the files, as billing does, and returns their names. */
  private List<String> fetch() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.list(folder)) {
      files = all.filter(file -> file.toString().endsWith(".jsonl")).sorted().toList();
    }
    for (Path file : files) {
      Files.readAllLines(file)
          .forEach(line -> billed.add(RecordJson.parse(line).toRecord().sequence()));
      Files.delete(file);
    }
    return files.stream().map(file -> file.getFileName().toString()).toList();
  }
}
