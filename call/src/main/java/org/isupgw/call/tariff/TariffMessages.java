package org.isupgw.call.tariff;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ops.ChargingMessage;
import org.isupgw.inap.ops.ChargingMessage.Aocrg;
import org.isupgw.inap.ops.ChargingMessage.Crgt;
import org.isupgw.inap.ops.ChargingMessage.Format;
import org.isupgw.inap.ops.ChargingMessage.Sequenced;
import org.isupgw.inap.ops.ChargingMessage.Start;
import org.isupgw.inap.ops.ChargingMessage.Stop;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Meter.Control;
import org.isupgw.isup.tariff.Rates;
import org.isupgw.isup.tariff.Source;
import org.isupgw.isup.tariff.SubTariff;
import org.isupgw.isup.tariff.Tariff;
import org.isupgw.isup.tariff.Unit;

/** What the messages of ES 201 296 do to a call's meter. */
public final class TariffMessages {
  /** No switch-over is announced further ahead, so a time beyond this has just passed. */
  private static final Duration FURTHEST_SWITCH_OVER = Duration.ofHours(23).plusMinutes(45);

  /** The arcs up to the network in {itu-t administration authority network node}. */
  private static final int OPERATOR_ARCS = 4;

  private static final List<Long> ADMINISTRATION = List.of(0L, 2L);
  private static final String UNUSABLE =
      "it is in another currency than the call, the SCP has set the tariff, or six operators have";

  private TariffMessages() {}

  /**
   * Gives a message to the meter. An SCP speaks for the whole call, and an exchange for its
   * operator.
   *
   * @return why it is refused; empty if it is taken
   */
  public static Optional<String> apply(ChargingMessage message, Meter meter, Source source) {
    String operator = source == Source.SCP ? "" : operator(message.origin().network());
    if (message instanceof Crgt crgt) {
      return apply(crgt, operator, meter, source);
    } else if (message instanceof Aocrg aocrg) {
      Unit unit = unit(aocrg.charge().format(), aocrg.currency());
      BigDecimal amount = aocrg.charge().amount();
      return unless(
          meter.addOn(operator, unit, amount, source, controls(aocrg.control())), UNUSABLE);
    } else if (message instanceof Start start) {
      meter.start(among(start.operators(), source));
      return unknown(start.operators(), meter, source);
    } else if (message instanceof Stop stop) {
      meter.stop(among(stop.operators(), source), stop.attemptCharged());
      return unknown(stop.operators(), meter, source);
    }
    return Optional.of("it is an acknowledgement");
  }

  /** The nodes of one network are one operator. */
  static String operator(Oid network) {
    List<Long> arcs = network.arcs();
    boolean namesNode = arcs.size() > OPERATOR_ARCS && arcs.subList(0, 2).equals(ADMINISTRATION);
    return (namesNode ? new Oid(arcs.subList(0, OPERATOR_ARCS)) : network).toString();
  }

  private static Optional<String> apply(Crgt crgt, String operator, Meter meter, Source source) {
    ChargingMessage.Tariffs given = crgt.tariffs();
    boolean hasOne =
        operator.isEmpty() ? meter.tariff().isPresent() : meter.operators().contains(operator);
    if (given.current() == null && (given.next() == null || !hasOne)) {
      return Optional.of("it has no current tariff");
    }
    Tariff tariff =
        new Tariff(
            unit(given.format(), crgt.currency()),
            Optional.ofNullable(given.current()).map(TariffMessages::rates),
            Optional.ofNullable(given.next())
                .map(
                    next ->
                        new Tariff.Switch(
                            switchOver(next.at(), meter.now()), rates(next.tariff()))));
    return unless(meter.apply(operator, tariff, source, controls(crgt.control())), UNUSABLE);
  }

  /** The time of day is in UTC. */
  private static Instant switchOver(LocalTime time, Instant now) {
    Instant today = now.atOffset(ZoneOffset.UTC).with(time).toInstant();
    Instant next = today.isAfter(now) ? today : today.plus(Duration.ofDays(1));
    return next.isAfter(now.plus(FURTHEST_SWITCH_OVER)) ? now : next;
  }

  private static Rates rates(Sequenced tariff) {
    return new Rates(
        requireNonNullElse(tariff.attempt(), BigDecimal.ZERO),
        requireNonNullElse(tariff.setUp(), BigDecimal.ZERO),
        tariff.sequence().stream()
            .map(part -> SubTariff.periodic(part.amount(), part.interval(), part.duration()))
            .toList(),
        tariff.cyclic());
  }

  private static Unit unit(Format format, String currency) {
    return format == Format.PULSES ? Unit.PULSES : Unit.money(currency);
  }

  private static Control[] controls(ChargingMessage.Control given) {
    List<Control> controls = new ArrayList<>();
    if (!given.subscriberCharge()) {
      controls.add(Control.ADVICE_ONLY);
    }
    if (given.restart()) {
      controls.add(Control.RESTART);
    }
    if (given.delayUntilStart()) {
      controls.add(Control.AWAIT_START);
    }
    return controls.toArray(Control[]::new);
  }

  /** An exchange starts and stops only what exchanges have sent. */
  private static Predicate<String> among(List<Oid> named, Source source) {
    List<String> operators = named.stream().map(TariffMessages::operator).toList();
    return operator ->
        source == Source.SCP
            || (operators.isEmpty() ? !operator.isEmpty() : operators.contains(operator));
  }

  private static Optional<String> unknown(List<Oid> named, Meter meter, Source source) {
    return unless(
        named.isEmpty()
            || source == Source.SCP
            || meter.operators().stream().anyMatch(among(named, source)),
        "none of the operators that it names has sent a tariff");
  }

  private static Optional<String> unless(boolean taken, String why) {
    return taken ? Optional.empty() : Optional.of(why);
  }
}
