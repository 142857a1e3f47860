package org.isupgw.call.tariff;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.isupgw.inap.ops.ChargingAse;
import org.isupgw.inap.ops.ChargingMessage;
import org.isupgw.inap.ops.ChargingMessage.Format;
import org.isupgw.inap.ops.ChargingMessage.Sequenced;
import org.isupgw.inap.ops.ChargingMessage.Tariffs;
import org.isupgw.isup.tariff.Charge;
import org.isupgw.isup.tariff.Rates;
import org.isupgw.isup.tariff.SubTariff;
import org.isupgw.isup.tariff.Tariff;
import org.jspecify.annotations.Nullable;

/** Puts a tariff of the operator's table into the terms of ES 201 296, where they can hold it. */
final class TariffCoding {
  /** A currency factor has six digits. The caller is never told more than the table says. */
  private static final MathContext FACTOR = new MathContext(6, RoundingMode.DOWN);

  private TariffCoding() {}

  /** A next tariff that cannot be expressed makes the whole fail. */
  static Optional<Tariffs> of(Tariff tariff) {
    Format format = tariff.unit().pulses() ? Format.PULSES : Format.CURRENCY;
    Optional<Sequenced> current = sequenced(tariff.rates(), format);
    Optional<ChargingMessage.Switch> next =
        tariff
            .next()
            .flatMap(
                later ->
                    sequenced(later.rates(), format)
                        .map(
                            t ->
                                new ChargingMessage.Switch(
                                    t, LocalTime.ofInstant(later.at(), ZoneOffset.UTC))));
    return current
        .filter(any -> next.isPresent() == tariff.next().isPresent())
        .map(now -> new Tariffs(format, now, next.orElse(null)));
  }

  private static Optional<Sequenced> sequenced(Rates rates, Format format) {
    List<SubTariff> parts = rates.sequence();
    boolean cyclic = rates.cyclic();
    if (format == Format.CURRENCY && isOneLongStep(parts)) {
      // A currency is due only by the second, so a longer step is a one-time charge that repeats.
      SubTariff only = parts.get(parts.size() - 1);
      parts = List.of(SubTariff.oneTime(perStep(only), only.step()));
      cyclic = true;
    }
    List<ChargingMessage.SubTariff> coded = parts.stream().map(TariffCoding::part).toList();
    Sequenced tariff =
        new Sequenced(coded, cyclic, unlessZero(rates.attempt()), unlessZero(rates.setUp()));
    return Optional.of(tariff).filter(whole -> ChargingAse.canCode(format, whole));
  }

  /** Whether the same price is due for ever, at steps of more than the time unit. */
  private static boolean isOneLongStep(List<SubTariff> parts) {
    if (parts.isEmpty()) {
      return false;
    }
    SubTariff last = parts.get(parts.size() - 1);
    return last.isUnlimited()
        && last.step().compareTo(ChargingAse.TIME_UNIT) > 0
        && parts.stream()
            .limit(parts.size() - 1L)
            .allMatch(
                p ->
                    p.duration().equals(last.step())
                        && isOneStep(p)
                        && perStep(p).compareTo(perStep(last)) == 0);
  }

  private static ChargingMessage.SubTariff part(SubTariff part) {
    Duration interval = isOneStep(part) ? Duration.ZERO : part.step();
    return new ChargingMessage.SubTariff(perStep(part), interval, part.duration());
  }

  private static boolean isOneStep(SubTariff part) {
    return part.isOneTime() || part.step().equals(part.duration());
  }

  private static BigDecimal perStep(SubTariff part) {
    if (part.isOneTime()) {
      return part.price();
    }
    return part.price()
        .multiply(BigDecimal.valueOf(part.step().toMillis()))
        .divide(BigDecimal.valueOf(part.per().toMillis()), FACTOR)
        .setScale(Charge.DECIMALS, RoundingMode.DOWN);
  }

  private static @Nullable BigDecimal unlessZero(BigDecimal amount) {
    return amount.signum() == 0 ? null : amount;
  }
}
