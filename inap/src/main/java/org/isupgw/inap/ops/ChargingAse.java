package org.isupgw.inap.ops;

import static java.util.Objects.requireNonNullElse;
import static org.isupgw.inap.ops.TariffTypes.CURRENCY;
import static org.isupgw.inap.ops.TariffTypes.REFERENCE;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.ops.ChargingMessage.Aocrg;
import org.isupgw.inap.ops.ChargingMessage.Control;
import org.isupgw.inap.ops.ChargingMessage.Crga;
import org.isupgw.inap.ops.ChargingMessage.Crgt;
import org.isupgw.inap.ops.ChargingMessage.Reference;
import org.isupgw.inap.ops.ChargingMessage.Start;
import org.isupgw.inap.ops.ChargingMessage.Stop;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/** Reads and writes the messages of ES 201 296. A missing currency is read as "no indication". */
public final class ChargingAse {
  /** What an amount in the currency format is due for (HIF-004 24). */
  public static final Duration TIME_UNIT = Duration.ofSeconds(1);

  private static final String ORIGIN = "originationIdentification";
  private static final String DESTINATION = "destinationIdentification";
  private static final int CRGA = 2;

  /** The tag of the origin in each kind of message, by the kind's own tag. */
  private static final List<Integer> ORIGIN_TAGS = List.of(3, 3, 2, 2, 3);

  private static final Type<Control> CONTROL =
      TariffTypes.bits(
              "subscriberCharge", "immediateChangeOfActuallyAppliedTariff", "delayUntilStart")
          .as(
              bits -> new Control(bits.get(0), bits.get(1), bits.get(2)),
              all -> List.of(all.subscriberCharge(), all.restart(), all.delayUntilStart()));
  private static final Type<List<Oid>> OPERATORS =
      Types.listOf("networkIdentification", Tag.OID, TariffTypes.NETWORK, 1, 6);

  /** A ChargingMessageType inside the explicit tag of its place. */
  static final Type<ChargingMessage> MESSAGE =
      new Choice<ChargingMessage>()
          .or(0, "crgt", crgt(), Crgt.class)
          .or(1, "aocrg", aocrg(), Aocrg.class)
          .or(CRGA, "crga", crga(), Crga.class)
          .or(3, "start", start(), Start.class)
          .or(4, "stop", stop(), Stop.class);

  private ChargingAse() {}

  public static ChargingMessage decode(Octets octets) throws BerException {
    return MESSAGE.read(placed(octets));
  }

  public static Octets encode(ChargingMessage message) {
    try {
      return MESSAGE.write(Tag.SEQUENCE, message).only().encode();
    } catch (BerException e) {
      throw new IllegalStateException("a choice was written as other than one element", e);
    }
  }

  /** Who sent a message that cannot be decoded, if that much of it can be read. */
  public static Optional<Reference> originOf(Octets damaged) {
    try {
      Tlv message = Tlv.salvage(damaged);
      int kind = message.tag().number();
      return message.tag().isContext() && kind < ORIGIN_TAGS.size()
          ? Optional.of(REFERENCE.read(message.fields().required(ORIGIN_TAGS.get(kind))))
          : Optional.empty();
    } catch (BerException e) {
      return Optional.empty();
    }
  }

  /** Whether the octets begin as a crga does, which is never answered, however damaged. */
  public static boolean isAcknowledgement(Octets octets) {
    return !octets.isEmpty() && (octets.get(0) & ~0x20) == (0x80 | CRGA);
  }

  /** Whether the format can hold the tariff exactly. Writing does not check that. */
  public static boolean canCode(ChargingMessage.Format format, ChargingMessage.Sequenced tariff) {
    return TariffTypes.fits(format, tariff);
  }

  private static Tlv placed(Octets octets) throws BerException {
    return Tlv.constructed(Tag.SEQUENCE, Tlv.parse(octets));
  }

  private static Type<Crgt> crgt() {
    Sequence<Crgt> fields = new Sequence<>();
    var control = fields.required(0, "chargingControlIndicators", CONTROL, Crgt::control);
    var tariffs = fields.required(1, "chargingTariff", TariffTypes.TARIFFS, Crgt::tariffs);
    fields.extensions(2);
    var origin = fields.required(3, ORIGIN, REFERENCE, Crgt::origin);
    var destination = fields.optional(4, DESTINATION, REFERENCE, Crgt::destination);
    var currency = fields.optional(5, "currency", CURRENCY, Crgt::currency);
    return fields.of(
        in ->
            new Crgt(
                control.in(in),
                tariffs.in(in),
                origin.in(in),
                destination.in(in),
                requireNonNullElse(currency.in(in), "")));
  }

  private static Type<Aocrg> aocrg() {
    Sequence<Aocrg> fields = new Sequence<>();
    var control = fields.required(0, "chargingControlIndicators", CONTROL, Aocrg::control);
    var charge = fields.required(1, "addOncharge", TariffTypes.ADD_ON, Aocrg::charge);
    fields.extensions(2);
    var origin = fields.required(3, ORIGIN, REFERENCE, Aocrg::origin);
    var destination = fields.optional(4, DESTINATION, REFERENCE, Aocrg::destination);
    var currency = fields.optional(5, "currency", CURRENCY, Aocrg::currency);
    return fields.of(
        in ->
            new Aocrg(
                control.in(in),
                charge.in(in),
                origin.in(in),
                destination.in(in),
                requireNonNullElse(currency.in(in), "")));
  }

  private static Type<Crga> crga() {
    Sequence<Crga> fields = new Sequence<>();
    var accepted =
        fields.required(
            0, "acknowledgementIndicators", TariffTypes.bit("accepted"), Crga::accepted);
    fields.extensions(1);
    var origin = fields.required(2, ORIGIN, REFERENCE, Crga::origin);
    var destination = fields.required(3, DESTINATION, REFERENCE, Crga::destination);
    return fields.of(in -> new Crga(accepted.in(in), origin.in(in), destination.in(in)));
  }

  private static Type<Start> start() {
    Sequence<Start> fields = new Sequence<>();
    var operators =
        fields.optional(0, "networkOperators", OPERATORS, start -> unlessAll(start.operators()));
    fields.extensions(1);
    var origin = fields.required(2, ORIGIN, REFERENCE, Start::origin);
    return fields.of(
        in -> new Start(requireNonNullElse(operators.in(in), List.of()), origin.in(in)));
  }

  private static Type<Stop> stop() {
    Sequence<Stop> fields = new Sequence<>();
    var attempt =
        fields.required(
            0,
            "stopIndicators",
            TariffTypes.bit("callAttemptChargesApplicable"),
            Stop::attemptCharged);
    var operators =
        fields.optional(1, "networkOperators", OPERATORS, stop -> unlessAll(stop.operators()));
    fields.extensions(2);
    var origin = fields.required(3, ORIGIN, REFERENCE, Stop::origin);
    return fields.of(
        in ->
            new Stop(
                attempt.in(in), requireNonNullElse(operators.in(in), List.of()), origin.in(in)));
  }

  private static @Nullable List<Oid> unlessAll(List<Oid> operators) {
    return operators.isEmpty() ? null : operators;
  }
}
