package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.db.States.ended;
import static org.isupgw.db.States.up;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.isupgw.db.Filing.Step;
import org.isupgw.db.PairOfStores.Crash;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two members that behave as a pair does, with both loaders running, through random faults. */
class PairInterleavingInterop {
  private static final int STEPS = 250;

  @TempDir Path root;
  private PairOfStores pair;
  private Random random;
  private String owner = "a";
  private final List<String> open = new ArrayList<>();
  private final Map<String, RecordType> expected = new HashMap<>();
  private int steps;

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void eachCallHasOneRecordInOneFile(long seed) throws IOException {
    random = new Random(seed);
    try (Postgres server = Postgres.create();
        PairOfStores stores = new PairOfStores(server, root)) {
      pair = stores;
      pair.billTo("out", seed % 2 == 0 ? "out" : "other");
      pair.segmentsOf(seed % 2 == 0 ? 4096 : 1 << 20);
      pair.owner(owner);
      while (++steps <= STEPS) {
        step(server);
      }
      while (!open.isEmpty()) {
        end();
      }
      pair.load(other());
      pair.load(owner);
      pair.file(owner);
      pair.file(other());
      check();
    }
  }

  private void step(Postgres server) throws IOException {
    int dice = random.nextInt(100);
    if (dice < 30 || open.isEmpty()) {
      open.add("c" + steps);
      pair.save(up("c" + steps, 0));
    } else if (dice < 55) {
      end();
    } else if (dice < 63) {
      CallRecord soFar = up(open.get(random.nextInt(open.size())), steps);
      pair.member(owner).append(soFar.toBuilder().type(RecordType.INTERIM).build());
    } else if (dice < 71) {
      takeOver();
    } else if (dice < 77) {
      pair.kill(random.nextBoolean() ? owner : other());
    } else if (dice < 79) {
      server.crash();
      pair.member(owner).append(unheard());
      server.start();
    } else if (dice < 87) {
      pair.sweep();
    } else {
      file(random.nextInt(4) == 0 ? other() : owner);
    }
  }

  private void end() throws IOException {
    CallRecord last = ended(open.remove(random.nextInt(open.size())));
    expected.put(last.id(), RecordType.FINAL);
    pair.member(owner).append(last);
    pair.save(last);
  }

  /** The old owner closes all that it had, and the new one writes the records that are lacking. */
  private void takeOver() throws IOException {
    String old = owner;
    pair.load(other());
    if (random.nextBoolean()) {
      pair.kill(old);
    }
    owner = other();
    pair.owner(owner);
    for (String record : pair.texts("SELECT record FROM pair_call WHERE ended")) {
      pair.member(owner).append(RecordText.read(record));
    }
    for (String id : open) {
      pair.member(old).append(up(id, steps));
    }
    pair.member(old).append(unheard());
  }

  private CallRecord unheard() {
    expected.put("u" + steps, RecordType.INTERRUPTED);
    return up("u" + steps, 1);
  }

  private void file(String member) throws IOException {
    // So that the other's loader is at work meanwhile.
    var unused = pair.member(member.equals("a") ? "b" : "a").awaitLoaded(Duration.ZERO);
    int fatal = random.nextInt(2 * Step.values().length);
    try {
      pair.file(
          member,
          fatal < Step.values().length ? Crash.at(List.of(Step.values()).get(fatal)) : any -> {});
    } catch (Crash e) {
      pair.kill(member);
    }
    pair.fetch();
  }

  private void check() throws IOException {
    long interims =
        pair.texts("SELECT DISTINCT id || ' ' || duration_ms FROM call_record WHERE seq < 0")
            .size();
    assertThat(interims).isPositive();
    assertThat(pair.fetch())
        .isEqualTo(
            LongStream.rangeClosed(-interims, expected.size())
                .filter(n -> n != 0)
                .boxed()
                .toList());
    assertThat(pair.billed)
        .containsExactlyInAnyOrderElementsOf(
            pair.member("a").series("gw1", -STEPS, STEPS).toList());
    assertThat(pair.billed.stream().filter(record -> record.sequence() > 0))
        .map(record -> Map.entry(record.call().id(), record.call().type()))
        .containsExactlyInAnyOrderElementsOf(expected.entrySet());
  }

  private String other() {
    return owner.equals("a") ? "b" : "a";
  }
}
