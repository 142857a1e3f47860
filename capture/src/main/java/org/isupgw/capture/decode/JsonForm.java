package org.isupgw.capture.decode;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.isupgw.inap.dialogue.Transcript;
import org.isupgw.inap.ops.Shown;
import org.isupgw.isup.Cause;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.isupgw.sigtran.Msu;
import org.jspecify.annotations.Nullable;

/** For programs: one object a line. Operators' scripts depend on these keys. */
final class JsonForm implements Form {
  private final JsonFactory factory = new JsonFactory();

  /** Writes the keys of an object. */
  private interface Keys {
    void write(JsonGenerator json) throws IOException;
  }

  @Override
  public String format(Reading reading, @Nullable Origin origin) {
    return line(
        json -> {
          summary(json, reading);
          if (origin != null) {
            origin(json, origin);
          }
          json.writeStringField("hex", reading.octets().toString());
          json.writeArrayFieldStart("parameters");
          for (Reading.Part part : reading.parts()) {
            parameter(json, part);
          }
          json.writeEndArray();
        });
  }

  @Override
  public String format(Transcript transcript, byte[] octets, @Nullable Origin origin) {
    return line(
        json -> {
          json.writeStringField("type", "SCCP");
          json.writeStringField("label", transcript.label());
          if (origin != null) {
            origin(json, origin);
          }
          json.writeStringField("hex", HexFormat.of().formatHex(octets));
          nested(json, transcript.fields());
        });
  }

  private String line(Keys keys) {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = factory.createGenerator(line)) {
      json.writeStartObject();
      keys.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return line + "\n";
  }

  private static void nested(JsonGenerator json, List<Shown> fields) throws IOException {
    json.writeArrayFieldStart("fields");
    for (Shown field : fields) {
      json.writeStartObject();
      json.writeStringField("name", field.name());
      json.writeStringField("value", field.value());
      nested(json, field.parts());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void summary(JsonGenerator json, Reading reading) throws IOException {
    IsupMessage message = reading.message();
    if (reading.cic().isPresent()) {
      json.writeNumberField("cic", reading.cic().getAsInt());
    } else {
      json.writeNullField("cic");
    }
    json.writeStringField("type", message.type().name());
    digits(json, "called", message.get(Parameters.CALLED_NUMBER));
    digits(json, "calling", message.get(Parameters.CALLING_NUMBER));
    Optional<Cause> cause = message.get(Parameters.CAUSE);
    if (cause.isPresent()) {
      json.writeNumberField("cause", cause.get().value().value());
    }
  }

  private static void digits(JsonGenerator json, String key, Optional<PartyNumber> number)
      throws IOException {
    String digits = number.map(PartyNumber::digits).orElse("");
    if (!digits.isEmpty()) {
      json.writeStringField(key, digits);
    }
  }

  private static void origin(JsonGenerator json, Origin origin) throws IOException {
    json.writeNumberField("frame", origin.frame());
    json.writeStringField("time", origin.timeText());
    Msu msu = origin.msu();
    if (msu != null) {
      json.writeNumberField("opc", msu.opc().value());
      json.writeNumberField("dpc", msu.dpc().value());
    }
  }

  private static void parameter(JsonGenerator json, Reading.Part part) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", part.name());
    json.writeNumberField("code", part.raw().code());
    json.writeArrayFieldStart("fields");
    for (FieldValue field : part.fields()) {
      field(json, field);
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static void field(JsonGenerator json, FieldValue field) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", field.name());
    if (field.number().isEmpty()) {
      json.writeStringField("value", field.meaning());
    } else {
      json.writeNumberField("value", field.number().getAsInt());
      if (!field.meaning().isEmpty()) {
        json.writeStringField("meaning", field.meaning());
      }
    }
    json.writeEndObject();
  }
}
