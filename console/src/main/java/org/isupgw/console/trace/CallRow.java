package org.isupgw.console.trace;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import org.isupgw.call.trace.LiveCall;
import org.isupgw.call.trace.Tracer;
import org.isupgw.isup.tariff.Charge;
import org.jspecify.annotations.Nullable;

/**
 * A call in progress.
 *
 * @param calling null also if it is withheld from the caller of the API
 * @param state setup, ringing or answered
 * @param charge so far, as in a record
 */
public record CallRow(
    String id,
    @Nullable String direction,
    @Nullable String from,
    @Nullable String to,
    @Nullable String calling,
    boolean callingRestricted,
    @Nullable String called,
    String state,
    String setupTime,
    @Nullable String answerTime,
    @Nullable String trunkGroup,
    @Nullable Integer cic,
    @Nullable String peer,
    @Nullable String charge,
    @Nullable String currency,
    @Nullable Long pulses) {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  static CallRow of(Tracer.Row row, boolean seesWithheld) {
    LiveCall call = row.call();
    Instant answered = call.answerTime();
    return new CallRow(
        row.id(),
        call.direction(),
        call.from(),
        call.to(),
        calling(call, seesWithheld),
        call.withheld(),
        call.called(),
        answered != null ? "answered" : call.alerted() ? "ringing" : "setup",
        time(row.began()),
        answered == null ? null : time(answered),
        side(call, "isup"),
        row.cic() == null ? null : row.cic().value(),
        side(call, "sip"),
        call.charge().flatMap(Charge::amount).map(BigDecimal::toPlainString).orElse(null),
        call.charge().map(Charge::currency).filter(code -> !code.isEmpty()).orElse(null),
        call.charge().flatMap(Charge::pulses).orElse(null));
  }

  static @Nullable String calling(LiveCall call, boolean seesWithheld) {
    return call.withheld() && !seesWithheld ? null : call.calling();
  }

  static String time(Instant instant) {
    return TIME.format(instant);
  }

  /** As in a record, the incoming side counts if both are of one kind. */
  private static @Nullable String side(LiveCall call, String kind) {
    String direction = String.valueOf(call.direction());
    return direction.startsWith(kind) ? call.from() : direction.endsWith(kind) ? call.to() : null;
  }
}
