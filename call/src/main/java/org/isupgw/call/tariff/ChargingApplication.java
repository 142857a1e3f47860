package org.isupgw.call.tariff;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ops.ChargingAse;
import org.isupgw.inap.ops.ChargingMessage;
import org.isupgw.inap.ops.ChargingMessage.Control;
import org.isupgw.inap.ops.ChargingMessage.Crga;
import org.isupgw.inap.ops.ChargingMessage.Crgt;
import org.isupgw.inap.ops.ChargingMessage.Reference;
import org.isupgw.isup.Octets;
import org.isupgw.isup.service.TariffApplication;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Source;
import org.isupgw.isup.tariff.Tariff;
import org.jspecify.annotations.Nullable;

/** ES 201 296 on one ISUP leg: it feeds the call's meter, and writes our crga and crgt. */
public final class ChargingApplication implements TariffApplication {
  private static final Control CHARGES_AT_ONCE = new Control(true, false, false);

  private final Reference own;
  private final Supplier<Meter> meter;
  private final BooleanSupplier steered;

  /** Operators whose tariffs wait for this callee, though the caller may be answered already. */
  private final Set<String> untilAnswer = new HashSet<>();

  private @Nullable Reference lastSender;

  /**
   * Our reference follows from the call's id, so that a later process has the same.
   *
   * @param network our network identification, in dotted form
   * @param steered whether service logic may keep the caller while callees come and go
   */
  public ChargingApplication(
      String network, String callId, Supplier<Meter> meter, BooleanSupplier steered) {
    own = new Reference(Oid.parse(network), callId.hashCode() & Integer.MAX_VALUE);
    this.meter = meter;
    this.steered = steered;
  }

  @Override
  public Outcome fromCallee(Octets message, boolean answered) {
    return read(message, whole -> apply(whole, answered));
  }

  @Override
  public Outcome fromCaller(Octets message) {
    return read(message, whole -> Optional.of("it comes from the caller's side"));
  }

  @Override
  public void answered() {
    if (!untilAnswer.isEmpty()) {
      meter.get().start(untilAnswer::contains);
      untilAnswer.clear();
    }
  }

  @Override
  public Optional<Octets> tell(Tariff tariff, String partner) {
    String currency = tariff.unit().pulses() ? "" : tariff.unit().currency();
    return TariffCoding.of(tariff)
        .map(tariffs -> new Crgt(CHARGES_AT_ONCE, tariffs, own, reference(partner), currency))
        .map(ChargingAse::encode);
  }

  private Outcome read(Octets octets, Function<ChargingMessage, Optional<String>> refusal) {
    ChargingMessage message;
    try {
      message = ChargingAse.decode(octets);
    } catch (BerException e) {
      return ChargingAse.isAcknowledgement(octets)
          ? new Acknowledged(false, "")
          : new Refused(crga(false, senderOf(octets)), "it cannot be read: " + e.getMessage());
    }
    Reference sender = message.origin();
    if (message instanceof Crga crga) {
      return new Acknowledged(crga.accepted(), sender.network() + " " + sender.id());
    }
    lastSender = sender;
    return refusal
        .apply(message)
        .<Outcome>map(why -> new Refused(crga(false, sender), why))
        .orElseGet(() -> new Taken(crga(true, sender)));
  }

  private Optional<String> apply(ChargingMessage message, boolean answered) {
    if (answered || !steered.getAsBoolean() || !(message instanceof Crgt crgt)) {
      return TariffMessages.apply(message, meter.get(), Source.APM);
    }
    Control given = crgt.control();
    Control waits = new Control(given.subscriberCharge(), given.restart(), true);
    Optional<String> refusal =
        TariffMessages.apply(
            new Crgt(waits, crgt.tariffs(), crgt.origin(), crgt.destination(), crgt.currency()),
            meter.get(),
            Source.APM);
    if (refusal.isEmpty() && !given.delayUntilStart()) {
      untilAnswer.add(TariffMessages.operator(crgt.origin().network()));
    }
    return refusal;
  }

  /** A crga must name someone. If nobody is known, that is reference 0 of our own network. */
  private Reference senderOf(Octets damaged) {
    return ChargingAse.originOf(damaged)
        .or(() -> Optional.ofNullable(lastSender))
        .orElse(new Reference(own.network(), 0));
  }

  private Octets crga(boolean accepted, Reference sender) {
    return ChargingAse.encode(new Crga(accepted, own, sender));
  }

  private static @Nullable Reference reference(String partner) {
    int gap = partner.indexOf(' ');
    return gap < 0
        ? null
        : new Reference(
            Oid.parse(partner.substring(0, gap)), Long.parseLong(partner.substring(gap + 1)));
  }
}
