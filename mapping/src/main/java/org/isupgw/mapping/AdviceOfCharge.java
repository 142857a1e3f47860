package org.isupgw.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isupgw.isup.tariff.Charge;
import org.isupgw.isup.tariff.Rates;
import org.isupgw.isup.tariff.SubTariff;
import org.isupgw.isup.tariff.Tariff;
import org.isupgw.isup.tariff.Unit;
import org.isupgw.mapping.sip.Multipart;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;

/**
 * The XML of advice of charge, in the manner of 3GPP TS 24.647. Its only values are numbers and
 * currency codes, so nothing needs escaping.
 */
public final class AdviceOfCharge {
  private static final SipHeaders HEADERS =
      SipHeaders.of("Content-Type", "application/vnd.etsi.aoc+xml")
          .with("Content-Disposition", "render;handling=optional");
  private static final List<String> MULTIPART = List.of("multipart/mixed", "multipart/*", "*/*");
  private static final String FREE = "<free-charge/>";
  private static final String UNKNOWN = "<not-available/>";

  /** What stands for the currency of meter pulses. */
  private static final String PULSES = "UNIT";

  private record Scale(String name, long millis) {}

  private static final Scale FINEST = new Scale("one-hundredth-second", 10);
  private static final List<Scale> SCALES =
      List.of(
          new Scale("one-minute", 60_000),
          new Scale("one-second", 1000),
          new Scale("one-tenth-second", 100));

  private AdviceOfCharge() {}

  /** Whether the sender of an INVITE with these headers can take advice beside a description. */
  public static boolean acceptsMultipart(SipHeaders invite) {
    return invite.first("Accept").isEmpty()
        || invite.items("Accept").stream()
            .map(item -> Multipart.mediaType(item))
            .anyMatch(MULTIPART::contains);
  }

  /** A body of the elements that the other methods give, in the order S, D, E. */
  public static SipContent body(String elements) {
    String xml =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n"
            + "<aoc xmlns=\"http://uri.etsi.org/ngn/params/xml/simservs/aoc\">"
            + elements
            + "</aoc>\r\n";
    return new SipContent(HEADERS, xml.getBytes(UTF_8));
  }

  /**
   * AOC-S. The schema has no sequence of rates, so it gives the one that applies.
   *
   * @param present empty if the sequence has run out
   * @param withFees whether the charges for the attempt and the set-up are to be named
   */
  public static String rate(Tariff tariff, Optional<SubTariff> present, boolean withFees) {
    Unit unit = tariff.unit();
    Rates rates = tariff.rates();
    String basic =
        present
            .filter(part -> part.price().signum() > 0)
            .map(part -> basic(part, unit))
            .orElse(FREE);
    String fees =
        fee("communication-attempt", rates.attempt(), unit)
            + fee("communication-setup", rates.setUp(), unit);
    return element(
        "aoc-s", element("charged-items", element("basic", basic) + (withFees ? fees : "")));
  }

  /** The AOC-S that takes back an earlier one. */
  public static String unknownRate() {
    return element("aoc-s", element("charged-items", element("basic", UNKNOWN)));
  }

  /** AOC-D, during the call or as its last word. */
  public static String soFar(Optional<Charge> charge, boolean isTotal) {
    return element(
        "aoc-d", element("charging-info", isTotal ? "total" : "subtotal") + recorded(charge));
  }

  /** AOC-E. */
  public static String atEnd(Optional<Charge> charge) {
    return element("aoc-e", recorded(charge));
  }

  private static String recorded(Optional<Charge> charge) {
    return element("recorded-charges", charge.map(AdviceOfCharge::units).orElse(UNKNOWN));
  }

  private static String units(Charge charge) {
    if (charge.isFree()) {
      return FREE;
    }
    return element(
        "recorded-currency-units",
        charge
            .amount()
            .map(amount -> money(charge.currency(), amount))
            .orElseGet(() -> money(PULSES, BigDecimal.valueOf(charge.pulses().orElseThrow()))));
  }

  private static String basic(SubTariff part, Unit unit) {
    if (part.isOneTime()) {
      return element("flat-rate", price(part.price(), unit));
    }
    String steps =
        part.step().equals(part.per())
            ? element("charging-type", "step-function")
            : element("charging-type", "continuous") + time("granularity", part.step());
    return element(
        "price-time", price(part.price(), unit) + time("length-time-unit", part.per()) + steps);
  }

  private static String fee(String name, BigDecimal amount, Unit unit) {
    return amount.signum() == 0 ? "" : element(name, element("flat-rate", price(amount, unit)));
  }

  private static String price(BigDecimal count, Unit unit) {
    return unit.pulses() && unit.pulsePrice().isEmpty()
        ? money(PULSES, count)
        : money(
            unit.currency(),
            unit.pulsePrice().map(count::multiply).orElse(count).stripTrailingZeros());
  }

  private static String money(String currency, BigDecimal amount) {
    return (currency.isEmpty() ? "" : element("currency-id", currency))
        + element("currency-amount", amount.toPlainString());
  }

  private static String time(String name, Duration time) {
    long millis = time.toMillis();
    Scale scale = SCALES.stream().filter(s -> millis % s.millis() == 0).findFirst().orElse(FINEST);
    long units = Math.max(1, (millis + scale.millis() / 2) / scale.millis());
    return element(
        name, element("time-unit", Long.toString(units)) + element("scale", scale.name()));
  }

  private static String element(String name, String content) {
    return "<" + name + ">" + content + "</" + name + ">";
  }
}
