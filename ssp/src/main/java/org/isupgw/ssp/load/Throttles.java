package org.isupgw.ssp.load;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.ServiceFilteringResponse;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.trunk.NumberPlan;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.SparseLog;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The call gaps and service filters that SCPs have set, each for its own calls (ETR 164 9.6-7). */
public final class Throttles {
  /** For each SCP. They also bound the search that a call costs. */
  static final int MOST_GAPS = 1000;

  static final int MOST_FILTERS = 100;

  /** Where a ServiceFilteringResponse gets a dialogue of its own. */
  public interface Dialogues {
    Conversation open(String scp, Conversation.User user);
  }

  /**
   * What a call gets in place of an InitialDP.
   *
   * @param filtered by a service filter; otherwise by a gap
   * @param cause the SCP's, or else 31
   * @param chargeable the call is answered for its information
   * @param reason a plain sentence, for the call record
   */
  public record Refusal(
      boolean filtered,
      @Nullable InformationToSend information,
      Cause cause,
      boolean chargeable,
      String reason) {}

  /**
   * The decision on a call.
   *
   * @param refusal empty if the SCP is to be asked
   * @param gapPassed for the InitialDP; null if the call met no gap
   */
  public record Verdict(Optional<Refusal> refusal, InitialDP.@Nullable GapEncountered gapPassed) {
    private static final Verdict FREE = new Verdict(Optional.empty(), null);
  }

  /** Those of one SCP, each list in its order of precedence. */
  private record Tables(List<Gap> gaps, List<Filter> filters) {}

  private final Environment environment;
  private final Scheduler scheduler;
  private final Supplier<NumberPlan> numbers;
  private final Dialogues dialogues;
  private final SparseLog log;
  private final Map<String, Tables> byScp = new TreeMap<>();
  private final AtomicLong gapped;
  private final AtomicLong filtered;
  private final AtomicLong refusedControls;
  private final AtomicLong failedReports;

  public Throttles(Environment environment, Supplier<NumberPlan> numbers, Dialogues dialogues) {
    this.environment = environment;
    this.numbers = numbers;
    this.dialogues = dialogues;
    scheduler = environment.scheduler();
    log = new SparseLog(LoggerFactory.getLogger(Throttles.class), scheduler);
    gapped = environment.counters().named("in.gapped");
    filtered = environment.counters().named("in.filtered");
    refusedControls = environment.counters().named("in.controlsRefused");
    failedReports = environment.counters().named("in.filterReportsFailed");
  }

  /** Sets, replaces or removes a gap. The operation has no answer. */
  public void gap(String scp, CallGap operation) {
    long nanos = scheduler.nanos();
    Scope scope = Scope.of(operation.criteria(), numbers.get());
    Gap gap = new Gap(scp, scope, operation, environment.wallClock().instant(), nanos);
    List<Gap> gaps = tables(scp).gaps();
    gaps.removeIf(old -> old.isOver(nanos));
    gaps.stream().filter(gap::replaces).findAny().ifPresent(gap::takeOver);
    gaps.removeIf(gap::replaces);
    if (gap.isOver(nanos)) {
      return;
    }
    if (gaps.size() < MOST_GAPS) {
      gaps.add(gap);
      gaps.sort(Gap.PRECEDENCE);
    } else {
      refusedControls.incrementAndGet();
      log.warn("A CallGap of {} is ignored: it has {} in force already", scp, MOST_GAPS);
    }
  }

  /** Sets, replaces or removes a filter, and queues the result or error. */
  public void filter(String scp, Invocation invocation, ActivateServiceFiltering operation) {
    Instant now = environment.wallClock().instant();
    Filter.Period period = Filter.Period.of(operation, now);
    long begins = scheduler.nanos() + Duration.between(now, period.from()).toNanos();
    Scope scope = Scope.of(operation.criteria(), numbers.get());
    Filter filter = new Filter(scp, scope, operation, period, begins, scheduler);
    List<Filter> filters = tables(scp).filters();
    boolean removes = period.isOverAt(now);
    InapError error = removes ? null : objection(filter, period, filters);
    if (error != null) {
      refusedControls.incrementAndGet();
      log.warn("An ActivateServiceFiltering of {} is refused with {}", scp, error.text());
      invocation.error(error);
      return;
    }
    invocation.result();
    filters.stream()
        .filter(old -> old.scope.equals(scope))
        .findAny()
        .ifPresent(old -> remove(old, removes || period.from().isAfter(now)));
    if (!removes) {
      filters.add(filter);
      filters.sort(Comparator.comparing(each -> each.scope, Scope.MOST_SPECIFIC_FIRST));
      if (period.until() != null) {
        Duration left = Duration.between(now, period.until());
        filter.end.start(left, () -> remove(filter, true));
      }
    }
  }

  /** Decides on a call before its InitialDP, and counts it: ask once for each. */
  public Verdict check(String scp, int serviceKey, IsupMessage iam) {
    Tables tables = byScp.get(scp);
    if (tables == null || (tables.gaps().isEmpty() && tables.filters().isEmpty())) {
      return Verdict.FREE;
    }
    Attempt call = Attempt.of(serviceKey, iam, numbers.get());
    long nanos = scheduler.nanos();
    // Filters go first: a call that they count is no load on the SCP, and a gap would lose it.
    for (Filter filter : tables.filters()) {
      if (filter.covers(call, nanos)) {
        if (!filter.admits(call, nanos)) {
          return refuse(filter, filtered);
        } else if (filter.reportsAtPass()) {
          report(filter, false);
        }
        break;
      }
    }
    return checkGaps(tables.gaps(), call, nanos);
  }

  /** All that are in force or waiting to begin: by SCP, and then in the order they are tried. */
  public List<ControlView> controls() {
    long nanos = scheduler.nanos();
    List<ControlView> all = new ArrayList<>();
    for (Tables tables : byScp.values()) {
      tables.filters().forEach(filter -> all.add(filter.view()));
      tables.gaps().stream().filter(gap -> !gap.isOver(nanos)).forEach(gap -> all.add(gap.view()));
    }
    return all;
  }

  /** Ends all gaps and filters, as the gateway stops. The SCPs get the counts so far. */
  public void close() {
    keepOnly(scp -> false);
  }

  /** The same for all other SCPs, which are about to be removed. */
  public void keepOnly(Predicate<String> kept) {
    for (String scp : byScp.keySet().stream().filter(kept.negate()).toList()) {
      List.copyOf(tables(scp).filters()).forEach(filter -> remove(filter, true));
      byScp.remove(scp);
    }
  }

  private Verdict checkGaps(List<Gap> gaps, Attempt call, long nanos) {
    gaps.removeIf(gap -> gap.isOver(nanos));
    for (Gap gap : gaps) {
      if (gap.scope.covers(call)) {
        InitialDP.GapEncountered kind =
            gap.manual ? InitialDP.GapEncountered.MANUAL : InitialDP.GapEncountered.SCP_OVERLOAD;
        return gap.admits(nanos) ? new Verdict(Optional.empty(), kind) : refuse(gap, gapped);
      }
    }
    return Verdict.FREE;
  }

  private static Verdict refuse(Throttle throttle, AtomicLong counter) {
    counter.incrementAndGet();
    return new Verdict(Optional.of(throttle.refusal), null);
  }

  private static @Nullable InapError objection(
      Filter filter, Filter.Period period, List<Filter> others) {
    if (!filter.votes.isValid() || period.isOverAt(period.from())) {
      return InapError.PARAMETER_OUT_OF_RANGE;
    } else if (others.stream().anyMatch(filter::clashesWith)) {
      return InapError.TASK_REFUSED;
    }
    boolean isNew = others.stream().noneMatch(other -> other.scope.equals(filter.scope));
    return isNew && others.size() >= MOST_FILTERS ? InapError.TASK_REFUSED_CONGESTION : null;
  }

  private void remove(Filter filter, boolean last) {
    filter.end.stop();
    tables(filter.scp).filters().remove(filter);
    if (filter.hasBegun(scheduler.nanos())) {
      report(filter, last);
    }
  }

  private void report(Filter filter, boolean last) {
    var response = new ServiceFilteringResponse(filter.votes.take(), filter.criteria, last);
    Report report = new Report(scheduler, why -> undelivered(filter, response, why));
    report.send(dialogues.open(filter.scp, report), response);
  }

  private void undelivered(Filter filter, ServiceFilteringResponse response, String why) {
    failedReports.incrementAndGet();
    Tables tables = byScp.get(filter.scp);
    if (tables != null && tables.filters().contains(filter)) {
      response.counters().forEach(filter.votes::restore);
    } else {
      log.warn(
          "{} did not get the last counts of its filter on {} ({}): {}",
          filter.scp,
          filter.scope.describe(),
          why,
          response.counters());
    }
  }

  private Tables tables(String scp) {
    return byScp.computeIfAbsent(scp, first -> new Tables(new ArrayList<>(), new ArrayList<>()));
  }
}
