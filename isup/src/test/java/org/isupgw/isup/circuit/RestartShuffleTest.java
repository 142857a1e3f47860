package org.isupgw.isup.circuit;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.anm;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.FakeClock;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timeline;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two relations call, block and release at random, and one of them crashes again and again, with
 * what it had saved and not yet sent. No call that both had is lost, and the two ends agree at
 * last.
 */
class RestartShuffleTest {
  private static final List<Cic> CICS = cicRange(1, 8);

  private FakeClock clock;
  private Timeline timeline;
  private Random random;
  private int adoptions;

  @ParameterizedTest
  @MethodSource(RestartFlow.PROFILES)
  void noCallIsLostAndNoCircuitSticks(String profile) {
    for (int seed = 0; seed < 60; seed++) {
      clock = new FakeClock();
      timeline = new Timeline(clock, Instant.EPOCH);
      random = new Random(seed);
      End we = new End(100, 200, profile);
      End they = new End(200, 100, profile);
      we.peer = they;
      they.peer = we;
      we.relation.resume();
      they.relation.resume();
      for (int step = 0; step < 150; step++) {
        for (int left = random.nextInt(6); left > 0; left--) {
          (random.nextBoolean() ? we : they).receiveOne();
        }
        if (random.nextInt(12) == 0) {
          crash(we, they, seed);
        } else {
          (random.nextBoolean() ? we : they).act();
        }
      }
      for (End end : List.of(we, they)) {
        end.trunks.setBearerAvailable(CICS, true);
        end.trunks.unblock(end.blocked);
      }
      settle(we, they);
      List.copyOf(we.calls).forEach(End.Call::hangUp);
      settle(we, they);
      for (End end : List.of(we, they)) {
        assertThat(end.trunks.states().values())
            .as("seed %d", seed)
            .containsOnly(CircuitState.IDLE);
      }
    }
    assertThat(adoptions).isGreaterThan(500);
  }

  /** What is under way is lost, in both directions. */
  private void crash(End we, End they, int seed) {
    List<Cic> standing =
        we.calls.stream()
            .filter(call -> call.handle.saved(timeline).isPresent())
            .filter(call -> they.calls.stream().anyMatch(far -> far.id.equals(call.id)))
            .map(call -> call.handle.cic())
            .toList();
    we.arriving.clear();
    they.arriving.clear();
    we.restart();
    flow(we, they);
    for (End end : List.of(we, they)) {
      assertThat(end.calls)
          .as("the answered calls of seed %d", seed)
          .filteredOn(call -> call.handle.saved(timeline).isPresent())
          .map(call -> call.handle.cic())
          .containsAll(standing);
    }
    settle(we, they);
  }

  private void settle(End we, End they) {
    for (int round = 0; round < 8; round++) {
      flow(we, they);
      clock.advance(ofSeconds(5));
    }
    flow(we, they);
  }

  private static void flow(End we, End they) {
    while (!we.arriving.isEmpty() || !they.arriving.isEmpty()) {
      we.receiveOne();
      they.receiveOne();
    }
  }

  private final class End implements Relation.Listener {
    final Queue<byte[]> arriving = new ArrayDeque<>();
    final List<Call> calls = new ArrayList<>();
    final Set<Cic> blocked = new HashSet<>();
    private final List<Scheduler.Timeout> timers = new ArrayList<>();
    private final int own;
    private final int far;
    private final String profile;
    End peer;
    Relation relation;
    TrunkGroup trunks;

    End(int own, int far, String profile) {
      this.own = own;
      this.far = far;
      this.profile = profile;
      construct();
    }

    private void construct() {
      Scheduler mortal =
          new Scheduler() {
            @Override
            public Timeout schedule(Duration delay, Runnable task) {
              Timeout timer = clock.schedule(delay, task);
              timers.add(timer);
              return timer;
            }

            @Override
            public long nanos() {
              return clock.nanos();
            }
          };
      relation = new Relation(new PointCode(own), new PointCode(far), mortal, this);
      trunks = relation.addTrunkGroup("trunks", CallFlow.profile(profile), CICS);
      trunks.block(blocked);
    }

    void restart() {
      timers.forEach(Scheduler.Timeout::cancel);
      timers.clear();
      construct();
      calls.removeIf(call -> call.handle.saved(timeline).isEmpty());
      for (Call call : calls) {
        SavedCircuit saved = call.handle.saved(timeline).orElseThrow();
        call.handle = trunks.adopt(saved, iam(), call, timeline).orElseThrow();
        call.handle.activate(new Restart(false, Duration.ZERO, Duration.ZERO), timeline);
        adoptions++;
      }
      relation.resume();
    }

    void receiveOne() {
      Optional.ofNullable(arriving.poll()).ifPresent(relation::receive);
    }

    void act() {
      List<Cic> some = CICS.stream().filter(cic -> random.nextInt(4) == 0).toList();
      switch (random.nextInt(12)) {
        case 0 -> {
          trunks.block(some);
          blocked.addAll(some);
        }
        case 1, 2 -> {
          trunks.unblock(blocked);
          blocked.clear();
        }
        case 3 -> trunks.setBearerInDoubt(some);
        case 4, 5 -> trunks.setBearerAvailable(CICS, true);
        case 6, 7 -> calls.stream().skip(random.nextInt(4)).findFirst().ifPresent(Call::hangUp);
        default -> new Call(Long.toString(1_000_000 + random.nextInt(9_000_000))).dial();
      }
    }

    @Override
    public void send(Cic cic, IsupMessage message, byte[] octets) {
      peer.arriving.add(octets);
    }

    @Override
    public CallUser incoming(IsupCall handle, IsupMessage iam) {
      Call call = new Call(iam.get(CALLED_NUMBER).orElseThrow().digits());
      call.handle = handle;
      calls.add(call);
      handle.send(acm());
      handle.send(anm());
      return call;
    }

    @Override
    public void notice(Notice notice) {}

    final class Call implements CallUser {
      /** The called number, by which both ends know it. */
      final String id;

      IsupCall handle;

      Call(String id) {
        this.id = id;
      }

      void dial() {
        handle = trunks.seize(this).orElse(null);
        if (handle != null) {
          calls.add(this);
          handle.send(iam().with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, id)));
        }
      }

      void hangUp() {
        calls.remove(this);
        handle.release(rel(16));
      }

      @Override
      public void received(IsupMessage message) {}

      @Override
      public void released(Release release) {
        calls.remove(this);
      }

      @Override
      public void repeatAttempt(String why) {
        calls.remove(this);
      }
    }
  }
}
