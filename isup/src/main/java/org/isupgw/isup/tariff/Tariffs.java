package org.isupgw.isup.tariff;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Optional;

/** The operator's two charging tables. They are not to be kept, since a reload replaces them. */
public interface Tariffs {
  Tariffs NONE = new Tariffs() {};

  /** Whether there is a table from band to price. Without one, no band is unknown. */
  default boolean hasPrices() {
    return false;
  }

  /** Empty if the band is not in the table. */
  default Optional<Tariff> tariff(int band) {
    return Optional.empty();
  }

  /** Takes a called number as routes and records have it. Empty if no row applies at that time. */
  default Optional<Integer> band(String number, Instant at) {
    return Optional.empty();
  }

  /**
   * When {@link #band} next gives something else for the number or, if that is over a week away,
   * when to ask again. Empty if it never does.
   */
  default Optional<Instant> nextChange(String number, Instant after) {
    return Optional.empty();
  }

  /** An ISO 4217 code, or empty. */
  default String currency() {
    return "";
  }

  default Optional<BigDecimal> pulsePrice() {
    return Optional.empty();
  }
}
