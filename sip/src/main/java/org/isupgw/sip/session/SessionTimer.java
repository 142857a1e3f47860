package org.isupgw.sip.session;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * Finds out that a peer has lost a call (RFC 4028). With a peer that lacks the extension we refresh
 * by ourselves, so that its circuit cannot stay busy for ever either.
 */
final class SessionTimer {
  private static final String EXPIRES = "Session-Expires";
  private static final String MINIMUM = "Min-SE";
  private static final String NOT_REFRESHED = "did not refresh the session";
  private static final int FLOOR = 90;

  /** Whatever a peer negotiates, we look for it twice a day. */
  private static final int CEILING = 86_400;

  private static final int MOST_MARGIN = 32;

  private final transient Runnable refresh;
  private final transient Consumer<String> expire;
  @Saved private boolean enabled;
  @Saved private int seconds;
  @Saved private int minimum = FLOOR;
  @Saved private boolean weRefresh = true;
  @Saved private boolean running;
  @Saved private final Timer timer;

  /** Whether the latest 2xx named the interval, so that it binds the peer too. */
  @Saved private boolean agreed;

  @Saved private final RefreshTries tries;

  /** The deadline of an earlier process, until the timer is started anew. */
  private transient @Nullable Instant inherited;

  /**
   * An interval of zero switches it off.
   *
   * @param expire is told what the peer has failed to do
   */
  SessionTimer(
      Duration interval,
      Scheduler scheduler,
      Runnable changing,
      Runnable refresh,
      Consumer<String> expire) {
    tries = new RefreshTries(scheduler, changing);
    timer = new Timer(scheduler);
    this.refresh = refresh;
    this.expire = expire;
    seconds = (int) interval.toSeconds();
    enabled = seconds > 0;
  }

  /** The headers of a 422, if a request asks for refreshes more often than is allowed (9). */
  Optional<SipHeaders> tooShort(SipHeaders request) {
    boolean refuse =
        enabled && isSupportedBy(request) && number(request, EXPIRES).orElse(FLOOR) < FLOOR;
    return refuse ? Optional.of(SipHeaders.of(MINIMUM, Integer.toString(FLOOR))) : Optional.empty();
  }

  /** The headers for an INVITE or UPDATE of ours (7.1, 7.4). */
  SipHeaders request() {
    if (!enabled) {
      return SipHeaders.NONE;
    }
    String role = !running ? "" : weRefresh ? ";refresher=uac" : ";refresher=uas";
    SipHeaders headers = SipHeaders.of(EXPIRES, seconds + role);
    return minimum > FLOOR ? headers.with(MINIMUM, Integer.toString(minimum)) : headers;
  }

  /** Takes the Min-SE of a 422, and says whether that makes another try worth while (7.3). */
  boolean lengthen(SipHeaders response) {
    int asked = number(response, MINIMUM).orElse(0);
    if (!enabled || asked <= seconds) {
      return false;
    }
    minimum = seconds = asked;
    return true;
  }

  /** Starts anew at the 2xx to a request of ours (7.2). */
  void accepted(SipHeaders response) {
    seconds = Math.max(FLOOR, number(response, EXPIRES).orElse(seconds));
    weRefresh = !refresher(response).equalsIgnoreCase("uas");
    agreed = number(response, EXPIRES).isPresent();
    restart();
  }

  /** Takes the terms of the peer's request, and returns the headers of its 2xx (9). */
  SipHeaders agree(SipHeaders request) {
    if (!enabled) {
      return SipHeaders.NONE;
    }
    OptionalInt asked = number(request, EXPIRES);
    boolean supported = isSupportedBy(request);
    minimum = Math.max(minimum, number(request, MINIMUM).orElse(FLOOR));
    seconds = Math.max(minimum, asked.orElse(seconds));
    weRefresh = !(supported && refresher(request).equalsIgnoreCase("uac"));
    agreed = supported || asked.isPresent();
    if (!agreed) {
      return SipHeaders.NONE;
    }
    SipHeaders headers =
        SipHeaders.of(EXPIRES, seconds + ";refresher=" + (weRefresh ? "uas" : "uac"));
    return supported ? headers.with("Require", "timer") : headers;
  }

  /** Waits for half the interval to refresh, or for nearly all of it to give up (10). */
  void restart() {
    stop();
    running = enabled;
    inherited = null;
    if (enabled && isOurs()) {
      refreshIn(delay(), lifetime());
    } else if (enabled) {
      timer.start(delay(), this::peerIsLate);
    }
  }

  /**
   * A request of ours has not refreshed the session, whose expiry stays as it is (10). If a refresh
   * is due, it is tried again while there is time. Then a session with an agreed interval ends (3).
   *
   * @param retryAfter zero if the peer has named no time
   */
  void notRefreshed(Duration retryAfter) {
    if (running && !timer.isRunning()) {
      Duration half = half();
      // Only a call that an earlier release saved has a refresh due and no expiry.
      tries.begin(half);
      inherited = null;
      if (agreed && seconds <= CEILING && tries.isTooLate()) {
        timer.start(
            tries.untilExpiry(),
            () -> expire.accept(NOT_REFRESHED + ": it refused each try of ours"));
      } else {
        timer.start(tries.next(retryAfter, margin(), half), refresh);
      }
    }
  }

  /** Whether the refresh that is due has failed before. */
  boolean isRetrying() {
    return tries.hasFailed();
  }

  /** Whether it is on, and a further try would be in time. */
  boolean hasTimeLeft() {
    return running && !tries.isTooLate();
  }

  void stop() {
    timer.stop();
    tries.stop();
  }

  Optional<SavedSession.Refresh> saved(Timeline timeline) {
    if (!running) {
      return Optional.empty();
    }
    Optional<Instant> due = inherited != null ? Optional.of(inherited) : timeline.deadlineOf(timer);
    return Optional.of(
        new SavedSession.Refresh(seconds, minimum, weRefresh, agreed, due, tries.saved(timeline)));
  }

  /** The terms that were agreed hold, whatever is configured now. */
  void restore(Optional<SavedSession.Refresh> saved) {
    running = enabled = saved.isPresent();
    saved.ifPresent(
        terms -> {
          seconds = terms.seconds();
          minimum = terms.minimum();
          weRefresh = terms.ours();
          agreed = terms.agreed();
          inherited = terms.deadline().orElse(null);
          terms.overdue().ifPresent(tries::restore);
        });
  }

  /**
   * Runs on to the saved deadline. If the peer's refresh or that deadline fell into the gap, the
   * peer gets the time to repeat its request, and then we refresh in its place.
   */
  void resume(Restart restart, Timeline timeline) {
    tries.resume(timeline);
    if (inherited == null) {
      return;
    }
    Duration toExpiry = timeline.until(inherited.plus(lifetime()).minus(delay()));
    Duration left = timeline.until(inherited);
    Duration sinceDue = delay().minus(left).minusSeconds(seconds / 2);
    boolean missed =
        left.compareTo(Resumption.REPEATED) < 0
            || (!sinceDue.isNegative()
                && sinceDue.compareTo(restart.gap().plus(Resumption.REPEATED)) <= 0);
    if (isOurs() || tries.isDue()) {
      refreshIn(left, toExpiry);
    } else if (missed) {
      refreshIn(Resumption.REPEATED, toExpiry);
    } else if (restart.mayBeBehind()) {
      // A request that we have not heard of would have put the deadline off.
      refreshIn(left, toExpiry);
    } else {
      timer.start(left, this::peerIsLate);
    }
  }

  /** However late it is, a refresh has the time for a few tries. */
  private void refreshIn(Duration delay, Duration toExpiry) {
    timer.start(
        delay,
        () -> {
          Duration left = toExpiry.minus(delay);
          tries.begin(left.compareTo(margin()) > 0 ? left : margin());
          refresh.run();
        });
  }

  private void peerIsLate() {
    expire.accept(NOT_REFRESHED);
  }

  private boolean isOurs() {
    return weRefresh || seconds > CEILING;
  }

  private Duration delay() {
    return isOurs() ? half() : Duration.ofSeconds(seconds).minus(margin());
  }

  private Duration half() {
    return Duration.ofSeconds(lifetime().toSeconds() / 2);
  }

  private Duration lifetime() {
    return Duration.ofSeconds(Math.min(seconds, CEILING));
  }

  /** The side that does not refresh gives up this long before the expiry (10). */
  private Duration margin() {
    return Duration.ofSeconds(Math.min(MOST_MARGIN, seconds / 3));
  }

  private static boolean isSupportedBy(SipHeaders request) {
    return Capabilities.names(request, "timer");
  }

  private static OptionalInt number(SipHeaders headers, String name) {
    return HeaderValue.number(HeaderValue.parse(headers.first(name).orElse("")).value());
  }

  private static String refresher(SipHeaders headers) {
    return HeaderValue.parse(headers.first(EXPIRES).orElse("")).parameter("refresher").orElse("");
  }
}
