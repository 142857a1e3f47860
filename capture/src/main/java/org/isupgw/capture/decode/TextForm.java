package org.isupgw.capture.decode;

import java.util.HexFormat;
import org.isupgw.inap.dialogue.Transcript;
import org.isupgw.inap.ops.Shown;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.Profile;
import org.isupgw.sigtran.Msu;
import org.jspecify.annotations.Nullable;

/** For people: a heading, then a line for each parameter and each field. */
record TextForm(Profile profile) implements Form {
  private static final int NAME_WIDTH = 24;

  @Override
  public String format(Reading reading, @Nullable Origin origin) {
    StringBuilder text = new StringBuilder(heading(reading, origin)).append('\n');
    MessageType type = reading.message().type();
    if (type != MessageType.UNKNOWN && !profile.allows(type)) {
      text.append("  profile ").append(profile.name()).append(" does not have this message\n");
    }
    for (Reading.Part part : reading.parts()) {
      text.append("  " + part.name() + " (" + hex(part.raw().code()) + ")\n");
      part.fields().forEach(field -> text.append(line(field)));
    }
    if (!reading.rest().isEmpty()) {
      text.append(reading.isOpaque() ? "  content: " : "  after the end of the message: ");
      text.append(reading.rest()).append('\n');
    }
    return text.append('\n').toString();
  }

  @Override
  public String format(Transcript transcript, byte[] octets, @Nullable Origin origin) {
    StringBuilder text = new StringBuilder(transcript.label() + place(origin) + "\n");
    transcript.fields().forEach(field -> nested(text, "  ", field));
    return text.append('\n').toString();
  }

  private static void nested(StringBuilder text, String indent, Shown field) {
    text.append((indent + field.name() + "  " + field.value()).stripTrailing()).append('\n');
    field.parts().forEach(part -> nested(text, indent + "  ", part));
  }

  private static String heading(Reading reading, @Nullable Origin origin) {
    IsupMessage message = reading.message();
    String words =
        message.type() == MessageType.UNKNOWN
            ? "type " + hex(message.typeCode())
            : message.type().text();
    StringBuilder text = new StringBuilder(message.type().name() + " (" + words + ")");
    reading.cic().ifPresent(cic -> text.append(", CIC ").append(cic));
    return text + place(origin);
  }

  private static String place(@Nullable Origin origin) {
    if (origin == null) {
      return "";
    }
    Msu msu = origin.msu();
    String way = msu == null ? ", in SIP " + origin.sip() : ", " + msu.opc() + " -> " + msu.dpc();
    return way + ", frame " + origin.frame() + ", " + origin.timeText();
  }

  private static String line(FieldValue field) {
    String value = field.meaning();
    if (field.number().isPresent()) {
      value = field.number().getAsInt() + (value.isEmpty() ? "" : " (" + value + ")");
    }
    String gap = " ".repeat(Math.max(1, NAME_WIDTH - field.name().length()));
    return ("    " + field.name() + gap + value).stripTrailing() + "\n";
  }

  private static String hex(int octet) {
    return "0x" + HexFormat.of().toHexDigits((byte) octet);
  }
}
