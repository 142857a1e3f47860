package org.isupgw.db;

import java.util.Optional;
import java.util.ServiceLoader;

/**
 * Brings the charge of an interrupted record up to its duration. That becomes known only when a
 * journal is read, by a start, a standby or an export. The tariffs are in a module above this one,
 * so it is found by {@link ServiceLoader}.
 */
public interface Metering {
  /** The record with the charge that its {@link CallRecord#meter} gives at its release time. */
  CallRecord charged(CallRecord record);

  /** Loaded with the first record that needs it. */
  final class Installed {
    private static final Optional<Metering> ONE =
        ServiceLoader.load(Metering.class, Metering.class.getClassLoader()).findFirst();

    private Installed() {}

    static CallRecord charged(CallRecord record) {
      return ONE.map(metering -> metering.charged(record)).orElse(record);
    }
  }
}
