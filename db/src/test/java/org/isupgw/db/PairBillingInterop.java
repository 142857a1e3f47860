package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.db.Calls.bare;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.isupgw.db.Filing.Step;
import org.isupgw.db.PairOfStores.Crash;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PairBillingInterop {
  private static Postgres server;

  @TempDir Path root;
  private PairOfStores pair;
  private long calls;

  @BeforeAll
  static void startServer() throws IOException {
    server = Postgres.create();
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.close();
  }

  @BeforeEach
  void createPair() throws IOException {
    pair = new PairOfStores(server, root);
  }

  @AfterEach
  void stopPair() throws IOException {
    pair.close();
  }

  @Test
  void onlyTheOwnerBeginsFilesAndTheyHaveBothMembersRecords() throws IOException {
    pair.owner("b");
    end("a");
    end("b");
    pair.file("a");
    assertThat(pair.fetch()).isEmpty();
    pair.file("b");
    expectEachOnce();
  }

  /** Billing takes what it can see after each crash, and more records come meanwhile. */
  @ParameterizedTest
  @ValueSource(strings = {"out", "other"})
  void crashOfOneAtAnyStepAndOfTheOtherAtAnyBillsEachRecordOnce(String folderOfB)
      throws IOException {
    pair.billTo("out", folderOfB);
    for (Step first : Step.values()) {
      for (Step second : Step.values()) {
        crash("a", first);
        crash("b", second);
        pair.file("b");
        pair.file("a");
        expectEachOnce();
      }
    }
  }

  /** The other has gone on, and has died at any step or at none, when the frozen one wakes. */
  @ParameterizedTest
  @ValueSource(strings = {"out", "other"})
  void memberThatWakesAtAnyStepDoublesAndSpoilsNothing(String folderOfB) throws IOException {
    pair.billTo("out", folderOfB);
    for (Step frozen : Step.values()) {
      for (Step fatal : Step.values()) {
        pair.owner("a");
        end("a");
        AtomicBoolean woke = new AtomicBoolean();
        pair.file(
            "a",
            step -> {
              if (step == frozen && !woke.getAndSet(true)) {
                crash("b", fatal);
              }
            });
        assertThat(woke).isTrue();
        pair.fetch();
        pair.file("b");
        pair.file("a");
        expectEachOnce();
      }
    }
  }

  @Test
  void enteredFileInASharedFolderDoesNotWaitForItsWriter() throws IOException {
    crash("a", Step.ENTERED);
    pair.owner("b");
    pair.file("b");
    expectEachOnce();
  }

  @Test
  void enteredFileOnADeadHostHoldsNoLaterOneUp() throws IOException {
    pair.billTo("out", "other");
    crash("a", Step.ENTERED);
    Files.move(root.resolve("out"), root.resolve("dead"));
    Files.createDirectory(root.resolve("out"));
    pair.owner("b");
    end("b");
    pair.file("b");
    assertThat(pair.fetch()).containsExactly(2L);
    Files.move(root.resolve("dead"), root.resolve("out"), StandardCopyOption.REPLACE_EXISTING);
    pair.file("a");
    expectEachOnce();
  }

  @ParameterizedTest
  @EnumSource(Step.class)
  void pairWaitsForTheLedgerOfTheSingleNodeThatItWas(Step fatal) throws IOException {
    pair.single("a");
    end("a");
    pair.file("a");
    crash("a", fatal);
    pair.kill("a");

    pair.owner("b");
    end("b");
    pair.file("b");
    assertThat(pair.problems).singleElement().asString().contains("billing-gw1.json");
    pair.problems.clear();
    pair.load("a");
    pair.file("b");
    expectEachOnce();
  }

  @Test
  void singleNodeWithoutFilesBecomesAPairThatFilesAllOfItsRecords() throws IOException {
    pair.single("a");
    end("a");
    pair.stop("a");
    end("a");
    pair.file("a");
    expectEachOnce();
  }

  @Test
  void standbyThatBecomesSingleGoesOnFromThePairsLedger() throws IOException {
    pair.load("b");
    pair.stop("b");
    pair.owner("a");
    end("a");
    pair.file("a");
    end("a");
    pair.stop("a");
    pair.single("b");
    end("b");
    pair.file("b");
    expectEachOnce();
    assertThat(Ledger.read(Ledger.path(pair.dataDir("b"), "gw1")))
        .isEqualTo(new Ledger(new Numbering(3, 0), null));
  }

  @Test
  void databaseThatLosesCommitsGivesFiledRecordsTheirNumbersAgain() throws IOException {
    end("a");
    end("a");
    pair.file("a");
    end("a");
    pair.sql("TRUNCATE call_record, pair_journal, pair_series");
    server.crash();
    server.start();
    end("a");
    pair.file("a");
    expectEachOnce();
    assertThat(pair.series()).hasSize(4);
  }

  @Test
  void numberThatBillingHasHadIsNotUsedAgainAfterARestore() throws IOException {
    end("a");
    pair.file("a");
    pair.stop("a");
    pair.sql("TRUNCATE call_record, pair_journal, pair_series");
    end("a");
    pair.file("a");
    expectEachOnce();
  }

  private void end(String member) throws IOException {
    pair.load(member, bare(++calls));
  }

  /** It takes over, and dies in a file. */
  private void crash(String member, Step fatal) {
    try {
      pair.owner(member);
      end(member);
      assertThatThrownBy(() -> pair.file(member, Crash.at(fatal))).isInstanceOf(Crash.class);
      pair.fetch();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void expectEachOnce() throws IOException {
    List<Long> all = LongStream.rangeClosed(1, calls).boxed().toList();
    assertThat(pair.problems).isEmpty();
    assertThat(pair.fetch()).isEqualTo(all);
    assertThat(pair.billed).allMatch(record -> record.call().id().equals("c" + record.sequence()));
    assertThat(pair.filesEndingIn(Disk.PART)).isEmpty();
  }
}
