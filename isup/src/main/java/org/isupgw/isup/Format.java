package org.isupgw.isup;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a parameter's content maps to its typed value and to its list of fields.
 *
 * @param figure the fields at fixed places; the reader is given at least its minimum length
 * @param reader gives null for malformed content
 * @param rest lists the fields that follow those of the figure
 */
record Format<T>(
    Figure<?> figure,
    Reader<T> reader,
    Function<T, Octets> writer,
    Function<T, List<FieldValue>> rest) {
  /** The figure of a parameter that has no field at a fixed place. */
  static final Figure<Void> NO_FIGURE = new Figure<>("");

  static final Format<Octets> OPAQUE =
      new Format<>(
          NO_FIGURE,
          octets -> octets,
          octets -> octets,
          octets -> List.of(FieldValue.text("octets", octets)));

  interface Reader<T> {
    @Nullable T read(Octets content);
  }

  /** A parameter made of the figure's bit fields. */
  static <K> Format<Indicators<K>> of(Indicators<K> empty) {
    Figure<K> figure = empty.figure();
    return new Format<>(
        figure,
        octets -> new Indicators<>(figure, octets),
        Indicators::octets,
        value ->
            FieldValue.unlessEmpty(
                "moreOctets",
                value.octets().from(Math.min(figure.length(), value.octets().length()))));
  }

  /** A parameter that has one field, and takes that field's value as its own. */
  static <V> Format<V> single(String blank, Function<Figure<Void>, Field<Void, V>> declaration) {
    Figure<Void> figure = new Figure<>(blank);
    Field<Void, V> field = declaration.apply(figure);
    return new Format<>(
        figure, field::read, value -> field.write(figure.blank(), value), value -> List.of());
  }

  static Format<Boolean> flag(String name, String blank) {
    return single(blank, figure -> figure.flag(name, "A"));
  }

  static <E extends Enum<E>> Format<E> choice(
      String name, String blank, String letters, Class<E> type) {
    return single(blank, figure -> figure.choice(name, letters, type));
  }

  static Format<Integer> number(String name, String blank, Span span) {
    return single(blank, figure -> figure.number(name, span));
  }

  @Nullable T read(Octets content) {
    return content.length() < figure.minLength() ? null : reader.read(content);
  }

  List<FieldValue> describe(Octets content) {
    T value = read(content);
    if (value == null) {
      return List.of(FieldValue.text("malformed", content));
    }
    List<FieldValue> fields = figure.describe(content);
    fields.addAll(rest.apply(value));
    return Collections.unmodifiableList(fields);
  }
}
