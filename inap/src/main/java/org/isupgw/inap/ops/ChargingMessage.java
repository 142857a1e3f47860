package org.isupgw.inap.ops;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import org.isupgw.inap.ber.Oid;
import org.jspecify.annotations.Nullable;

/** A ChargingMessageType of ES 201 296, which ISUP's charging application and INAP share. */
public sealed interface ChargingMessage {
  /** Who sends it. */
  Reference origin();

  /**
   * Tariff information.
   *
   * @param currency the ISO 4217 code; empty for "no indication" and for one of a later edition
   */
  record Crgt(
      Control control,
      Tariffs tariffs,
      Reference origin,
      @Nullable Reference destination,
      String currency)
      implements ChargingMessage {}

  /** An amount on top, which leaves the tariff as it is. */
  record Aocrg(
      Control control,
      AddOn charge,
      Reference origin,
      @Nullable Reference destination,
      String currency)
      implements ChargingMessage {}

  /** The acknowledgement of any of the others. */
  record Crga(boolean accepted, Reference origin, Reference destination)
      implements ChargingMessage {}

  /** Starts the tariffs of these operators, or all if it names none. */
  record Start(List<Oid> operators, Reference origin) implements ChargingMessage {}

  /** Stops the tariffs of these operators, or all if it names none. */
  record Stop(boolean attemptCharged, List<Oid> operators, Reference origin)
      implements ChargingMessage {}

  /** A network or one of its nodes, and its own number for the call. */
  record Reference(Oid network, long id) {}

  /**
   * The charging control indicators.
   *
   * @param subscriberCharge false if the information is only for advice of charge
   * @param restart whether a change of tariff begins its sequence anew
   */
  record Control(boolean subscriberCharge, boolean restart, boolean delayUntilStart) {}

  /** What amounts are counted in. */
  enum Format {
    CURRENCY,
    PULSES
  }

  /** The amount of an {@link Aocrg}. */
  record AddOn(Format format, BigDecimal amount) {}

  /** The tariff for now, the one for later, or both. */
  record Tariffs(Format format, @Nullable Sequenced current, @Nullable Switch next) {}

  /** The next tariff, and the time of day at which it begins, a whole quarter of an hour. */
  record Switch(Sequenced tariff, LocalTime at) {}

  /**
   * One tariff.
   *
   * @param cyclic whether the sequence begins again when its last part is over
   * @param attempt for a call that fails
   * @param setUp once, when charging starts
   */
  record Sequenced(
      List<SubTariff> sequence,
      boolean cyclic,
      @Nullable BigDecimal attempt,
      @Nullable BigDecimal setUp) {}

  /**
   * A part of a tariff.
   *
   * @param interval for which the amount is due; zero if it is due only once. In the currency
   *     format it is the fixed time unit, {@link ChargingAse#TIME_UNIT}
   * @param duration zero if it is unlimited
   */
  record SubTariff(BigDecimal amount, Duration interval, Duration duration) {}
}
