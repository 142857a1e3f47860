package org.isupgw.gateway.warm;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import java.util.Optional;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/** Drops what one thread logs, and what the threads that it starts do. All others are heard. */
final class Silence extends TurboFilter {
  @SuppressWarnings("ThreadLocalUsage") // A thread that has inherited it is heard after the end.
  private final ThreadLocal<Boolean> silent = new InheritableThreadLocal<>();

  private Silence() {}

  /** For the calling thread. */
  static Silence begin() {
    Silence silence = new Silence();
    silence.silent.set(true);
    log().ifPresent(log -> log.addTurboFilter(silence));
    return silence;
  }

  void end() {
    log().ifPresent(log -> log.getTurboFilterList().remove(this));
    silent.remove();
  }

  @Override
  public FilterReply decide(
      Marker marker, Logger logger, Level level, String format, Object[] values, Throwable cause) {
    return silent.get() == null ? FilterReply.NEUTRAL : FilterReply.DENY;
  }

  private static Optional<LoggerContext> log() {
    return LoggerFactory.getILoggerFactory() instanceof LoggerContext log
        ? Optional.of(log)
        : Optional.empty();
  }
}
