package org.isupgw.call.overload;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.isupgw.runtime.Backlog;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.RateLimiter;
import org.isupgw.runtime.Scheduler;
import org.jitsi.utils.stats.RateTracker;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which new calls are shed, counts them, and sets the level for automatic congestion
 * control (Q.767 D.2.12). It belongs to the call loop.
 */
public final class Overload {
  private static final Logger LOG = LoggerFactory.getLogger(Overload.class);
  private static final Duration REVIEW = Duration.ofSeconds(1);
  private static final int CALM_REVIEWS = 2;

  /** A record with its trace costs a good part of a call, so only so many shed calls get one. */
  private static final int RECORDS_AT_ONCE = 200;

  private static final Duration RECORD_EVERY = Duration.ofMillis(50);

  /** Where a call comes from. */
  public enum Side {
    ISUP,
    SIP
  }

  /**
   * The decision to shed a call.
   *
   * @param recorded whether it is to leave a record and a trace
   */
  public record Shed(Shortage shortage, boolean recorded) {}

  private final Scheduler clock;
  private final BooleanSupplier recordsWait;
  private final AtomicLong shedIsup;
  private final AtomicLong shedSip;
  private final AtomicLong unrecorded;
  private final AtomicLong spared;
  private final RateLimiter records = RateLimiter.burstOf(RECORDS_AT_ONCE, RECORD_EVERY);
  private final MediaGate media;
  private Lag lag = new Lag(Backlog.NONE);
  private BooleanSupplier memoryIsShort = () -> false;
  private IntConsumer levelChanged = level -> {};
  private @Nullable Episode episode;

  /** From the first shed call until none has been for a while. */
  private final class Episode {
    Shortage shortage = Shortage.CPU;
    int level = 1;
    long shed;
    long unrecorded;
    int calmReviews;
    boolean heavy;
    final RateTracker offeredLately = new RateTracker(REVIEW);
    final RateTracker shedLately = new RateTracker(REVIEW);
    private final long began = clock.nanos();

    /** The time of the trackers, which take none below zero. */
    long millis() {
      return TimeUnit.NANOSECONDS.toMillis(clock.nanos() - began);
    }
  }

  /** {@code recordsWait} says whether the journal has fallen behind. */
  public Overload(Scheduler clock, Counters counters, BooleanSupplier recordsWait) {
    this.clock = clock;
    this.recordsWait = recordsWait;
    shedIsup = counters.named("overload.shed_isup");
    shedSip = counters.named("overload.shed_sip");
    unrecorded = counters.named("overload.unrecorded");
    spared = counters.named("overload.spared");
    media = new MediaGate(spared, clock, counters);
  }

  /** What sheds the calls that one media gateway has no time for. */
  public MediaGate media() {
    return media;
  }

  /** Names the queue that new calls come through. */
  public void watch(Backlog backlog) {
    lag = new Lag(backlog);
  }

  /** Names what says that calls have used up their share of the heap. */
  public void watchMemory(BooleanSupplier isShort) {
    memoryIsShort = isShort;
  }

  /** Names who is told each new level: 1, 2, or 0 for none. */
  public void onLevel(IntConsumer listener) {
    levelChanged = listener;
  }

  /** What calls are being shed for, if they are. */
  public Optional<Shortage> present() {
    return Optional.ofNullable(episode).map(now -> now.shortage);
  }

  /** What is too short for the new call in hand; null if nothing is. To be asked once a call. */
  public @Nullable Shortage shortage() {
    if (episode != null) {
      episode.offeredLately.update(1, episode.millis());
    }
    Shortage standing = standing();
    return standing == null && lag.refuses(clock.nanos()) ? Shortage.CPU : standing;
  }

  /** The same for one who only asks. */
  public Optional<Shortage> wouldShed() {
    Shortage standing = standing();
    return Optional.ofNullable(
        standing == null && lag.wouldRefuse(clock.nanos()) ? Shortage.CPU : standing);
  }

  private @Nullable Shortage standing() {
    if (recordsWait.getAsBoolean()) {
      return Shortage.RECORDS;
    }
    return memoryIsShort.getAsBoolean() ? Shortage.MEMORY : null;
  }

  /** Counts a call that goes on in spite of a shortage, by its priority. */
  public void spare() {
    spared.incrementAndGet();
  }

  /** Counts a call that is refused. */
  public Shed shed(Side side, Shortage shortage) {
    Episode now = episode != null ? episode : begin(shortage);
    now.shortage = shortage;
    now.shed++;
    now.shedLately.update(1, now.millis());
    (side == Side.ISUP ? shedIsup : shedSip).incrementAndGet();
    boolean recorded =
        shortage != Shortage.RECORDS && !lag.isFarBehind() && records.take(clock.nanos());
    if (!recorded) {
      now.unrecorded++;
      unrecorded.incrementAndGet();
    }
    return new Shed(shortage, recorded);
  }

  private Episode begin(Shortage shortage) {
    LOG.warn("New calls without priority are being refused, as {}", shortage.reason());
    Episode begun = new Episode();
    begun.offeredLately.update(1, begun.millis());
    episode = begun;
    levelChanged.accept(begun.level);
    clock.schedule(REVIEW, () -> review(begun));
    return begun;
  }

  private void review(Episode now) {
    long millis = now.millis();
    long shed = now.shedLately.getAccumulatedCount(millis);
    now.calmReviews = shed == 0 ? now.calmReviews + 1 : 0;
    if (now.calmReviews == CALM_REVIEWS) {
      LOG.warn(
          "The overload is over: {} calls were refused, and {} of them have no record",
          now.shed,
          now.unrecorded);
      episode = null;
      levelChanged.accept(0);
      return;
    }
    // The first second of even a slight overload sheds most calls, as the queue is worked off.
    boolean heavy = 2 * shed > now.offeredLately.getAccumulatedCount(millis);
    int level = heavy && now.heavy ? 2 : 1;
    now.heavy = heavy;
    if (level != now.level) {
      now.level = level;
      levelChanged.accept(level);
    }
    clock.schedule(REVIEW, () -> review(now));
  }
}
