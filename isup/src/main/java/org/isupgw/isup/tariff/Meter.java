package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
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
   * @param advised present once the caller is advised of something other than what is billed
   */
  public record State(Account billed, Optional<Account> advised) {
    private Account shown() {
      return advised.orElse(billed);
    }

    private State map(UnaryOperator<Account> change) {
      return new State(change.apply(billed), advised.map(change));
    }
  }

  private static final State UNUSED = new State(Account.EMPTY, Optional.empty());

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
    List<Control> asked = List.of(controls);
    Unit unit = tariff.unit().completedBy(tables.get());
    Optional<Unit> present = target(asked).tariff().map(Tariff::unit);
    boolean keepsRates = tariff.current().isEmpty() && present.isPresent();
    if (keepsRates && !isLike(unit, present.get())) {
      return false;
    }
    Tariff whole = new Tariff(keepsRates ? present.get() : unit, tariff.current(), tariff.next());
    boolean restart = asked.contains(Control.RESTART);
    boolean waits = asked.contains(Control.AWAIT_START);
    Instant now = now();
    return take(
        Change.TARIFF, unit, source, asked, a -> a.apply(whole, source, restart, waits, now));
  }

  /** Applies the operator's tariff for a band, without restart. False also if it has none. */
  public boolean applyBand(int band, Source source) {
    return tables.get().tariff(band).map(tariff -> apply(tariff, source)).orElse(false);
  }

  /** Nothing more is charged, until another tariff comes. What has been charged stays. */
  public boolean free(Source source) {
    return apply(Tariff.FREE, source, Control.RESTART);
  }

  /** Adds an amount once, and leaves the tariff alone. False as for {@link #apply}. */
  public boolean addOn(Unit unit, BigDecimal amount, Source source, Control... controls) {
    List<Control> asked = List.of(controls);
    Unit whole = unit.completedBy(tables.get());
    return amount.signum() >= 0
        && target(asked).tariff().stream()
            .allMatch(t -> Sum.isSameOrOpen(t.unit().currency(), whole.currency()))
        && take(Change.ADD_ON, whole, source, asked, a -> a.addOn(whole, amount, source));
  }

  /** Ends the wait of {@link Control#AWAIT_START}, or a stop. No time before the answer counts. */
  public void start() {
    Instant now = now();
    enter(at(now).map(account -> account.start(now)), null);
  }

  /** No more time is charged, until {@link #start} or another tariff. */
  public void stop(boolean attemptChargeApplies) {
    Instant now = now();
    Account.Hold why = attemptChargeApplies ? Account.Hold.STOPPED : Account.Hold.WAIVED;
    enter(at(now).map(account -> account.stop(why, now)), null);
  }

  /** The tariff to advise the caller of, with its unit completed. Empty if there is none yet. */
  public Optional<Tariff> tariff() {
    return state.shown().at(now()).tariff();
  }

  /** Whether time is being charged. */
  public boolean isRunning() {
    return state.shown().run().isPresent();
  }

  /** What to advise the caller of: the charge if the call ended now. Empty if none is known. */
  public Optional<Charge> advised() {
    return state.shown().charge(now());
  }

  /** The same for the record, without what was for advice only. */
  public Optional<Charge> charge() {
    return state.billed().charge(now());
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

  /** An outgoing leg has failed before the answer. The next does not inherit what it said. */
  public void attemptFailed() {
    State next =
        state.map(
            a -> a.answered() || a.source().equals(Optional.of(Source.SCP)) ? a : Account.EMPTY);
    enter(
        next.shown().equals(next.billed()) ? new State(next.billed(), Optional.empty()) : next,
        Change.TARIFF);
  }

  /** The call ends now, and its record's duration with it. The meter can still be read. */
  public void close() {
    end = now();
    switchOver.stop();
    listeners.clear();
  }

  /** Empty if it has been told nothing but of the answer. */
  public Optional<State> saved() {
    Account shown = state.shown();
    boolean used = shown.source().isPresent() || shown.hold() != Account.Hold.NONE;
    return used ? Optional.of(state) : Optional.empty();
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

  private Account target(List<Control> asked) {
    return (asked.contains(Control.ADVICE_ONLY) ? state.shown() : state.billed()).at(now());
  }

  private boolean take(
      Change what, Unit unit, Source source, List<Control> asked, UnaryOperator<Account> change) {
    Instant now = now();
    if (end != null || !target(asked).admits(unit, source, now)) {
      return false;
    }
    State before = at(now);
    enter(
        asked.contains(Control.ADVICE_ONLY)
            ? new State(before.billed(), Optional.of(change.apply(before.shown())))
            : before.map(a -> a.admits(unit, source, now) ? change.apply(a) : a),
        what);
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
          .tariff()
          .flatMap(Tariff::next)
          .ifPresent(next -> switchOver.start(timeline.until(next.at()), this::switchedOver));
    }
  }

  private void switchedOver() {
    enter(at(now()), Change.TARIFF);
  }

  private void tell(Change what) {
    List.copyOf(listeners).forEach(listener -> listener.accept(what));
  }
}
