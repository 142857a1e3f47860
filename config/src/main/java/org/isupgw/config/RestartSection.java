package org.isupgw.config;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Reads {@code restart}. */
final class RestartSection {
  /** A tool that rewrites YAML turns an unquoted off into false. */
  private static final Set<String> OFF = Set.of("off", "false", "no");

  private static final Duration SHORTEST = Duration.ofSeconds(1);

  private RestartSection() {}

  static RestartConfig read(Section restart) {
    return new RestartConfig(
        restart
            .optional("keepCalls")
            .or(RestartConfig.DEFAULT.keepCalls(), RestartSection::timeOrOff));
  }

  private static Optional<Duration> timeOrOff(String text) throws BadValue {
    if (OFF.contains(text.toLowerCase(Locale.ROOT))) {
      return Optional.empty();
    }
    if (text.isEmpty() || !Character.isDigit(text.charAt(0))) {
      throw BadValue.isNot(text, "a time or off", "give a number and a unit, as in 5m, or off");
    }
    Duration time = Parsers.duration(text);
    if (time.compareTo(SHORTEST) < 0) {
      throw new BadValue(BadValue.quote(text) + " is too short", "use at least 1s, or off");
    }
    return Optional.of(time);
  }
}
