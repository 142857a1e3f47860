package org.isupgw.bench;

import java.time.Duration;
import java.util.Locale;
import org.isupgw.lab.load.LoadResult;
import org.jspecify.annotations.Nullable;

/**
 * One load at one rate, and what it cost.
 *
 * @param cpu of the whole process, until it had caught up; null if the process is not known
 * @param standbyCpu that of the other member of a pair in the same time; null without one
 * @param elapsed from the first call until it had caught up
 * @param catchUp from the end of the last call until the database had all records
 * @param stolenPercent see {@link CpuTicks}
 */
record Trial(
    int rate,
    Duration time,
    LoadResult result,
    @Nullable Duration cpu,
    @Nullable Duration standbyCpu,
    Duration generatorCpu,
    Duration catchUp,
    Duration elapsed,
    @Nullable Integer stolenPercent) {

  /** SIP's T1. Beyond it a queue is growing, which a short trial would not show as failures. */
  private static final Duration SLOWEST = Duration.ofMillis(500);

  private static final Duration CATCH_UP = Duration.ofSeconds(2);
  private static final int DISTURBING_PERCENT = 10;

  /** Why the rate does not count as sustained, or null if it does. */
  @Nullable String objection() {
    if (result.failed() * 10_000 >= result.calls()) {
      return "calls failed";
    }
    if (result.setUpP99().compareTo(SLOWEST) > 0) {
      return "calls queued up";
    }
    if (catchUp.compareTo(CATCH_UP.plus(time.dividedBy(20))) > 0) {
      return "the database fell behind";
    }
    return result.keptRate() ? null : "the generator fell behind";
  }

  boolean sustained() {
    return objection() == null;
  }

  @Nullable Double cpuMsPerCall() {
    return cpu == null ? null : perCall(cpu);
  }

  @Nullable Double standbyCpuMsPerCall() {
    return standbyCpu == null ? null : perCall(standbyCpu);
  }

  double generatorCpuMsPerCall() {
    return perCall(generatorCpu);
  }

  String text() {
    return String.format(
        Locale.ROOT,
        "%d calls/s: %d calls, %d failed, p99 %.1f ms%s%s%s%s",
        rate,
        result.calls(),
        result.failed(),
        millis(result.setUpP99()),
        cpu == null ? "" : ", " + perCall(cpu) + " ms CPU a call",
        sustained() ? "" : "; " + objection(),
        result.failures().isEmpty() ? "" : " " + result.failures(),
        disturbed() ? "; the host took " + stolenPercent + "% of the CPU" : "");
  }

  /** Whether the figures say more about the host of this virtual machine than about the subject. */
  boolean disturbed() {
    return stolenPercent != null && stolenPercent >= DISTURBING_PERCENT;
  }

  static double millis(Duration time) {
    return Math.round(time.toNanos() / 1e3) / 1e3;
  }

  private double perCall(Duration time) {
    return millis(time.dividedBy(result.calls()));
  }
}
