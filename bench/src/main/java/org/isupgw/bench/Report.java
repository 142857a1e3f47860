package org.isupgw.bench;

import static org.isupgw.bench.Trial.millis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.isupgw.lab.load.LoadResult;
import org.jspecify.annotations.Nullable;

/** The figures of a benchmark, as JSON fields and as text. What was not measured is null. */
final class Report {
  private static final List<String> FIELDS =
      List.of(
          "calls",
          "failed",
          "failures",
          "callsPerSecond",
          "seconds",
          "sustained",
          "generatorKeptRate",
          "limit",
          "cpuMsPerCall",
          "standbyCpuMsPerCall",
          "baselineCpuMsPerCall",
          "generatorCpuMsPerCall",
          "stolenPercent",
          "setUp",
          "standing",
          "overload",
          "audit");

  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
  private final List<String> lines = new ArrayList<>();
  private boolean sound = true;

  /** The heap in use after a full collection, without the standing calls and with them. */
  record Heap(long before, long after, boolean settled) {}

  Report() {
    FIELDS.forEach(name -> fields.put(name, null));
  }

  Map<String, @Nullable Object> fields() {
    return fields;
  }

  String text() {
    return String.join("\n", lines);
  }

  /** False if no rate was found, or the gateway lost or kept something. */
  boolean sound() {
    return sound;
  }

  void rate(Trial trial) {
    LoadResult result = trial.result();
    fields.put("calls", result.calls());
    fields.put("failed", result.failed());
    fields.put("failures", result.failures());
    fields.put("callsPerSecond", trial.rate());
    fields.put("seconds", trial.time().toSeconds());
    fields.put("sustained", trial.sustained());
    fields.put("generatorKeptRate", result.keptRate());
    fields.put("limit", trial.objection());
    fields.put("cpuMsPerCall", trial.cpuMsPerCall());
    fields.put("generatorCpuMsPerCall", trial.generatorCpuMsPerCall());
    String verdict = trial.sustained() ? "sustained" : "NOT sustained: " + trial.objection();
    line("rate", trial.rate() + " calls/s for " + trial.time().toSeconds() + " s, " + verdict);
    line("calls", result.calls() + ", of which " + result.failed() + " failed" + classes(result));
    String cpu = trial.cpu() == null ? "not measured" : trial.cpuMsPerCall() + " ms";
    line("CPU per call", cpu + " (the generator: " + trial.generatorCpuMsPerCall() + " ms)");
    fields.put("standbyCpuMsPerCall", trial.standbyCpuMsPerCall());
    if (trial.standbyCpu() != null) {
      line("standby", trial.standbyCpuMsPerCall() + " ms CPU per call");
    }
    fields.put("stolenPercent", trial.stolenPercent());
    if (trial.disturbed()) {
      line("DISTURBED", "this machine's host took " + trial.stolenPercent() + "% of the CPU time");
    }
  }

  /** The outcome of a search; {@code above} is the slowest faster trial that failed. */
  void searched(Trial best, @Nullable Trial above) {
    sound &= best.sustained();
    if (best.sustained()) {
      String limit =
          above == null
              ? "no faster trial failed"
              : "at " + above.rate() + " calls/s " + above.objection();
      fields.put("limit", limit);
      line("limit", limit);
    }
  }

  void setUp(Trial trial) {
    double p50 = millis(trial.result().setUpP50());
    double p99 = millis(trial.result().setUpP99());
    Map<String, @Nullable Object> part = part("setUp");
    part.put("callsPerSecond", trial.rate());
    part.put("failed", trial.result().failed());
    part.put("p50Ms", p50);
    part.put("p99Ms", p99);
    line(
        "set-up delay",
        "p50 "
            + p50
            + " ms, p99 "
            + p99
            + " ms at "
            + trial.rate()
            + " calls/s"
            + classes(trial.result()));
  }

  void baseline(Trial baseline, Trial gateway) {
    Double base = baseline.cpuMsPerCall();
    Double own = gateway.cpuMsPerCall();
    fields.put("baselineCpuMsPerCall", base);
    if (base != null && own != null && base > 0) {
      String ratio = String.format(Locale.ROOT, "%.2f", own / base);
      line(
          "baseline",
          base
              + " ms CPU per call; the gateway takes "
              + ratio
              + " times that"
              + classes(baseline.result()));
    }
  }

  void standing(long calls, long lost, @Nullable Heap heap) {
    Map<String, @Nullable Object> part = part("standing");
    Long each = heap == null || calls == 0 ? null : (heap.after() - heap.before()) / calls;
    part.put("calls", calls);
    part.put("lost", lost);
    part.put("heapBytes", heap == null ? null : heap.after());
    part.put("heapBytesPerCall", each);
    part.put("settled", heap == null ? null : heap.settled());
    line("standing calls", calls + ", of which " + lost + " were lost");
    if (heap != null) {
      String note = heap.settled() ? "" : ", with their SIP transactions";
      line(
          "heap",
          each + " bytes per standing call" + note + "; " + (heap.after() >> 20) + " MB in all");
    }
  }

  void overload(Trial trial, int peak) {
    LoadResult result = trial.result();
    long completed = result.completed() / trial.time().toSeconds();
    Map<String, @Nullable Object> part = part("overload");
    part.put("callsPerSecond", trial.rate());
    part.put("generatorKeptRate", result.keptRate());
    part.put("completedPerSecond", completed);
    part.put("failures", result.failures());
    part.put("urgentCalls", result.urgent());
    part.put("urgentFailed", result.urgentFailed());
    part.put("p99Ms", millis(result.setUpP99()));
    String kept = result.keptRate() ? "" : " (the generator fell behind)";
    line(
        "overload",
        completed
            + " of "
            + trial.rate()
            + " calls/s completed"
            + kept
            + ", "
            + 100 * completed / peak
            + "% of "
            + peak
            + "; p99 "
            + millis(result.setUpP99())
            + " ms"
            + classes(result));
    line("urgent calls", result.urgent() + ", of which " + result.urgentFailed() + " failed");
  }

  void audit(OwnGateway.Audit audit) {
    sound &= audit.clean();
    Ledger.Balance records = audit.records();
    Map<String, @Nullable Object> part = part("audit");
    part.put("calls", records.calls());
    part.put("records", records.records());
    part.put("recordsMissing", records.missing());
    part.put("recordsSurplus", records.surplus());
    part.put("circuitsNotIdle", audit.circuitsNotIdle());
    part.put("notReleased", audit.notReleased());
    line(
        "records",
        records.records()
            + " for "
            + records.calls()
            + " calls in all; "
            + records.missing()
            + " missing, "
            + records.surplus()
            + " surplus");
    line(
        "afterwards",
        audit.circuitsNotIdle()
            + " circuits not idle; "
            + audit.notReleased()
            + " circuits, dialogs or connections not released");
  }

  private Map<String, @Nullable Object> part(String name) {
    Map<String, @Nullable Object> part = new LinkedHashMap<>();
    fields.put(name, part);
    return part;
  }

  private void line(String label, String text) {
    lines.add(label + " ".repeat(16 - label.length()) + text);
  }

  private static String classes(LoadResult result) {
    StringBuilder text = new StringBuilder();
    result
        .failures()
        .forEach((failure, count) -> text.append("\n" + " ".repeat(18) + count + " x " + failure));
    return text.toString();
  }
}
