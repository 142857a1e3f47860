package org.isupgw.isup;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable ISUP message without its CIC. It holds its parameters as octets, unknown ones too,
 * so what is not changed goes out as it came in.
 */
public final class IsupMessage {
  private final MessageType type;
  private final int typeCode;

  /** The mandatory ones first, in the order of the layout. */
  private final List<RawParameter> parameters;

  /** The octets after the type, where encoding the parameters would not give them back. */
  private final @Nullable Octets verbatim;

  IsupMessage(
      MessageType type, int typeCode, List<RawParameter> parameters, @Nullable Octets verbatim) {
    this.type = type;
    this.typeCode = typeCode;
    this.parameters = List.copyOf(parameters);
    this.verbatim = verbatim;
  }

  /** A message with no parameters yet. For {@link MessageType#UNKNOWN} use {@link #unknown}. */
  public static IsupMessage of(MessageType type) {
    if (type == MessageType.UNKNOWN) {
      throw new IllegalArgumentException(
          "an unknown message needs a type code: use IsupMessage.unknown");
    }
    return new IsupMessage(type, type.code(), List.of(), null);
  }

  /**
   * A message of a type that the codec does not know, with an optional part and no parameters yet.
   */
  public static IsupMessage unknown(int typeCode) {
    return new IsupMessage(
        MessageType.UNKNOWN, Check.range("a message type", typeCode, 0xFF), List.of(), null);
  }

  public MessageType type() {
    return type;
  }

  /** The type octet; the only way to tell unknown types apart. */
  public int typeCode() {
    return typeCode;
  }

  /** All parameters in wire order, known or not. */
  public List<RawParameter> parameters() {
    return parameters;
  }

  /**
   * The value of the first such parameter; empty if there is none or it {@linkplain #isMalformed is
   * malformed}.
   */
  public <T> Optional<T> get(Parameter<T> key) {
    RawParameter first = first(key);
    return first == null ? Optional.empty() : key.decode(first.octets());
  }

  /** The values of all such parameters that are well formed, in wire order. */
  public <T> List<T> all(Parameter<T> key) {
    return parameters.stream()
        .filter(raw -> matches(key, raw))
        .flatMap(raw -> key.decode(raw.octets()).stream())
        .toList();
  }

  /** Whether the parameter is present, well formed or not. */
  public boolean has(Parameter<?> key) {
    return first(key) != null;
  }

  /** Whether the parameter is present with content that gives no value. */
  public boolean isMalformed(Parameter<?> key) {
    return has(key) && get(key).isEmpty();
  }

  /** This message with the value in place of all such parameters, or added if there was none. */
  public <T> IsupMessage with(Parameter<T> key, T value) {
    return with(encode(key, value));
  }

  /** This message with the parameter in place of all of its code, or added if there was none. */
  public IsupMessage with(RawParameter parameter) {
    List<RawParameter> changed = new ArrayList<>(parameters);
    int at = indexOf(changed, 0, parameter.code());
    changed.removeIf(raw -> raw.code() == parameter.code());
    changed.add(at < 0 ? changed.size() : at, parameter);
    return withParameters(changed);
  }

  /** This message with one more parameter, for those that may be repeated. */
  public <T> IsupMessage adding(Parameter<T> key, T value) {
    return adding(encode(key, value));
  }

  public IsupMessage adding(RawParameter parameter) {
    List<RawParameter> changed = new ArrayList<>(parameters);
    changed.add(parameter);
    return withParameters(changed);
  }

  public IsupMessage without(Parameter<?> key) {
    return retaining(raw -> !matches(key, raw));
  }

  /** This message with only the parameters that pass the test. */
  public IsupMessage retaining(Predicate<RawParameter> keep) {
    return withParameters(parameters.stream().filter(keep).toList());
  }

  /**
   * A message of this type with just these parameters. The mandatory ones are moved to the front.
   */
  public IsupMessage withParameters(List<RawParameter> replacement) {
    if (replacement.equals(parameters)) {
      return this;
    }
    Layout layout = type.parts();
    List<RawParameter> ordered = new ArrayList<>(replacement);
    int placed = 0;
    for (int i = 0; i < layout.mandatoryCount(); i++) {
      int at = indexOf(ordered, placed, layout.mandatory(i).code());
      if (at >= 0) {
        ordered.add(placed++, ordered.remove(at));
      }
    }
    return new IsupMessage(type, typeCode, ordered, null);
  }

  /**
   * The same content under another type, as when an ACM goes on as a CPG. Optional parameters are
   * kept if the new type has an optional part; mandatory ones if the new type lists them. What the
   * new type needs besides is for the caller to add.
   */
  public IsupMessage as(MessageType newType) {
    return of(newType)
        .withParameters(parameters.stream().filter(raw -> survives(raw, newType.parts())).toList());
  }

  private boolean survives(RawParameter raw, Layout target) {
    Parameter<?> before = type.parts().find(raw.code());
    Parameter<?> after = target.find(raw.code());
    if (raw.code() == Parameters.BY_MESSAGE) {
      return before == after && (after != null || target.hasOptionalPart());
    }
    return after != null
        || (target.hasOptionalPart() && (before == null || type.optional().contains(before)));
  }

  @Nullable Octets verbatim() {
    return verbatim;
  }

  private <T> RawParameter encode(Parameter<T> key, T value) {
    if (!fits(key)) {
      throw new IllegalArgumentException(key + " has no meaning in " + type);
    }
    return key.encode(value);
  }

  /** Several keys share one code, and the message type says which of them it stands for. */
  private boolean fits(Parameter<?> key) {
    return key.code() != Parameters.BY_MESSAGE || type.parts().find(key.code()) == key;
  }

  private boolean matches(Parameter<?> key, RawParameter raw) {
    return raw.code() == key.code() && fits(key);
  }

  private @Nullable RawParameter first(Parameter<?> key) {
    int at = indexOf(parameters, 0, key.code());
    return at >= 0 && fits(key) ? parameters.get(at) : null;
  }

  private static int indexOf(List<RawParameter> list, int from, int code) {
    for (int i = from; i < list.size(); i++) {
      if (list.get(i).code() == code) {
        return i;
      }
    }
    return -1;
  }

  /** The octets of a message whose structure is not known; of any other, the parameters say all. */
  private Octets uninterpreted() {
    boolean opaque = type.parts().opaque() || type == MessageType.UNKNOWN;
    return opaque && verbatim != null ? verbatim : Octets.EMPTY;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IsupMessage that
        && type == that.type
        && typeCode == that.typeCode
        && parameters.equals(that.parameters)
        && uninterpreted().equals(that.uninterpreted());
  }

  @Override
  public int hashCode() {
    return Objects.hash(typeCode, parameters, uninterpreted());
  }

  /** One line for people, free of control characters. Its form may change. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(type.name());
    if (type == MessageType.UNKNOWN) {
      text.append("(0x").append(Octets.of(typeCode)).append(')');
    }
    Dialect dialect = type.isIn(Dialect.ITU) ? Dialect.ITU : Dialect.GERMAN;
    for (RawParameter raw : parameters) {
      text.append(' ')
          .append(
              dialect
                  .parameter(type, raw.code())
                  .map(key -> key.name() + key.fields(raw.octets()))
                  .orElseGet(raw::toString));
    }
    if (parameters.isEmpty() && !uninterpreted().isEmpty()) {
      text.append(' ').append(uninterpreted());
    }
    return text.toString();
  }
}
