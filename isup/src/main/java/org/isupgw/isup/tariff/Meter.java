package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * What one call costs its caller. It computes from times, and its only timer tells listeners of a
 * switch-over. Charging starts when the call is answered and has a tariff.
 */
public final class Meter {
  /** The charging control indicators of ES 201 296. */
  public enum Control {
    /** The sequence of sub-tariffs begins anew. Without this, a step that has begun runs out. */
    RESTART,
    /** If charging has not started, it waits for {@link #start}. */
    AWAIT_START,
    /** For advice of charge only. The record's charge does not change. */
    ADVICE_ONLY
  }

  /** What a listener is told. */
  public enum Change {
    /** By a new tariff, a switch-over, or the loss of the leg that gave it. */
    TARIFF,
    ADD_ON,
    STARTED,
    STOPPED
  }

  /**
   * All that a later process needs.
   *
   * @param shares one for each operator. The first also takes what comes from no named operator
   */
  public record State(List<Share> shares) {
    public State {
      shares = List.copyOf(shares);
    }

    /** For the record, if the call ended then. Empty if nobody has said what the call costs. */
    public Optional<Charge> charge(Instant end) {
      return total(Share::billed, end);
    }

    private Optional<Charge> total(Function<Share, Account> which, Instant end) {
      List<Account> accounts = shares.stream().map(which).toList();
      Sum sum = accounts.stream().map(account -> account.sum(end)).reduce(Sum.NOTHING, Sum::plus);
      return accounts.stream().flatMap(a -> a.source().stream()).findFirst().map(sum::rounded);
    }

    private State map(Predicate<Share> which, UnaryOperator<Account> change) {
      return new State(
          shares.stream().map(one -> which.test(one) ? one.map(change) : one).toList());
    }

    private State map(UnaryOperator<Account> change) {
      return map(any -> true, change);
    }

    private Stream<Account> shown() {
      return shares.stream().map(Share::shown);
    }
  }

  /** The maxNetworkOperators of ES 201 296. */
  private static final int MOST_OPERATORS = 6;

  private static final State UNUSED = new State(List.of(Share.EMPTY));

  private final transient Timeline timeline;
  private final transient Supplier<Tariffs> tables;
  private final transient Runnable changed;
  private final transient Timer switchOver;
  private final transient List<Consumer<Change>> listeners = new ArrayList<>();
  @Saved private State state = UNUSED;
  private transient @Nullable Instant end;

  /** {@code changed} runs before the listeners, whenever there is something new to save. */
  public Meter(Scheduler scheduler, Timeline timeline, Supplier<Tariffs> tables, Runnable changed) {
    this.timeline = timeline;
    this.tables = tables;
    this.changed = changed;
    switchOver = new Timer(scheduler);
  }

  /** The call's time, on which a switch-over must lie. It stands still once the call has ended. */
  public Instant now() {
    return end != null ? end : timeline.now();
  }

  /**
   * Replaces the tariff, and any next one. False, with nothing changed, if the call has ended, has
   * been charged in another currency or has its tariff from an SCP, or if only a next tariff is
   * given and its unit is not that of the present one.
   */
  public boolean apply(Tariff tariff, Source source, Control... controls) {
    return apply("", tariff, source, controls);
  }

  /** The same for one of up to six operators, whose charges add up. */
  public boolean apply(String operator, Tariff tariff, Source source, Control... controls) {
    List<Control> asked = List.of(controls);
    Unit unit = tariff.unit().completedBy(tables.get());
    Optional<Unit> present = target(operator, asked).tariff().map(Tariff::unit);
    boolean keepsRates = tariff.current().isEmpty() && present.isPresent();
    if (keepsRates && !isLike(unit, present.get())) {
      return false;
    }
    Tariff whole = new Tariff(keepsRates ? present.get() : unit, tariff.current(), tariff.next());
    boolean restart = asked.contains(Control.RESTART);
    boolean waits = asked.contains(Control.AWAIT_START);
    Instant now = now();
    return take(
        Change.TARIFF,
        operator,
        unit,
        source,
        asked,
        a -> a.apply(whole, source, restart, waits, now));
  }

  /** Applies the operator's tariff for a band, without restart. False also if it has none. */
  public boolean applyBand(int band, Source source, Control... controls) {
    return tables.get().tariff(band).map(tariff -> apply(tariff, source, controls)).orElse(false);
  }

  /** Ends the wait of a band's tariff, and of no other. */
  public void startBand() {
    Instant now = now();
    enter(at(now).map(a -> a.isSetByBand() ? a.start(now) : a), null);
  }

  /** Nothing more is charged, until another tariff comes. What has been charged stays. */
  public boolean free(Source source) {
    return apply(Tariff.FREE, source, Control.RESTART);
  }

  /** Adds an amount once, and leaves the tariff alone. False as for {@link #apply}. */
  public boolean addOn(Unit unit, BigDecimal amount, Source source, Control... controls) {
    return addOn("", unit, amount, source, controls);
  }

  public boolean addOn(
      String operator, Unit unit, BigDecimal amount, Source source, Control... controls) {
    List<Control> asked = List.of(controls);
    Unit whole = unit.completedBy(tables.get());
    return amount.signum() >= 0
        && target(operator, asked).tariff().stream()
            .allMatch(t -> Sum.isSameOrOpen(t.unit().currency(), whole.currency()))
        && take(Change.ADD_ON, operator, whole, source, asked, a -> a.addOn(whole, amount, source));
  }

  /** Ends the wait of {@link Control#AWAIT_START}, or a stop. No time before the answer counts. */
  public void start() {
    start(any -> true);
  }

  /** The same for the operators whose names pass. */
  public void start(Predicate<String> operators) {
    Instant now = now();
    enter(at(now).map(share -> operators.test(share.operator()), a -> a.start(now)), null);
  }

  /** No more time is charged, until {@link #start} or another tariff. */
  public void stop(boolean attemptChargeApplies) {
    stop(any -> true, attemptChargeApplies);
  }

  public void stop(Predicate<String> operators, boolean attemptChargeApplies) {
    Instant now = now();
    Account.Hold why = attemptChargeApplies ? Account.Hold.STOPPED : Account.Hold.WAIVED;
    enter(at(now).map(share -> operators.test(share.operator()), a -> a.stop(why, now)), null);
  }

  /** The named operators that have given the call a tariff. */
  public List<String> operators() {
    return state.shares().stream()
        .filter(share -> !share.operator().isEmpty() && share.shown().tariff().isPresent())
        .map(Share::operator)
        .toList();
  }

  /**
   * The tariff to advise the caller of, with its unit completed. Empty if there is none yet, or if
   * those of several operators cannot be told as one.
   */
  public Optional<Tariff> tariff() {
    return at(now())
        .shown()
        .map(Account::tariff)
        .filter(Optional::isPresent)
        .reduce((one, other) -> one.flatMap(sum -> sum.plus(other.orElseThrow())))
        .flatMap(sum -> sum);
  }

  /** How long the sequence of that tariff has run. Zero until charging starts. */
  public Duration timeInSequence() {
    return at(now())
        .shown()
        .flatMap(account -> account.run().stream())
        .findFirst()
        .map(run -> Duration.between(run.origin(), now()))
        .orElse(Duration.ZERO);
  }

  /** Whether time is being charged. */
  public boolean isRunning() {
    return state.shown().anyMatch(account -> account.run().isPresent());
  }

  /** What to advise the caller of: the charge if the call ended now. Empty if none is known. */
  public Optional<Charge> advised() {
    return state.total(Share::shown, now());
  }

  /** The same for the record, without what was for advice only. */
  public Optional<Charge> charge() {
    return state.charge(now());
  }

  /** The listener is told after each change, until the call ends. It may read the meter. */
  public void onChange(Consumer<Change> listener) {
    listeners.add(listener);
    awaitSwitchOver();
  }

  /** The caller has been answered. Only the call says this, and what follows. */
  public void answered(Instant at) {
    enter(at(at).map(account -> account.answer(at)), null);
  }

  /**
   * An outgoing leg has gone, and the next does not inherit what it said. An answered caller, who
   * stays only under service logic, still owes what has been charged.
   */
  public void calleeGone() {
    if (first().billed().answered()) {
      Instant now = now();
      enter(at(now).map(a -> a.isSetBy(Source.SCP) ? a : a.withoutCallee(now)), Change.TARIFF);
      return;
    }
    Share left = first().map(a -> a.source().equals(Optional.of(Source.SCP)) ? a : Account.EMPTY);
    Optional<Account> advised = left.advised().filter(shown -> !shown.equals(left.billed()));
    enter(new State(List.of(new Share("", left.billed(), advised))), Change.TARIFF);
  }

  /** The call ends now, and its record's duration with it. The meter can still be read. */
  public void close() {
    end = now();
    switchOver.stop();
    listeners.clear();
  }

  /** Empty if it has been told nothing but of the answer. */
  public Optional<State> saved() {
    return state.shares().stream().anyMatch(Share::isUsed) ? Optional.of(state) : Optional.empty();
  }

  /** The call turns out to have ended at that time, and in that state. */
  public void rewind(Instant to, Optional<State> then) {
    close();
    end = to;
    state = then.orElse(UNUSED);
  }

  public void restore(State saved) {
    state = saved;
    awaitSwitchOver();
  }

  private static boolean isLike(Unit one, Unit other) {
    return one.pulses() == other.pulses() && Sum.isSameOrOpen(one.currency(), other.currency());
  }

  private State at(Instant now) {
    return state.map(account -> account.at(now));
  }

  private Share first() {
    return state.shares().get(0);
  }

  /** The first operator takes over from a band, so that one tariff told twice is charged once. */
  private int placeOf(String operator) {
    List<String> names = state.shares().stream().map(Share::operator).toList();
    if (operator.isEmpty() || names.get(0).isEmpty()) {
      return 0;
    }
    return names.contains(operator) ? names.indexOf(operator) : names.size();
  }

  private Share shareOf(String operator) {
    Instant now = now();
    int place = placeOf(operator);
    if (place < state.shares().size()) {
      return state.shares().get(place).map(account -> account.at(now));
    }
    return first().billed().answered() ? Share.EMPTY.map(a -> a.answer(now)) : Share.EMPTY;
  }

  private Account target(String operator, List<Control> asked) {
    Share share = shareOf(operator);
    return asked.contains(Control.ADVICE_ONLY) ? share.shown() : share.billed();
  }

  private boolean take(
      Change what,
      String operator,
      Unit unit,
      Source source,
      List<Control> asked,
      UnaryOperator<Account> change) {
    Instant now = now();
    int place = placeOf(operator);
    List<Share> others = new ArrayList<>(at(now).shares());
    if (place < others.size()) {
      others.remove(place);
    }
    if (end != null
        || place >= MOST_OPERATORS
        || !target(operator, asked).admits(unit, source, now)
        || others.stream().anyMatch(s -> !s.addsUpWith(unit) || s.billed().isSetBy(Source.SCP))) {
      return false;
    }
    Share before = shareOf(operator);
    Share after =
        asked.contains(Control.ADVICE_ONLY)
            ? new Share(
                before.operator(), before.billed(), Optional.of(change.apply(before.shown())))
            : before.map(a -> a.admits(unit, source, now) ? change.apply(a) : a);
    if (after.billed().isSetBy(Source.SCP)) {
      // The SCP's tariff is the whole price, and no exchange can start or stop it.
      others.replaceAll(share -> share.map(a -> a.withoutTariff(now)));
      after = new Share("", after.billed(), after.advised());
    }
    others.add(place, after.named(operator));
    enter(new State(others), what);
    return true;
  }

  private void enter(State next, @Nullable Change what) {
    if (end != null || next.equals(state)) {
      return;
    }
    boolean ran = isRunning();
    boolean wasUsed = saved().isPresent();
    state = next;
    if (wasUsed || saved().isPresent()) {
      changed.run();
    }
    awaitSwitchOver();
    if (what != null) {
      tell(what);
    }
    if (ran != isRunning()) {
      tell(ran ? Change.STOPPED : Change.STARTED);
    }
  }

  private void awaitSwitchOver() {
    switchOver.stop();
    if (end == null && !listeners.isEmpty()) {
      state
          .shown()
          .flatMap(account -> account.tariff().flatMap(Tariff::next).stream())
          .map(Tariff.Switch::at)
          .min(Comparator.naturalOrder())
          .ifPresent(next -> switchOver.start(timeline.until(next), this::switchedOver));
    }
  }

  private void switchedOver() {
    enter(at(now()), Change.TARIFF);
  }

  private void tell(Change what) {
    List.copyOf(listeners).forEach(listener -> listener.accept(what));
  }
}
