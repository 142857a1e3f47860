package org.isupgw.capture.decode;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.ops.ChargingAse;
import org.isupgw.inap.ops.ChargingMessage;
import org.isupgw.inap.ops.ChargingMessage.Aocrg;
import org.isupgw.inap.ops.ChargingMessage.Control;
import org.isupgw.inap.ops.ChargingMessage.Crga;
import org.isupgw.inap.ops.ChargingMessage.Crgt;
import org.isupgw.inap.ops.ChargingMessage.Format;
import org.isupgw.inap.ops.ChargingMessage.Reference;
import org.isupgw.inap.ops.ChargingMessage.Sequenced;
import org.isupgw.inap.ops.ChargingMessage.Start;
import org.isupgw.inap.ops.ChargingMessage.Stop;
import org.isupgw.inap.ops.ChargingMessage.SubTariff;
import org.isupgw.isup.ApplicationTransport;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.Octets;
import org.isupgw.isup.service.ApplicationMessage;

/** The tariff information of ES 201 296 in words, as further fields of the APP that holds it. */
public final class TariffFields {
  /** The field that names the kind of message. */
  public static final String KIND = "tariffMessage";

  private final List<FieldValue> fields = new ArrayList<>();

  private TariffFields() {}

  /** None for another application, or for one segment of several. */
  static List<FieldValue> of(ApplicationTransport app) {
    Octets content = ApplicationMessage.first(app).content();
    TariffFields shown = new TariffFields();
    if (app.context() == ApplicationMessage.CHARGING
        && app.newSequence()
        && app.segmentsToFollow() == 0
        && !content.isEmpty()) {
      try {
        shown.message(ChargingAse.decode(content));
      } catch (BerException e) {
        shown.text("tariffFault", String.valueOf(e.getMessage()));
      }
    }
    return shown.fields;
  }

  private void message(ChargingMessage message) {
    Reference destination = null;
    if (message instanceof Crgt crgt) {
      tariffs(crgt);
      destination = crgt.destination();
    } else if (message instanceof Aocrg aocrg) {
      coded(KIND, 1, "aocrg");
      control(aocrg.control());
      String unit = unit(aocrg.charge().format(), aocrg.currency());
      text("addOnCharge", amount(aocrg.charge().amount(), unit));
      destination = aocrg.destination();
    } else if (message instanceof Crga crga) {
      coded(KIND, 2, "crga");
      flag("accepted", crga.accepted());
      destination = crga.destination();
    } else if (message instanceof Start start) {
      coded(KIND, 3, "start");
      operators(start.operators());
    } else if (message instanceof Stop stop) {
      coded(KIND, 4, "stop");
      flag("attemptCharged", stop.attemptCharged());
      operators(stop.operators());
    }
    reference("origination", message.origin());
    if (destination != null) {
      reference("destination", destination);
    }
  }

  private void tariffs(Crgt crgt) {
    coded(KIND, 0, "crgt");
    control(crgt.control());
    String unit = unit(crgt.tariffs().format(), crgt.currency());
    Sequenced current = crgt.tariffs().current();
    if (current != null) {
      text("currentTariff", tariff(current, unit));
    }
    ChargingMessage.Switch next = crgt.tariffs().next();
    if (next != null) {
      text("nextTariff", tariff(next.tariff(), unit));
      text("switchOver", next.at() + " UTC");
    }
  }

  private static String tariff(Sequenced tariff, String unit) {
    List<String> parts = new ArrayList<>();
    if (!tariff.sequence().isEmpty()) {
      parts.add(tariff.sequence().stream().map(one -> part(one, unit)).collect(joining(", then ")));
      parts.add(tariff.cyclic() ? "cyclic" : "not cyclic");
    }
    if (tariff.setUp() != null) {
      parts.add("set-up " + amount(tariff.setUp(), unit));
    }
    if (tariff.attempt() != null) {
      parts.add("attempt " + amount(tariff.attempt(), unit));
    }
    return parts.isEmpty() ? "no charge" : String.join("; ", parts);
  }

  private static String part(SubTariff part, String unit) {
    return amount(part.amount(), unit)
        + (part.interval().isZero() ? " once" : " per " + seconds(part.interval()))
        + (part.duration().isZero() ? "" : " for " + seconds(part.duration()));
  }

  private static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toMillis(), 3).stripTrailingZeros().toPlainString() + " s";
  }

  private static String amount(BigDecimal amount, String unit) {
    return (amount.toPlainString() + " " + unit).strip();
  }

  private static String unit(Format format, String currency) {
    return format == Format.PULSES ? "pulses" : currency;
  }

  private void control(Control control) {
    flag("subscriberCharge", control.subscriberCharge());
    flag("restart", control.restart());
    flag("delayUntilStart", control.delayUntilStart());
  }

  private void operators(List<Oid> all) {
    text(
        "operators", all.isEmpty() ? "all" : all.stream().map(Oid::toString).collect(joining(" ")));
  }

  private void reference(String name, Reference reference) {
    text(name, reference.network() + ", reference " + reference.id());
  }

  private void flag(String name, boolean set) {
    coded(name, set ? 1 : 0, set ? "yes" : "no");
  }

  private void coded(String name, int number, String meaning) {
    fields.add(new FieldValue(name, OptionalInt.of(number), meaning));
  }

  private void text(String name, String text) {
    fields.add(new FieldValue(name, OptionalInt.empty(), text));
  }
}
