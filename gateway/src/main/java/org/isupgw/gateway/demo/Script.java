package org.isupgw.gateway.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.demo.DemoCall.Measurement;
import org.isupgw.gateway.demo.DemoCall.Way;
import org.isupgw.isup.CauseValue;
import org.isupgw.lab.Await;
import org.isupgw.lab.Ladder;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.lab.media.TestRtp;

/**
 * Places the demo's calls and reports on them. The first each way is shown in full; the rest go
 * several at a time and are only counted. It stops at the first failure.
 */
final class Script {
  private static final int AT_ONCE = 15;
  private static final int PROGRESS_LINES = 10;

  private final Rig rig;
  private final PrintWriter out;
  private final Duration tonePatience;
  private final BooleanSupplier stopped;
  private final List<TestRtp> handsets = new ArrayList<>();

  Script(Rig rig, PrintWriter out, Duration tonePatience, BooleanSupplier stopped) {
    this.rig = rig;
    this.out = out;
    this.tonePatience = tonePatience;
    this.stopped = stopped;
  }

  /** Whether every call was answered, carried its tones, was released and left its record. */
  boolean run(int callsEachWay) throws IOException, InterruptedException {
    try {
      while (handsets.size() < Math.min(callsEachWay, AT_ONCE)) {
        handsets.add(new TestRtp());
      }
      for (Way way : Way.values()) {
        showOne(way);
      }
      countTheRest(callsEachWay);
      out.println(
          "\nPassed: " + callsEachWay + " each way, with audio and a record for every call.");
      return true;
    } catch (UnmetExpectation | UncheckedIOException e) {
      out.println("\nFailed: " + e.getMessage());
      return false;
    } finally {
      handsets.forEach(TestRtp::close);
    }
  }

  static String describe(CallRecord call) {
    return "%s called %s on CIC %s at %s; %s ms, cause %s, released by %s"
        .formatted(
            Objects.requireNonNullElse(call.calling(), "an unknown number"),
            call.called(),
            call.cic(),
            call.setupTime(),
            call.durationMs(),
            call.cause(),
            call.releasedBy());
  }

  private void showOne(Way way) throws InterruptedException {
    out.println("\nA call " + way.text + "\n");
    rig.exchange.trace().drain();
    rig.phone.trace().drain();
    List<String> findings = new ArrayList<>();
    try {
      place(way, 1, findings);
    } finally {
      Ladder.draw(rig.exchange.trace().drain(), rig.phone.trace().drain()).forEach(out::println);
      out.println();
      findings.forEach(out::println);
    }
  }

  private void countTheRest(int callsEachWay) throws InterruptedException {
    int done = 1;
    long reported = 0;
    while (done < callsEachWay) {
      int count = Math.min(AT_ONCE, callsEachWay - done);
      for (Way way : Way.values()) {
        place(way, count, new ArrayList<>());
      }
      done += count;
      long progress = (long) done * PROGRESS_LINES / callsEachWay;
      if (progress > reported && done < callsEachWay) {
        out.println((reported == 0 ? "\n" : "") + done + " of " + callsEachWay + " each way");
        reported = progress;
      }
    }
  }

  private void place(Way way, int count, List<String> findings) throws InterruptedException {
    if (stopped.getAsBoolean()) {
      throw new UnmetExpectation("stopped before the last call");
    }
    Instant start = Instant.now();
    List<DemoCall> calls = new ArrayList<>();
    for (int line = 0; line < count; line++) {
      calls.add(new DemoCall(rig, way, line, handsets.get(line)));
    }
    Instant deadline = Instant.now().plus(tonePatience);
    List<Measurement> tones = new ArrayList<>();
    for (DemoCall call : calls) {
      tones.addAll(call.measure(deadline));
    }
    tones.forEach(tone -> findings.add("  audio   " + tone));
    calls.forEach(DemoCall::hangUp);
    records(calls, start).forEach(call -> findings.add("  record  " + describe(call)));
    for (Measurement tone : tones) {
      if (!tone.passed()) {
        throw new UnmetExpectation("the audio of a call " + way.text + ": " + tone);
      }
    }
  }

  private List<CallRecord> records(List<DemoCall> calls, Instant start) {
    List<String> ids = calls.stream().map(DemoCall::callId).toList();
    List<CallRecord> found = new ArrayList<>();
    Await.until(
        () -> {
          found.clear();
          rig.recordsSince(start).stream()
              .filter(r -> ids.contains(r.callId()))
              .forEach(found::add);
          return found.size() == ids.size();
        },
        () -> ids.size() + " calls left " + found.size() + " records");
    for (CallRecord call : found) {
      if (call.answerTime() == null
          || !Objects.equals(call.cause(), CauseValue.NORMAL_CLEARING.value())) {
        throw new UnmetExpectation("an answered and cleared call was recorded as " + call);
      }
    }
    return found;
  }
}
