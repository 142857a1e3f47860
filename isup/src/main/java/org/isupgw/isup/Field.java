package org.isupgw.isup;

import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/**
 * A named group of bits in a parameter.
 *
 * @param <K> the class that lists the parameter's fields, so that a field fits only its own
 *     parameter
 * @param <V> the type of its value
 */
@SuppressWarnings("UnusedTypeParameter") // K exists only for the compiler to check.
public final class Field<K, V> {
  private final String name;
  private final Span span;
  private final IntFunction<V> toValue;
  private final ToIntFunction<V> toNumber;
  private final IntFunction<String> meaning;

  Field(
      String name,
      Span span,
      IntFunction<V> toValue,
      ToIntFunction<V> toNumber,
      IntFunction<String> meaning) {
    this.name = name;
    this.span = span;
    this.toValue = toValue;
    this.toNumber = toNumber;
    this.meaning = meaning;
  }

  /** The name under which {@link Parameter#fields} lists it. */
  public String name() {
    return name;
  }

  Span span() {
    return span;
  }

  V read(Octets octets) {
    return toValue.apply(span.read(octets));
  }

  Octets write(Octets octets, V value) {
    return writeNumber(octets, toNumber.applyAsInt(value));
  }

  Octets writeNumber(Octets octets, int number) {
    return span.write(octets, Check.range(name, number, span.max()));
  }

  FieldValue describe(Octets octets) {
    int number = span.read(octets);
    return FieldValue.of(name, number, meaning.apply(number));
  }

  @Override
  public String toString() {
    return name;
  }
}
