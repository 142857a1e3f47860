package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isupgw.config.ChargingConfig;
import org.isupgw.isup.PartyNumber;

/** What the charging tables say of a trial's number, in words. */
record TrialBand(int band, Optional<String> price, List<String> lines) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("EEE uuuu-MM-dd HH:mm", Locale.ENGLISH);

  /**
   * The destination of a call zones the number that it receives, and the origin the one it sends.
   */
  static Optional<TrialBand> of(Router router, String from, PartyNumber dialled, Step first) {
    PartyNumber zoned =
        router.isPeer(from) ? first.iam().get(CALLED_NUMBER).orElse(dialled) : dialled;
    String number = router.numbers().text(zoned);
    return router.config().charging().band(number, router.now()).map(b -> of(router, number, b));
  }

  private static TrialBand of(Router router, String number, int band) {
    ChargingConfig tables = router.config().charging();
    Instant now = router.now();
    List<String> lines = new ArrayList<>();
    lines.add(
        "Charge band %d, by %s: %s"
            .formatted(
                band,
                tables.rowOf(number, now).orElseThrow(),
                tables.price(band).orElse("it has no price here")));
    tables
        .nextChange(number, now)
        .filter(then -> !tables.band(number, then).equals(Optional.of(band)))
        .ifPresent(
            then ->
                lines.add(
                    "  from %s: %s"
                        .formatted(
                            TIME.format(then.atZone(router.config().node().timeZone())),
                            tables.band(number, then).map(b -> "band " + b).orElse("no band"))));
    return new TrialBand(band, tables.price(band), lines);
  }
}
