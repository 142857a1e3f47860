package org.isupgw.bench.demo;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.isupgw.bench.demo.DemoCall.Measurement;
import org.isupgw.bench.demo.DemoCall.Way;
import org.isupgw.db.CallRecord;
import org.isupgw.lab.Ladder;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.lab.media.TestRtp;

/** Kills the active member during a call, and tells what becomes of the call and its record. */
final class Takeover {
  private final Rig rig;
  private final DemoPair pair;
  private final PrintWriter out;
  private final Duration tonePatience;

  Takeover(Rig rig, DemoPair pair, PrintWriter out, Duration tonePatience) {
    this.rig = rig;
    this.pair = pair;
    this.out = out;
    this.tonePatience = tonePatience;
  }

  /** Throws {@link UnmetExpectation} unless the call survives, and is billed once. */
  void show() throws IOException, InterruptedException {
    out.println("\nA call that outlives the active member\n");
    rig.exchange.trace().drain();
    rig.phone.trace().drain();
    try (TestRtp handset = new TestRtp();
        TestRtp another = new TestRtp()) {
      Instant start = Instant.now();
      DemoCall held = new DemoCall(rig, Way.FROM_EXCHANGE, 0, handset);
      tell("call", "member %s carries it on CIC %s".formatted(pair.active().name, Rig.CICS.get(0)));
      listen(held);
      pair.awaitStandby(1);
      DemoCall next = killAndCall(another);
      held.listenAnew();
      tell("call", "the first call goes on");
      listen(held);
      next.hangUp();
      held.hangUp();
      tell("hang-up", "the exchange has hung up both calls, and the phone has got each BYE");
      bringBack();
      showRecord(held, start);
      out.println(
          "\nAfter the kill, the new member probes the phone, resets the idle circuits, and");
      out.println("repeats what was sent in the last second, which an exchange discards.");
    } finally {
      out.println();
      Ladder.draw(rig.exchange.trace().drain(), rig.phone.trace().drain()).forEach(out::println);
    }
  }

  /** Gives the first call after the takeover. */
  private DemoCall killAndCall(TestRtp handset) throws IOException, InterruptedException {
    DemoMember victim = pair.active();
    tell("kill", "SIGKILL to member %s, process %s".formatted(victim.name, victim.pid()));
    long killed = System.nanoTime();
    victim.kill();
    pair.awaitTakeover();
    DemoMember heir = pair.active();
    tell(
        "takeover",
        "member %s is active %s ms after the kill".formatted(heir.name, millisSince(killed)));
    JsonNode status = pair.await(heir, "come into service", now -> DemoPair.isInService(now, 1));
    if (status.path("callsInProgress").asInt() != 1) {
      throw new UnmetExpectation("member " + heir.name + " has not adopted the call");
    }
    tell("adopted", "member " + heir.name + " has the call");
    DemoCall next = new DemoCall(rig, Way.FROM_EXCHANGE, 1, handset);
    tell(
        "new call",
        "answered on CIC %s, %s ms after the kill".formatted(Rig.CICS.get(1), millisSince(killed)));
    listen(next);
    return next;
  }

  /** Its journal still has the call as open, which must not become a second record. */
  private void bringBack() throws IOException {
    DemoMember returning = pair.standby();
    returning.startAgain();
    pair.awaitStandby(0);
    tell("return", "member " + returning.name + " has been started again, and stands by");
  }

  private void showRecord(DemoCall held, Instant start) {
    CallRecord record = Script.records(rig, List.of(held), start).get(0);
    tell("record", "just one: " + Script.describe(record));
  }

  private void listen(DemoCall call) throws InterruptedException {
    for (Measurement tone : call.measure(Instant.now().plus(tonePatience))) {
      tell("audio", tone.toString());
      if (!tone.passed()) {
        throw new UnmetExpectation("the audio of a call of the pair: " + tone);
      }
    }
  }

  private void tell(String subject, String text) {
    out.println("  %-9s%s".formatted(subject, text));
  }

  private static long millisSince(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos).toMillis();
  }
}
