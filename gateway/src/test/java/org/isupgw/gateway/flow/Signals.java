package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.IntermediateFlowTest.hex;
import static org.isupgw.gateway.flow.IntermediateFlowTest.octets;
import static org.isupgw.gateway.flow.TariffOctets.tlv;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;

/** The neighbours' messages of charging and call trace, written and read as octets. */
final class Signals {
  static final IsupMessage LOG_THE_CALL = octets("ff0200013f");
  static final IsupMessage END_THE_HOLD = octets("ff020001af");
  static final IsupMessage CALLER_HANGS_UP = octets("fc011202809000");

  /** A CPG whose UID actions ask for both directions, and for no T9. */
  static final IsupMessage DIALOGUE_WITH_CALLER = octets("2c020174018300");

  static final int CHANGED = 1;
  static final int NOT_CHANGED = 2;

  private static final int BAND = 0xFF;
  private static final int CHARGING_INFORMATION = 0xFD;
  private static final int MCID_REQUEST = 0x3B;
  private static final int MESSAGE_COMPATIBILITY = 0x38;
  private static final int APPLICATION_TRANSPORT = 0x78;

  /** Node 7 of network 0.2.216.1. Its reference tells each message from all others. */
  private static final String SENDER = "800502815801078102";

  private static final Pattern REFERENCE = Pattern.compile(SENDER + "(....)");
  private static final Pattern CENTS = Pattern.compile("8001(..)8101fe");
  private static final Pattern CONTROL = Pattern.compile("^8383c0a0..800205(..)");

  private Signals() {}

  static IsupMessage chg(int band) {
    return octets("fd01ff01%02x00".formatted(band));
  }

  static IsupMessage chge(int sequence, int band) {
    return octets(BandedFlowTest.chge(sequence, band));
  }

  static IsupMessage chgea(int sequence, int band, int result) {
    return octets(
        result == CHANGED
            ? BandedFlowTest.changed(sequence, band)
            : BandedFlowTest.notChanged(sequence, band));
  }

  static int band(IsupMessage message) {
    return octet(message, BAND, 0);
  }

  static int sequence(IsupMessage message) {
    return octet(message, CHARGING_INFORMATION, 0) & 0x7F;
  }

  static int result(IsupMessage chgea) {
    return octet(chgea, CHARGING_INFORMATION, 1) & 0x7F;
  }

  /** What a CHGE and its CHGEA have in common. */
  static String change(IsupMessage message) {
    return "number " + sequence(message) + " for band " + band(message);
  }

  /** Bit A asks for the number, and bit B for holding. */
  static IsupMessage idr(int bits) {
    return octets("36013b01%02x00".formatted(bits));
  }

  static int asked(IsupMessage idr) {
    return octet(idr, MCID_REQUEST, 0);
  }

  static IsupMessage irs(int bits, boolean namesTrunk) {
    String number = bits % 2 == 1 ? "0a050317986745" : "";
    return octets("37013c01%02x%s%s00".formatted(bits, number, namesTrunk ? "f90409035431" : ""));
  }

  static IsupMessage unknown(int instruction, int serial) {
    return octets("7e013801%02x7d02%04x00".formatted(instruction, serial));
  }

  /** Q.763 3.33, bit A. */
  static boolean hasTransitInterpretation(IsupMessage unknown) {
    return octet(unknown, MESSAGE_COMPATIBILITY, 0) % 2 == 0;
  }

  /** An APM of an application that the gateway does not serve, and that asks to be told so. */
  static IsupMessage otherApplication(int serial) {
    return octets("4101" + tlv("78", "8182c0", "%04x".formatted(serial)) + "00");
  }

  /** ES 201 296: a price for each second, and one for the set-up. */
  static IsupMessage crgt(String control, int cents, int setUpCents, int serial) {
    String tariff =
        TariffOctets.sequence(TariffOctets.perSecond(cents, 0))
            + TariffOctets.cents("a3", setUpCents);
    return apm(TariffOctets.crgt(control, tariff), serial);
  }

  static IsupMessage apm(String tariffMessage, int serial) {
    return octets(
        TariffOctets.apm(
            tariffMessage.replace(SENDER + "1234", SENDER + "%04x".formatted(serial))));
  }

  /** The serial number of a neighbour's tariff message, in that message or in its crga. */
  static Optional<String> reference(IsupMessage message) {
    Matcher found = REFERENCE.matcher(application(message));
    return found.find() ? Optional.of(found.group(1)) : Optional.empty();
  }

  static boolean isCrga(IsupMessage message) {
    return application(message).startsWith("a2", 6);
  }

  static boolean accepts(IsupMessage crga) {
    return application(crga).startsWith("80020780", 10);
  }

  /** What a message of {@link #apm} means. */
  static Consumer<Bill> effect(IsupMessage message) {
    String app = application(message);
    List<BigDecimal> amounts =
        CENTS
            .matcher(app)
            .results()
            .map(found -> BigDecimal.valueOf(Integer.parseInt(found.group(1), 16), 2))
            .toList();
    Matcher control = CONTROL.matcher(app);
    if (control.find()) {
      return bill ->
          bill.tariff(
              Bill.Price.perUnit(amounts.get(0), 1000, 1000).withSetUp(amounts.get(1)),
              control.group(1).equals(TariffOctets.CHARGE_WITH_RESTART),
              control.group(1).equals(TariffOctets.CHARGE_AFTER_START));
    }
    return switch (app.substring(6, 8)) {
      case "a1" -> bill -> bill.addOn(amounts.get(0));
      case "a3" -> Bill::start;
      case "a4" -> Bill::stop;
      default -> throw new IllegalArgumentException(hex(message));
    };
  }

  private static String application(IsupMessage message) {
    return message.type() == MessageType.APM ? parameter(message, APPLICATION_TRANSPORT) : "";
  }

  private static int octet(IsupMessage message, int code, int index) {
    return Integer.parseInt(parameter(message, code), 2 * index, 2 * index + 2, 16);
  }

  private static String parameter(IsupMessage message, int code) {
    return message.parameters().stream()
        .filter(raw -> raw.code() == code)
        .map(raw -> HexFormat.of().formatHex(raw.octets().toByteArray()))
        .findFirst()
        .orElse("");
  }
}
