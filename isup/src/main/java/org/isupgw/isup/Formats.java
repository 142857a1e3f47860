package org.isupgw.isup;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/** The formats of the parameters whose value is one number, code or text. */
final class Formats {
  static final Format<Medium> MEDIUM = octet("medium", Medium::new, Medium::value);
  static final Format<Category> CATEGORY = octet("category", Category::new, Category::value);
  static final Format<Integer> DELAY = Format.number("milliseconds", "0000", Span.octets(1, 2));
  static final Format<Integer> FACILITY =
      Format.single(
          "00",
          figure ->
              figure.number(
                  "facility",
                  Span.octets(1, 1),
                  Meanings.table("0 no significance", "2 user-to-user service")));
  static final Format<Notification> NOTIFICATION =
      Format.single(
          "80",
          figure ->
              figure.coded(
                  "notification", Span.bits(1, 7, 1), Notification::new, Notification::value));
  static final Format<PointCode> POINT_CODE =
      new Format<>(
          Format.NO_FIGURE,
          octets -> octets.length() < 2 ? null : readPointCode(octets, 0),
          Formats::writePointCode,
          code -> List.of(describe(code)));

  private Formats() {}

  static <V> Format<V> octet(String name, IntFunction<V> toValue, ToIntFunction<V> toNumber) {
    return Format.single("00", figure -> figure.coded(name, Span.octets(1, 1), toValue, toNumber));
  }

  /** Unlike other numbers, a point code has its low octet first. */
  static PointCode readPointCode(Octets octets, int at) {
    return new PointCode((octets.get(at) | octets.get(at + 1) << 8) & PointCode.MAX);
  }

  static Octets writePointCode(PointCode code) {
    return Octets.of(code.value() & 0xFF, code.value() >> 8);
  }

  static FieldValue describe(PointCode code) {
    int value = code.value();
    return FieldValue.of(
        "pointCode", value, (value >> 11) + "-" + ((value >> 3) & 0xFF) + "-" + (value & 7));
  }
}
