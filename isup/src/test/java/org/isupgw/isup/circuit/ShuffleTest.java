package org.isupgw.isup.circuit;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.anm;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.cot;
import static org.isupgw.isup.circuit.Messages.cpg;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.iamWith;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.sam;
import static org.isupgw.isup.circuit.Messages.sus;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.isupgw.isup.Cic;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Overlap;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;
import org.isupgw.runtime.FakeClock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Two relations back to back, with seeded traffic, operators, outages, and messages that are lost
 * or cross. When the trouble stops, every circuit must come back to idle at both ends.
 */
class ShuffleTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);
  private static final List<Cic> CICS = cics(1, 2, 3, 4, 5, 7, 9, 10);
  private static final IsupMessage LONG_ANM = lengthened(anm());
  private static final List<IsupMessage> IAMS =
      List.of(
          iam(),
          iam(),
          iam(),
          lengthened(iam()),
          iam().with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "1".repeat(22) + "F")),
          iamWith(ContinuityCheck.PREVIOUS_CIRCUIT));

  private final FakeClock clock = new FakeClock();
  private Random random;
  private int lossPercent;

  @ParameterizedTest
  @ValueSource(strings = {"itu", "q767", "de-t-isup", "hu-n3"})
  void everyCircuitEndsIdle(String profile) {
    Map<Counter, Long> totals = new EnumMap<>(Counter.class);
    int answered = 0;
    int admitted = 0;
    int checksPassed = 0;
    for (int seed = 0; seed < Integer.getInteger("shuffle.seeds", 20 * EFFORT); seed++) {
      random = new Random(seed);
      End a = new End(100, 200, profile);
      End b = new End(200, 100, profile);
      a.peer = b;
      b.peer = a;
      lossPercent = seed % 4 * 8;
      for (int step = 0; step < 600; step++) {
        (random.nextBoolean() ? a : b).act();
      }
      settle(a, b);
      a.verify(seed);
      b.verify(seed);
      a.relation.counters().forEach((counter, count) -> totals.merge(counter, count, Long::sum));
      answered += a.answered;
      admitted += a.admitted;
      checksPassed += a.checksPassed;
    }
    assertThat(answered).isGreaterThan(20 * EFFORT);
    assertThat(admitted).isGreaterThan(10 * EFFORT);
    assertThat(checksPassed > 0).isEqualTo(checksCalls(Profiles.named(profile).orElseThrow()));
    assertThat(totals.get(Counter.CONTINUITY_FAILURES)).isGreaterThan(4L * EFFORT);
    assertThat(totals.get(Counter.DUAL_SEIZURES)).isGreaterThan(4L * EFFORT);
    assertThat(totals.get(Counter.UNEXPECTED)).isGreaterThan(20L * EFFORT);
    assertThat(totals.get(Counter.MALFORMED)).isZero();
  }

  private static boolean checksCalls(Profile profile) {
    return profile.permits(NATURE_OF_CONNECTION, "continuityCheck", 1);
  }

  /** Too long for one segment. */
  private static IsupMessage lengthened(IsupMessage message) {
    return message
        .adding(new RawParameter(ACCESS_TRANSPORT.code(), Octets.parse("7c028890".repeat(40))))
        .adding(new RawParameter(USER_TO_USER.code(), Octets.copyOf(new byte[128])));
  }

  /**
   * If nothing was lost, one end only answers, and must learn of each call's end from the other. If
   * something was, it hangs up too: ISUP numbers no messages, so a late RLC can pass for the answer
   * to a lost REL.
   */
  private void settle(End a, End b) {
    Consumer<End.Call> atB = lossPercent == 0 ? End.Call::answer : End.Call::hangUp;
    lossPercent = 0;
    for (End end : List.of(a, b)) {
      end.relation.resume();
      end.trunks.setBearerAvailable(CICS, true);
      end.trunks.unblock(end.blocked);
    }
    for (int round = 0; round < 60; round++) {
      List.copyOf(a.calls).forEach(End.Call::hangUp);
      List.copyOf(b.calls).forEach(atB);
      while (!a.arriving.isEmpty() || !b.arriving.isEmpty()) {
        a.deliver();
        b.deliver();
      }
      for (int second = 0; second < 20; second++) {
        for (End end : List.of(a, b)) {
          end.returnTones();
          while (!end.arriving.isEmpty()) {
            end.deliver();
          }
        }
        clock.advance(ofMillis(500));
      }
      clock.advance(ofSeconds(10));
    }
  }

  private final class End implements Relation.Listener {
    final Relation relation;
    final TrunkGroup trunks;
    final Queue<byte[]> arriving = new ArrayDeque<>();
    final List<Call> calls = new ArrayList<>();
    final Set<Cic> blocked = new TreeSet<>();
    final List<String> alarms = new ArrayList<>();
    final Bench bench = new Bench();
    End peer;
    int admitted;
    int checksPassed;
    int answered;

    End(int own, int far, String profile) {
      relation = new Relation(new PointCode(own), new PointCode(far), clock, this);
      trunks = relation.addTrunkGroup("trunks", Profiles.named(profile).orElseThrow(), CICS);
      trunks.equip(bench);
    }

    void act() {
      int roll = random.nextInt(100);
      if (roll < 50) {
        deliver();
        peer.returnTones();
      } else if (roll < 62) {
        new Call().seize();
      } else if (roll < 88 && !calls.isEmpty()) {
        calls.get(random.nextInt(calls.size())).act();
      } else if (roll >= 96) {
        disturb();
      } else if (roll >= 93) {
        clock.advance(ofSeconds(random.nextInt(random.nextInt(20) == 0 ? 400 : 12)));
      } else {
        relation.resume();
      }
    }

    void deliver() {
      if (!arriving.isEmpty()) {
        relation.receive(arriving.remove());
      }
    }

    /** A tone comes back where the peer has its loop. */
    void returnTones() {
      for (int cic : List.copyOf(peer.bench.loops)) {
        if (bench.tones.containsKey(cic)) {
          bench.returnsTone(cic);
        }
      }
    }

    private void disturb() {
      List<Cic> some = CICS.stream().filter(cic -> random.nextInt(3) == 0).toList();
      switch (random.nextInt(11)) {
        case 0 -> {
          trunks.block(some);
          blocked.addAll(some);
        }
        case 1, 2 -> {
          trunks.unblock(blocked);
          blocked.clear();
        }
        case 3 -> trunks.reset(some);
        case 4 -> {
          trunks.setBearerInDoubt(some.stream().filter(cic -> cic.value() % 2 == 0).toList());
          trunks.setBearerAvailable(
              some.stream().filter(cic -> cic.value() % 4 != 0).toList(), false);
        }
        case 5, 6 -> trunks.setBearerAvailable(CICS, true);
        case 7 -> relation.pause();
        case 8 -> relation.congested();
        case 9 -> trunks.checkContinuity(some);
        default -> relation.userPartUnavailable();
      }
    }

    void verify(int seed) {
      assertThat(trunks.states().values()).as("seed %d", seed).containsOnly(CircuitState.IDLE);
      assertThat(calls).as("calls of seed %d", seed).isEmpty();
      assertThat(alarms).as("alarms of seed %d", seed).isEmpty();
      assertThat(clock.pending()).as("timers of seed %d", seed).isZero();
      bench.isEmpty();
    }

    @Override
    public void send(Cic cic, IsupMessage message, byte[] octets) {
      if (random.nextInt(100) >= lossPercent) {
        peer.arriving.add(octets);
      }
    }

    @Override
    public CallUser incoming(IsupCall handle, IsupMessage iam) {
      Call call = new Call();
      call.begin(handle);
      handle.admit(call);
      if (random.nextInt(4) == 0) {
        call.act();
      }
      return call;
    }

    @Override
    public void notice(Notice notice) {
      String alarm = notice.kind() + " " + notice.cic();
      if (notice.status() == Notice.Status.RAISED) {
        alarms.add(alarm);
      } else if (notice.status() == Notice.Status.CLEARED) {
        assertThat(alarms.remove(alarm)).as("%s was raised", alarm).isTrue();
      }
    }

    /** Sends whatever it likes, and checks that it hears of its end exactly once. */
    final class Call implements CallUser, Admission.Gate {
      private IsupCall handle;
      private boolean opened;

      void seize() {
        trunks.seize(this).ifPresent(this::begin);
        if (handle != null && random.nextInt(5) == 0 && checksCalls(trunks.profile())) {
          handle.checkContinuity();
        }
      }

      @Override
      public void checkPassed() {
        checksPassed++;
        handle.send(cot(true));
      }

      void begin(IsupCall taken) {
        handle = taken;
        calls.add(this);
      }

      void act() {
        if (random.nextInt(6) == 0) {
          hangUp();
        } else {
          List<IsupMessage> choice =
              List.of(sam(), acm(), cpg(Event.PROGRESS), anm(), sus(), sus().as(RES), LONG_ANM);
          handle.send(IAMS.get(random.nextInt(IAMS.size())));
          handle.send(choice.get(random.nextInt(choice.size())));
        }
      }

      void answer() {
        handle.send(anm());
      }

      void hangUp() {
        calls.remove(this);
        handle.release(rel(16));
      }

      @Override
      public Overlap.Verdict judge(PartyNumber called) {
        return List.of(Overlap.Verdict.values())
            .get(random.nextInt(Overlap.Verdict.values().length));
      }

      @Override
      public void open(IsupMessage iam) {
        assertThat(calls).contains(this);
        assertThat(opened).as("opened twice").isFalse();
        assertThat(bench.loops).doesNotContain(handle.cic().value());
        opened = true;
        admitted++;
      }

      @Override
      public void sendEarly(IsupMessage acm) {
        assertThat(opened).isTrue();
        handle.send(acm);
      }

      @Override
      public void received(IsupMessage message) {
        assertThat(calls).contains(this);
        answered += message.type() == ANM || message.type() == CON ? 1 : 0;
      }

      @Override
      public void released(Release release) {
        assertThat(calls.remove(this)).isTrue();
      }

      @Override
      public void repeatAttempt(String why) {
        assertThat(calls.remove(this)).isTrue();
        new Call().seize();
      }
    }
  }
}
