package org.isupgw.ssp;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.isupgw.call.Resource;
import org.isupgw.call.SavedControl;
import org.isupgw.call.Steering;
import org.isupgw.media.Signal;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/** Runs to the limit of a prepaid call, and plays the warning tone on the way. */
final class PeriodTimer {
  /** The three notes of the special information tone, once. */
  private static final Duration TONE = Duration.ofSeconds(1);

  private final transient Steering steering;
  private final transient Timeline timeline;
  private final transient Timer expiry;
  private final transient Timer warning;
  private transient @Nullable Resource sounding;
  @Saved private SavedControl.@Nullable Limit limit;

  PeriodTimer(Steering steering) {
    this.steering = steering;
    timeline = steering.call().timeline();
    expiry = new Timer(steering.call().scheduler());
    warning = new Timer(steering.call().scheduler());
  }

  void start(SavedControl.Limit next, Runnable expired) {
    stop();
    limit = next;
    next.warnAt().ifPresent(at -> warning.start(timeline.until(at), () -> warn(next.until())));
    expiry.start(
        timeline.until(next.until()),
        () -> {
          steering.call().changing();
          stop();
          expired.run();
        });
  }

  void stop() {
    limit = null;
    expiry.stop();
    warning.stop();
    Resource tone = sounding;
    sounding = null;
    if (tone != null) {
      tone.close();
    }
  }

  Optional<SavedControl.Limit> saved() {
    return Optional.ofNullable(limit);
  }

  /** The warning stays in the limit while it sounds, so that a next process would end the tone. */
  private void warn(Instant until) {
    Resource tone = steering.playOverSpeech(Signal.Tone.SPECIAL_INFORMATION).orElse(null);
    sounding = tone;
    warning.start(
        TONE,
        () -> {
          steering.call().changing();
          limit = new SavedControl.Limit(until, Optional.empty());
          sounding = null;
          if (tone != null) {
            tone.close();
          }
        });
  }
}
