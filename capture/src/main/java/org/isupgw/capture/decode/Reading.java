package org.isupgw.capture.decode;

import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.RawParameter;

/**
 * A decoded message, with the name, place and fields of each parameter.
 *
 * @param cic empty in a SIP body
 * @param rest what follows the last part: the content of a message without a known layout, or
 *     octets too many
 */
public record Reading(
    Octets octets, OptionalInt cic, IsupMessage message, List<Part> parts, Octets rest) {
  private static final int CIC_LENGTH = 2;

  /** One parameter, whose content starts at octet {@code offset}. */
  public record Part(String name, RawParameter raw, int offset, List<FieldValue> fields) {
    /** The name of what gives no value: the parameter, or a Q.931 element in it. */
    public Optional<String> malformed() {
      return fields.stream()
          .map(FieldValue::name)
          .filter(field -> field.equals("malformed") || field.endsWith(".malformed"))
          .map(field -> (name + "." + field).replace(".malformed", ""))
          .findFirst();
    }
  }

  /** Reads octets that start at the CIC. */
  public static Decoded<Reading> fromCic(IsupCodec codec, byte[] octets) {
    Decoded<CircuitMessage> decoded = codec.decode(octets);
    if (decoded instanceof Decoded.FormatError<CircuitMessage> error) {
      return new Decoded.FormatError<>(error.offset(), error.reason());
    }
    CircuitMessage read = decoded.orElseThrow();
    return of(codec.dialect(), octets, OptionalInt.of(read.cic().value()), read.message());
  }

  /** Reads octets that start at the message type. */
  public static Decoded<Reading> fromType(IsupCodec codec, byte[] octets) {
    Decoded<IsupMessage> decoded = codec.decodeBody(octets);
    if (decoded instanceof Decoded.FormatError<IsupMessage> error) {
      return new Decoded.FormatError<>(error.offset(), error.reason());
    }
    return of(codec.dialect(), octets, OptionalInt.empty(), decoded.orElseThrow());
  }

  /** Whether the codec does not look into this type of message. */
  boolean isOpaque() {
    return isOpaque(message);
  }

  private static boolean isOpaque(IsupMessage message) {
    return switch (message.type()) {
      case PAM, CRG -> true;
      case UNKNOWN -> message.parameters().isEmpty();
      default -> false;
    };
  }

  /** Follows the pointers again (Q.767 C.1), which the codec has found sound. */
  private static Decoded<Reading> of(
      Dialect dialect, byte[] bytes, OptionalInt cic, IsupMessage message) {
    Octets octets = Octets.copyOf(bytes);
    MessageType type = message.type();
    int fixed = type.fixed().size();
    int mandatory = type.mandatory().size();
    List<Part> parts = new ArrayList<>();
    int pointer = (cic.isPresent() ? CIC_LENGTH : 0) + 1;
    int next = pointer;
    int end = next;
    for (RawParameter raw : message.parameters()) {
      int index = parts.size();
      int offset;
      if (index < fixed) {
        offset = next;
        pointer += raw.octets().length();
      } else if (index <= mandatory) {
        offset = pointer + octets.get(pointer++) + (index < mandatory ? 1 : 2);
      } else {
        offset = next + 2;
      }
      next = offset + raw.octets().length();
      end = Math.max(end, index < mandatory ? next : next + 1);
      parts.add(part(dialect.parameter(type, raw.code()), raw, offset));
    }
    boolean hasPointer = type.hasOptionalPart() && pointer < bytes.length;
    if (hasPointer && parts.size() == mandatory && !isOpaque(message)) {
      end = Math.max(end, pointer + octets.get(pointer) + 1);
    }
    Octets rest = Octets.copyOf(Arrays.copyOfRange(bytes, end, bytes.length));
    return new Decoded.Ok<>(new Reading(octets, cic, message, parts, rest));
  }

  private static Part part(Optional<Parameter<?>> key, RawParameter raw, int offset) {
    if (key.isPresent()) {
      List<FieldValue> fields = new ArrayList<>(key.get().fields(raw.octets()));
      if (key.get().equals(APPLICATION_TRANSPORT)) {
        APPLICATION_TRANSPORT.decode(raw.octets()).map(TariffFields::of).ifPresent(fields::addAll);
      }
      return new Part(key.get().name(), raw, offset, fields);
    }
    FieldValue content = new FieldValue("octets", OptionalInt.empty(), raw.octets().toString());
    return new Part("unknown", raw, offset, List.of(content));
  }
}
