package org.isupgw.inap.ops;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.ops.ChargingMessage.AddOn;
import org.isupgw.inap.ops.ChargingMessage.Format;
import org.isupgw.inap.ops.ChargingMessage.Reference;
import org.isupgw.inap.ops.ChargingMessage.Sequenced;
import org.isupgw.inap.ops.ChargingMessage.SubTariff;
import org.isupgw.inap.ops.ChargingMessage.Switch;
import org.isupgw.inap.ops.ChargingMessage.Tariffs;
import org.isupgw.isup.Octets;

/** The parts of the messages of ES 201 296, under the names of its module Tariffing-Data-Types. */
final class TariffTypes {
  /** By their numbers, from "no indication" on. */
  private static final List<String> CURRENCIES =
      List.of(
          "", "AUD", "ATS", "BEF", "GBP", "CZK", "DKK", "NLG", "EUR", "FIM", "FRF", "DEM", "GRD",
          "HUF", "IEP", "ITL", "JPY", "LUF", "NOK", "PLN", "PTE", "RUB", "SKK", "ESP", "SEK", "CHF",
          "TRY", "USD");

  private static final int MOST_FACTOR = 999_999;
  private static final int MOST_PULSES = 255;
  private static final int MOST_SUB_TARIFFS = 4;
  private static final int LONGEST_DURATION = 36_000;
  private static final int LEAST_SCALE = -7;
  private static final int MOST_SCALE = 3;
  private static final int LAST_INTERVAL = 35_997;
  private static final int INTERVAL_STEP_MS = 50;

  /** Code 1 is 200 ms. */
  private static final int INTERVAL_BASE_MS = 150;

  private static final int QUARTERS_A_DAY = 96;
  private static final int SECONDS_A_QUARTER = 900;

  static final Type<Oid> NETWORK = leaf(Tlv::oid, Tlv::of, Oid::toString);
  static final Type<Reference> REFERENCE = reference();
  static final Type<String> CURRENCY =
      leaf(
          element -> currency(element.integer()),
          (tag, code) -> Tlv.of(tag, Math.max(CURRENCIES.indexOf(code), 0)),
          code -> code.isEmpty() ? "no indication" : code);

  private static final Type<BigDecimal> MONEY = money();
  private static final Type<BigDecimal> PULSES =
      leaf(
          element -> BigDecimal.valueOf(element.octets(1, 1).get(0)),
          (tag, pulses) -> Tlv.of(tag, Octets.of(pulses.intValueExact())),
          BigDecimal::toPlainString);
  private static final Type<Duration> DURATION = Types.seconds(0, LONGEST_DURATION);
  private static final Type<Duration> INTERVAL =
      leaf(
          TariffTypes::readInterval,
          TariffTypes::writeInterval,
          time -> time.isZero() ? "no periodic metering" : time.toMillis() + " ms");
  private static final Type<LocalTime> SWITCH_OVER =
      leaf(TariffTypes::readTime, TariffTypes::writeTime, LocalTime::toString);

  static final Type<AddOn> ADD_ON =
      new Choice<AddOn>()
          .when(0, "addOnChargeCurrency", addOn(Format.CURRENCY, MONEY), TariffTypes::isMoney)
          .when(1, "addOnChargePulse", addOn(Format.PULSES, PULSES), any -> true);

  static final Type<Tariffs> TARIFFS =
      new Choice<Tariffs>()
          .when(
              0,
              "tariffCurrency",
              tariffs(Format.CURRENCY, "Currency", moneySubTariff(), MONEY),
              tariffs -> tariffs.format() == Format.CURRENCY)
          .when(
              1,
              "tariffPulse",
              tariffs(Format.PULSES, "Pulse", pulseSubTariff(), PULSES),
              any -> true);

  private TariffTypes() {}

  /** A BIT STRING of up to eight named bits. One that was left off at the end is 0. */
  static Type<List<Boolean>> bits(String... names) {
    return leaf(
        element -> readBits(element, names.length),
        TariffTypes::writeBits,
        bits -> {
          List<String> shown = new ArrayList<>();
          for (int i = 0; i < names.length; i++) {
            shown.add(names[i] + "=" + (bits.get(i) ? 1 : 0));
          }
          return String.join(" ", shown);
        });
  }

  static Type<Boolean> bit(String name) {
    return bits(name).as(bits -> bits.get(0), List::of);
  }

  static boolean fits(Format format, Sequenced tariff) {
    return tariff.sequence().size() <= MOST_SUB_TARIFFS
        && tariff.sequence().stream().allMatch(part -> fits(format, part))
        && fits(format, requireNonNullElse(tariff.attempt(), BigDecimal.ZERO))
        && fits(format, requireNonNullElse(tariff.setUp(), BigDecimal.ZERO));
  }

  private static boolean fits(Format format, SubTariff part) {
    long steps = (part.interval().toMillis() - INTERVAL_BASE_MS) / INTERVAL_STEP_MS;
    boolean interval =
        format == Format.CURRENCY
            ? part.interval().equals(ChargingAse.TIME_UNIT)
            : steps >= 1
                && steps <= LAST_INTERVAL
                && part.interval().toMillis() % INTERVAL_STEP_MS == 0;
    return (interval || part.interval().isZero())
        && part.duration().toMillisPart() == 0
        && part.duration().toSeconds() <= LONGEST_DURATION
        && fits(format, part.amount());
  }

  private static boolean fits(Format format, BigDecimal amount) {
    BigDecimal scaled = scaled(amount);
    return format == Format.CURRENCY
        ? -scaled.scale() >= LEAST_SCALE
            && scaled.unscaledValue().compareTo(BigInteger.valueOf(MOST_FACTOR)) <= 0
        : scaled.scale() <= 0 && amount.compareTo(BigDecimal.valueOf(MOST_PULSES)) <= 0;
  }

  private static BigDecimal scaled(BigDecimal amount) {
    BigDecimal shortest = amount.stripTrailingZeros();
    return shortest.setScale(Math.max(shortest.scale(), -MOST_SCALE));
  }

  private static Type<BigDecimal> money() {
    Sequence<BigDecimal> fields = new Sequence<>();
    var factor =
        fields.defaulted(
            0,
            "currencyFactor",
            Types.integer(0, MOST_FACTOR),
            0,
            amount -> scaled(amount).unscaledValue().intValueExact());
    var scale =
        fields.defaulted(
            1,
            "currencyScale",
            Types.integer(LEAST_SCALE, MOST_SCALE),
            0,
            amount -> -scaled(amount).scale());
    return fields.of(in -> BigDecimal.valueOf(factor.in(in), -scale.in(in)));
  }

  private static Type<Reference> reference() {
    // Some senders leave out the zero octet before a number of 2^31 or more.
    Type<Long> number =
        leaf(
            element -> {
              BigInteger value = new BigInteger(1, element.octets(1, 5).toByteArray());
              if (value.bitLength() > Integer.SIZE) {
                throw new BerException("the number is above 4294967295");
              }
              return value.longValue();
            },
            (tag, id) -> Tlv.of(tag, id.longValue()),
            String::valueOf);
    Sequence<Reference> fields = new Sequence<>();
    var network = fields.required(0, "networkIdentification", NETWORK, Reference::network);
    var id = fields.required(1, "referenceID", number, Reference::id);
    return fields.of(in -> new Reference(network.in(in), id.in(in)));
  }

  private static Type<SubTariff> moneySubTariff() {
    Sequence<SubTariff> fields = new Sequence<>();
    var amount = fields.required(0, "currencyFactorScale", MONEY, SubTariff::amount);
    var duration = fields.required(1, "tariffDuration", DURATION, SubTariff::duration);
    var once =
        fields.required(
            2, "subTariffControl", bit("oneTimeCharge"), part -> part.interval().isZero());
    return fields.of(
        in ->
            new SubTariff(
                amount.in(in),
                once.in(in) ? Duration.ZERO : ChargingAse.TIME_UNIT,
                duration.in(in)));
  }

  private static Type<SubTariff> pulseSubTariff() {
    Sequence<SubTariff> fields = new Sequence<>();
    var pulses = fields.required(0, "pulseUnits", PULSES, SubTariff::amount);
    var interval = fields.required(1, "chargeUnitTimeInterval", INTERVAL, SubTariff::interval);
    var duration = fields.required(2, "tariffDuration", DURATION, SubTariff::duration);
    return fields.of(in -> new SubTariff(pulses.in(in), interval.in(in), duration.in(in)));
  }

  /** TariffCurrency or TariffPulse, whose fields' names differ only by that word. */
  private static Type<Tariffs> tariffs(
      Format format, String word, Type<SubTariff> part, Type<BigDecimal> amount) {
    Type<Sequenced> tariff = tariff(word, part, amount);
    Sequence<Switch> later = new Sequence<>();
    var next = later.required(0, "nextTariff" + word, tariff, Switch::tariff);
    var at = later.required(1, "tariffSwitchoverTime", SWITCH_OVER, Switch::at);
    Type<Switch> switchOver = later.of(in -> new Switch(next.in(in), at.in(in)));

    Sequence<Tariffs> fields = new Sequence<>();
    var current = fields.optional(0, "currentTariff" + word, tariff, Tariffs::current);
    var change = fields.optional(1, "tariffSwitch" + word, switchOver, Tariffs::next);
    return fields.of(in -> new Tariffs(format, current.in(in), change.in(in)));
  }

  private static Type<Sequenced> tariff(
      String word, Type<SubTariff> part, Type<BigDecimal> amount) {
    Sequence<Sequenced> fields = new Sequence<>();
    var sequence =
        fields.optional(
            0,
            "communicationChargeSequence" + word,
            Types.listOf("communicationCharge" + word, Tag.SEQUENCE, part, 1, MOST_SUB_TARIFFS),
            tariff -> tariff.sequence().isEmpty() ? null : tariff.sequence());
    var once =
        fields.required(
            1, "tariffControlIndicators", bit("non-cyclicTariff"), tariff -> !tariff.cyclic());
    var attempt = fields.optional(2, "callAttemptCharge" + word, amount, Sequenced::attempt);
    var setUp = fields.optional(3, "callSetupCharge" + word, amount, Sequenced::setUp);
    return fields.of(
        in ->
            new Sequenced(
                requireNonNullElse(sequence.in(in), List.of()),
                !once.in(in),
                attempt.in(in),
                setUp.in(in)));
  }

  private static Type<AddOn> addOn(Format format, Type<BigDecimal> amount) {
    return amount.as(value -> new AddOn(format, value), AddOn::amount);
  }

  private static boolean isMoney(AddOn charge) {
    return charge.format() == Format.CURRENCY;
  }

  private static String currency(int number) {
    return number >= 0 && number < CURRENCIES.size() ? CURRENCIES.get(number) : "";
  }

  private static List<Boolean> readBits(Tlv element, int count) throws BerException {
    Octets octets = element.octets(1, 255);
    int length = Byte.SIZE * (octets.length() - 1) - octets.get(0);
    if (octets.get(0) >= Byte.SIZE || length < 0) {
      throw new BerException("the octets are no bit string");
    }
    List<Boolean> bits = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      bits.add(i < length && (octets.get(1) & 0x80 >> i) != 0);
    }
    return bits;
  }

  private static Tlv writeBits(Tag tag, List<Boolean> bits) {
    int octet = 0;
    for (int i = 0; i < bits.size(); i++) {
      octet |= bits.get(i) ? 0x80 >> i : 0;
    }
    return Tlv.of(tag, Octets.of(Byte.SIZE - bits.size(), octet));
  }

  /** The low octet comes first. */
  private static Duration readInterval(Tlv element) throws BerException {
    Octets octets = element.octets(2, 2);
    int code = octets.get(0) | octets.get(1) << Byte.SIZE;
    if (code > LAST_INTERVAL) {
      throw new BerException(code + " is a spare value");
    }
    return Duration.ofMillis(code == 0 ? 0 : INTERVAL_BASE_MS + (long) code * INTERVAL_STEP_MS);
  }

  private static Tlv writeInterval(Tag tag, Duration interval) {
    int code =
        interval.isZero() ? 0 : (int) (interval.toMillis() - INTERVAL_BASE_MS) / INTERVAL_STEP_MS;
    return Tlv.of(tag, Octets.of(code & 0xFF, code >> Byte.SIZE));
  }

  private static LocalTime readTime(Tlv element) throws BerException {
    int quarters = element.octets(1, 1).get(0);
    if (quarters == 0 || quarters > QUARTERS_A_DAY) {
      throw new BerException(quarters + " is a spare value");
    }
    return LocalTime.MIDNIGHT.plusSeconds((long) quarters * SECONDS_A_QUARTER);
  }

  private static Tlv writeTime(Tag tag, LocalTime time) {
    int quarters = time.toSecondOfDay() / SECONDS_A_QUARTER;
    return Tlv.of(tag, Octets.of(quarters == 0 ? QUARTERS_A_DAY : quarters));
  }

  private static <T> Type<T> leaf(
      Type.Reader<Tlv, T> reader, BiFunction<Tag, T, Tlv> writer, Function<T, String> words) {
    return new Types.Simple<>(
        reader, writer, (name, value) -> Shown.code(name, words.apply(value)));
  }
}
