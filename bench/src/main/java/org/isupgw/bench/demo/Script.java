package org.isupgw.bench.demo;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.isupgw.bench.demo.DemoCall.Measurement;
import org.isupgw.bench.demo.DemoCall.Way;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.CauseValue;
import org.isupgw.lab.Await;
import org.isupgw.lab.Ladder;
import org.isupgw.lab.UnmetExpectation;
import org.isupgw.lab.media.TestRtp;

/**
 * Places the demo's calls and reports on them. The first each way is shown in full, and so is the
 * second from the exchange, which is a freephone call. The rest go several at a time and are only
 * counted. A pair then shows a {@link Takeover}. It stops at the first failure.
 */
final class Script {
  /** The fewest calls each way among which is the freephone call. */
  static final int WITH_FREEPHONE = 2;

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
      showOne(Way.FROM_EXCHANGE);
      showOne(Way.FROM_PHONE);
      if (callsEachWay >= WITH_FREEPHONE) {
        showOne(Way.FREEPHONE);
        place(Way.FROM_PHONE, 1, new ArrayList<>());
        countTheRest(callsEachWay);
      }
      String passed = callsEachWay + " each way, with audio and a record for every call.";
      if (rig.gateway instanceof DemoPair pair) {
        new Takeover(rig, pair, out, tonePatience).show();
        passed += " A call has survived the kill of the active member.";
      }
      out.println("\nPassed: " + passed);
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

  private static String describeService(CallRecord call) {
    Map<String, String> details = call.details();
    return "%s, service key %s, translated to %s after %s attempts"
        .formatted(
            details.get("scp"),
            details.get("serviceKey"),
            details.get("translated"),
            call.attempts());
  }

  private void showOne(Way way) throws InterruptedException {
    out.println("\nA call " + way.text + "\n");
    rig.exchange.trace().drain();
    rig.phone.trace().drain();
    rig.scp.trace().drain();
    List<String> findings = new ArrayList<>();
    try {
      place(way, 1, findings);
    } finally {
      Ladder.draw(rig.exchange.trace().drain(), rig.phone.trace().drain(), rig.scp.trace().drain())
          .forEach(out::println);
      out.println();
      findings.forEach(out::println);
    }
  }

  private void countTheRest(int callsEachWay) throws InterruptedException {
    int done = WITH_FREEPHONE;
    long reported = 0;
    while (done < callsEachWay) {
      int count = Math.min(AT_ONCE, callsEachWay - done);
      place(Way.FROM_EXCHANGE, count, new ArrayList<>());
      place(Way.FROM_PHONE, count, new ArrayList<>());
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
    for (CallRecord call : records(rig, calls, start)) {
      findings.add("  record  " + describe(call));
      if (way == Way.FREEPHONE) {
        findings.add("  service " + describeService(call));
      }
    }
    for (Measurement tone : tones) {
      if (!tone.passed()) {
        throw new UnmetExpectation("the audio of a call " + way.text + ": " + tone);
      }
    }
  }

  /** One for each call, of an answered call that was cleared normally. */
  static List<CallRecord> records(Rig rig, List<DemoCall> calls, Instant start) {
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
