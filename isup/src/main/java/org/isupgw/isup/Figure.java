package org.isupgw.isup;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The fields at fixed places in a parameter, as its figure in the standard shows them. A class
 * declares its fields on its figure while it is initialised; after that the figure is only read.
 */
final class Figure<K> {
  /** The name under which bits that belong to no field are listed, when any is set. */
  static final String SPARE = "spare";

  private final Octets blank;
  private final int minLength;
  private final List<Field<K, ?>> fields = new ArrayList<>();

  /** Has a 1 for each bit that is not spare. */
  private Octets assigned;

  /**
   * A figure of these octets when all fields are 0; a bit set in them is neither a field nor spare,
   * such as an extension bit.
   */
  Figure(String blank) {
    this(blank, Octets.parse(blank).length());
  }

  /** A figure whose octets after the first {@code minLength} may be left out. */
  Figure(String blank, int minLength) {
    this.blank = Octets.parse(blank);
    this.minLength = minLength;
    this.assigned = this.blank;
  }

  Field<K, Boolean> flag(String name, String letter) {
    return flag(name, Span.letters(letter));
  }

  Field<K, Boolean> flag(String name, Span span) {
    return add(
        new Field<>(name, span, n -> n != 0, set -> set ? 1 : 0, n -> n != 0 ? "yes" : "no"));
  }

  <E extends Enum<E>> Field<K, E> choice(String name, String letters, Class<E> type) {
    return choice(name, Span.letters(letters), type);
  }

  /** A field whose enum has a constant for every bit pattern, in the order of the codes. */
  <E extends Enum<E>> Field<K, E> choice(String name, Span span, Class<E> type) {
    List<E> values = List.of(type.getEnumConstants());
    if (values.size() != span.max() + 1) {
      throw new IllegalArgumentException(type + " does not name every value of " + name);
    }
    return add(
        new Field<>(name, span, values::get, values::indexOf, n -> Meanings.of(values.get(n))));
  }

  /** A field with an open set of values, each of which prints as its meaning. */
  <V> Field<K, V> coded(String name, Span span, IntFunction<V> toValue, ToIntFunction<V> toNumber) {
    return add(new Field<>(name, span, toValue, toNumber, n -> String.valueOf(toValue.apply(n))));
  }

  Field<K, Integer> number(String name, Span span) {
    return number(name, span, n -> "");
  }

  Field<K, Integer> number(String name, Span span, IntFunction<String> meaning) {
    return add(new Field<>(name, span, n -> n, n -> n, meaning));
  }

  private <V> Field<K, V> add(Field<K, V> field) {
    fields.add(field);
    assigned = field.span().write(assigned, field.span().max());
    return field;
  }

  Octets blank() {
    return blank;
  }

  Indicators<K> empty() {
    return new Indicators<>(this, blank);
  }

  /** Like {@link #empty}, without the octets that may be left out. */
  Indicators<K> shortest() {
    return new Indicators<>(this, blank.slice(0, minLength));
  }

  int length() {
    return blank.length();
  }

  int minLength() {
    return minLength;
  }

  List<FieldValue> describe(Octets octets) {
    List<FieldValue> values = new ArrayList<>();
    for (Field<K, ?> field : fields) {
      if (field.span().isIn(octets)) {
        values.add(field.describe(octets));
      }
    }
    byte[] spare = new byte[Math.min(octets.length(), length())];
    for (int i = 0; i < spare.length; i++) {
      spare[i] = (byte) (octets.get(i) & ~assigned.get(i));
    }
    int count = BitSet.valueOf(spare).cardinality();
    if (count > 0) {
      values.add(FieldValue.of(SPARE, count, "bits " + Octets.wrap(spare)));
    }
    return values;
  }

  /** The content with one field changed, or null if there is no such field. */
  @Nullable Octets write(Octets octets, String name, int number) {
    if (name.equals(SPARE)) {
      Check.range("spare bits", number, 0);
      byte[] bytes = octets.toByteArray();
      for (int i = 0; i < Math.min(bytes.length, length()); i++) {
        bytes[i] &= (byte) assigned.get(i);
      }
      return Octets.wrap(bytes);
    }
    for (Field<K, ?> field : fields) {
      if (field.name().equals(name)) {
        return field.writeNumber(octets, number);
      }
    }
    return null;
  }
}
