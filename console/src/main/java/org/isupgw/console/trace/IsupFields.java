package org.isupgw.console.trace;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.isupgw.call.trace.Entry;
import org.isupgw.capture.decode.Reading;
import org.isupgw.capture.decode.TariffFields;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameters;
import org.isupgw.sigtran.Msu;

/**
 * Describes ISUP messages.
 *
 * @param masked whether to hide every field that holds digits, text or octets
 */
record IsupFields(boolean masked) {

  static final Pattern RESTRICTED = Pattern.compile("(?i)(?<![a-z])restricted");
  private static final Set<MessageType> RELEASING =
      Set.of(MessageType.REL, MessageType.RSC, MessageType.GRS, MessageType.CGB);

  Description of(Entry.Isup entry) {
    Msu msu = entry.msu();
    Decoded<Reading> read = Reading.fromCic(new IsupCodec(entry.dialect()), msu.data());
    return describe(read, msu.data(), List.of(routingLabel(msu)));
  }

  static Field routingLabel(Msu msu) {
    List<Field> label =
        List.of(
            Field.of("opc", msu.opc()),
            Field.of("dpc", msu.dpc()),
            Field.of("sls", msu.sls()),
            Field.of("networkIndicator", msu.networkIndicator()));
    return new Field("routingLabel", msu.opc() + " to " + msu.dpc(), label);
  }

  /** A body part of SIP-I, which may hold a message type that only the German dialect has. */
  Description enclosed(byte[] octets, Dialect dialect) {
    Decoded<Reading> read = Reading.fromType(new IsupCodec(dialect), octets);
    if (read instanceof Decoded.Ok<Reading> ok
        && ok.value().message().type() == MessageType.UNKNOWN) {
      read = Reading.fromType(new IsupCodec(Dialect.GERMAN), octets);
    }
    return describe(read, octets, List.of());
  }

  private Description describe(Decoded<Reading> read, byte[] octets, List<Field> first) {
    List<Field> fields = new ArrayList<>(first);
    String hex = masked ? null : HexFormat.ofDelimiter(" ").formatHex(octets);
    if (!(read instanceof Decoded.Ok<Reading> ok)) {
      fields.add(Field.of("fault", read));
      return new Description("malformed ISUP", fields, hex, false, true);
    }
    Reading reading = ok.value();
    IsupMessage message = reading.message();
    reading.cic().ifPresent(cic -> fields.add(Field.of("cic", cic)));
    fields.add(Field.of("messageType", message.typeCode() + " (" + message.type().text() + ")"));
    reading.parts().forEach(part -> fields.add(parameter(part)));
    if (!reading.rest().isEmpty()) {
      fields.add(Field.of("octets", masked ? Field.HIDDEN : reading.rest()));
    }
    boolean withholds =
        !reading.rest().isEmpty() || reading.parts().stream().anyMatch(IsupFields::withholds);
    return new Description(
        label(reading), fields, hex, RELEASING.contains(message.type()), withholds);
  }

  private static String label(Reading reading) {
    IsupMessage message = reading.message();
    String name = message.type().name();
    if (message.type() == MessageType.IAM && reading.cic().isPresent()) {
      return name + " CIC " + reading.cic().getAsInt();
    }
    String named =
        reading.parts().stream()
            .flatMap(part -> part.fields().stream())
            .filter(field -> field.name().equals(TariffFields.KIND))
            .map(field -> " " + field.meaning())
            .reduce(name, String::concat);
    return message
        .get(Parameters.CAUSE)
        .map(cause -> named + " cause " + cause.value().value())
        .orElse(named);
  }

  private Field parameter(Reading.Part part) {
    List<Field> fields = part.fields().stream().map(this::field).toList();
    String code = "0x" + HexFormat.of().toHexDigits((byte) part.raw().code());
    return new Field(part.name(), code, fields);
  }

  private Field field(FieldValue field) {
    if (field.number().isEmpty()) {
      return Field.of(field.name(), masked ? Field.HIDDEN : field.meaning());
    }
    String meaning = field.meaning().isEmpty() ? "" : " (" + field.meaning() + ")";
    return Field.of(field.name(), field.number().getAsInt() + meaning);
  }

  /** The notification option of a diversion can bar its number, so any diversion counts. */
  private static boolean withholds(Reading.Part part) {
    return part.malformed().isPresent()
        || part.name().equals(Parameters.CALL_DIVERSION.name())
        || part.fields().stream().anyMatch(field -> RESTRICTED.matcher(field.meaning()).find());
  }
}
