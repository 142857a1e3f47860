package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.db.Calls.NOON;
import static org.isupgw.db.Calls.bare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.isupgw.db.RecordStore.Limits;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a store does whichever database is behind it. */
abstract class StoreContract {
  @TempDir Path dataDir;
  Engine engine;
  RecordStore store;

  /** An empty database. */
  abstract Engine newEngine() throws IOException;

  @BeforeEach
  void openStore() throws IOException {
    engine = newEngine();
    store = open(dataDir, "gw1");
  }

  @AfterEach
  void closeStore() throws IOException {
    store.close();
  }

  RecordStore open(Path folder, String node) throws IOException {
    return RecordStore.open(folder, node, Limits.DEFAULT, engine);
  }

  @Test
  void callIsFoundByItsIdWithEveryField() throws IOException {
    CallRecord odd = CallRecord.builder("c2", NOON).reason("\0 😀 \\ ' ? :x <a> ${b}").build();
    List.of(bare(1), Calls.full(), odd).forEach(store::append);

    assertThat(store.find("c1")).contains(new StoredRecord("gw1", 2, Calls.full()));
    assertThat(store.find("c2")).contains(new StoredRecord("gw1", 3, odd));
    assertThat(store.find("c%\0")).isEmpty();
    assertThat(store.series("gw1", 2, 2).map(StoredRecord::call)).containsExactly(Calls.full());
    assertThat(store.series("gw2", 1, Long.MAX_VALUE)).isEmpty();
  }

  @Test
  void eachFilterFindsItsRecords() throws IOException {
    store.append(Calls.full());
    store.append(call(2, "+4930123", "+4930123456").to("far").cause(17).build());
    store.append(call(3, "1%_\\'", "*21#").peer("edge").build());

    assertThat(ids(number("+4930123456", true))).containsExactly("c1", "c2");
    assertThat(ids(number("+4930123", true))).containsExactly("c2");
    assertThat(ids(number("+49*", true))).containsExactly("c1", "c2");
    assertThat(ids(number("*", true))).hasSize(3);
    for (String text : List.of("1%_\\'", "1%*", "1%_\\*", "*21#", "**")) {
      assertThat(ids(number(text, true))).as(text).containsExactly("c3");
    }
    for (String text : List.of("%", "%*", "_*", "+49%*", "' OR ''='", "\0*", "49*", "😀*")) {
      assertThat(ids(number(text, true))).as(text).isEmpty();
    }
    assertThat(ids(number("+4930123456", false))).containsExactly("c2");
    assertThat(ids(number("+49301234*", false))).containsExactly("c2");
    assertThat(ids(number("+36*", false))).containsExactly("c1");
    assertThat(store.query(number("+36*", false)).map(r -> r.call().calling()))
        .containsExactly("withheld");
    assertThat(store.search(number("+36*", false), null, 1).records().get(0).call().calling())
        .isEqualTo("withheld");

    assertThat(ids(others("Köln", null, null, null, null))).containsExactly("c1");
    assertThat(ids(others("far", null, null, null, null))).containsExactly("c2");
    assertThat(ids(others(null, "edge", null, null, null))).containsExactly("c3");
    assertThat(ids(others(null, null, 17, null, "gw1"))).containsExactly("c2");
    assertThat(ids(others(null, null, null, true, null))).containsExactly("c2", "c3");
    assertThat(ids(others(null, null, null, false, null))).containsExactly("c1");
    assertThat(ids(others(null, null, null, null, "gw2"))).isEmpty();
    assertThat(ids(RecordFilter.between(NOON.plusSeconds(2), NOON.plusSeconds(3))))
        .containsExactly("c2");
  }

  @Test
  void pagesMissAndDoubleNothingAmongEqualTimes() throws IOException {
    // Enough for the prefix +49 to count as common.
    int count = Search.RARE + 1;
    for (int n = 0; n < count; n++) {
      store.append(
          CallRecord.builder("c" + n, NOON.plusSeconds(n / 7))
              .calling("+49" + n % 3)
              .called(n % 5 == 0 ? "+490" : "+36")
              .build());
    }
    List<String> all = IntStream.range(0, count).mapToObj(n -> "c" + n).toList();
    List<String> some =
        IntStream.range(0, count).filter(n -> n % 3 == 0 || n % 5 == 0).mapToObj(all::get).toList();

    assertThat(ids(number("+49*", true), 999)).isEqualTo(all);
    assertThat(ids(number("+490", true), 401)).isEqualTo(some);
    assertThat(ids(number("+490*", true), 401)).isEqualTo(some);
    assertThat(store.series("gw1", 2, 1100).map(r -> r.call().id()).toList())
        .isEqualTo(all.subList(1, 1100));
  }

  @Test
  void aCallIsFoundByEitherOfItsChargingIdsAsAWhole() throws IOException {
    String odd = "a%_\"\\ü";
    store.append(call(1, "1", "2").detail("chargingId", "ab").detail("origIoi", "x").build());
    store.append(call(2, "1", "2").detail("chargingId", "a").detail("peerChargingId", odd).build());
    store.append(call(3, "1", "2").detail("note", "\"chargingId\":\"a\"").build());
    assertThat(ids(chargingId("a"))).containsExactly("c2");
    assertThat(ids(chargingId(odd))).containsExactly("c2");
    assertThat(ids(chargingId("ab"))).containsExactly("c1");
    assertThat(ids(chargingId("x"))).isEmpty();
  }

  @Test
  void retentionWaitsForBillingAndNumberingOutlivesTheRecords() throws IOException {
    Duration day = Duration.ofDays(1);
    Instant later = NOON.plus(day).plusSeconds(600);
    store.append(CallRecord.builder("c3", NOON).type(RecordType.INTERIM).build());
    IntStream.rangeClosed(1, 601).forEach(n -> store.append(bare(n)));
    assertThat(store.find("c3").orElseThrow().sequence()).isEqualTo(3);
    assertThat(ids(number("*", true), 1000)).hasSize(601);

    store.retention(day, true).round(later);
    assertThat(Calls.all(store)).hasSize(602);
    new Ledger(new Numbering(2, 0), null).write(Ledger.path(dataDir, "gw1"));
    store.retention(day, true).round(later);
    assertThat(Calls.summary(store)).startsWith("-1:c3", "3:c3");
    new Ledger(new Numbering(3, 0), null).write(Ledger.path(dataDir, "gw1"));
    store.retention(day, true).round(later);
    assertThat(Calls.summary(store)).startsWith("-1:c3", "3:c3");

    store.retention(day, false).round(later);
    assertThat(Calls.summary(store)).containsExactly("600:c600", "601:c601");
    store.retention(day, false).round(later.plus(day));
    store.close();
    Files.move(dataDir.resolve("journal"), dataDir.resolve("lost"));
    store = open(dataDir, "gw1");
    store.append(CallRecord.builder("new", NOON).type(RecordType.INTERIM).build());
    store.append(bare(1));
    assertThat(Calls.summary(store)).containsExactly("-2:new", "602:c1");
  }

  private static CallRecord.Builder call(int n, String calling, String called) {
    return CallRecord.builder("c" + n, NOON.plusSeconds(n)).calling(calling).called(called);
  }

  static RecordFilter number(String number, boolean withheld) {
    return new RecordFilter(
        null, null, number, null, null, null, null, null, null, false, withheld);
  }

  private static RecordFilter chargingId(String id) {
    return new RecordFilter(null, null, null, null, null, null, null, null, id, false, true);
  }

  private static RecordFilter others(
      String trunkGroup, String peer, Integer cause, Boolean failed, String node) {
    return new RecordFilter(
        null, null, null, trunkGroup, peer, cause, failed, node, null, false, true);
  }

  private List<String> ids(RecordFilter filter) throws IOException {
    return ids(filter, 1);
  }

  /** What the export has, after checking that the pages of a search have it in reverse. */
  private List<String> ids(RecordFilter filter, int pageSize) throws IOException {
    List<String> searched = new ArrayList<>();
    RecordKey before = null;
    do {
      RecordPage page = store.search(filter, before, pageSize);
      page.records().forEach(record -> searched.add(record.call().id()));
      before = page.next() == null ? null : RecordKey.parse(page.next().token());
    } while (before != null);
    Collections.reverse(searched);
    assertThat(store.query(filter).map(r -> r.call().id()).toList()).isEqualTo(searched);
    return searched;
  }
}
