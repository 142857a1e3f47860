package org.isupgw.isup;

import static org.isupgw.isup.Span.bits;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** The formats of the parameters that have no value class of their own. */
final class Formats {
  static final Format<Medium> MEDIUM = octet("medium", Medium::new, Medium::value);
  static final Format<Category> CATEGORY = octet("category", Category::new, Category::value);
  static final Format<Integer> DELAY = Format.number("milliseconds", "0000", Span.octets(1, 2));
  static final Format<Integer> FACILITY =
      octet("facility", Meanings.table("0 no significance", "2 user-to-user service"));
  static final Format<Integer> CHARGE_BAND =
      octet("band", band -> band == 0 ? "no charge" : band == 1 ? "meter pulse" : "");
  static final Format<List<Integer>> FEATURE_CODES =
      eachOctet(octet("featureCode", Meanings.table("1 call transfer")));
  static final Format<Notification> NOTIFICATION =
      Format.single(
          "80",
          figure ->
              figure.coded("notification", bits(1, 7, 1), Notification::new, Notification::value));
  static final Format<PointCode> POINT_CODE =
      new Format<>(
          Format.NO_FIGURE,
          octets -> octets.length() < 2 ? null : readPointCode(octets),
          Formats::writePointCode,
          code -> List.of(describe(code)));
  static final Format<String> TEXT =
      new Format<>(
          Format.NO_FIGURE,
          Octets::text,
          Octets::ofText,
          text -> List.of(FieldValue.text("text", Octets.ofText(text).printable())));

  // A gateway only passes these on, so their value is their octets; their fields are for display.
  static final Format<Octets> USER_TO_USER = userToUser();
  static final Format<Octets> CALL_REFERENCE = callReference();
  static final Format<Octets> MLPP_PRECEDENCE = mlppPrecedence();
  static final Format<Octets> GENERIC_DIGITS = genericDigits();

  private Formats() {}

  private static <V> Format<V> octet(
      String name, IntFunction<V> toValue, ToIntFunction<V> toNumber) {
    return Format.single("00", figure -> figure.coded(name, Span.octets(1, 1), toValue, toNumber));
  }

  private static Format<Integer> octet(String name, IntFunction<String> meaning) {
    return Format.single("00", figure -> figure.number(name, Span.octets(1, 1), meaning));
  }

  /** A list whose entries are one octet each. */
  static <V> Format<List<V>> eachOctet(Format<V> entry) {
    return new Format<>(
        Format.NO_FIGURE,
        octets ->
            IntStream.range(0, octets.length())
                .mapToObj(i -> Objects.requireNonNull(entry.read(octets.slice(i, i + 1))))
                .toList(),
        values -> values.stream().map(entry.writer()).reduce(Octets.EMPTY, Octets::concat),
        values ->
            values.stream()
                .map(entry.writer())
                .flatMap(octet -> entry.describe(octet).stream())
                .toList());
  }

  private static Format<Octets> userToUser() {
    Figure<Void> figure = new Figure<>("00");
    figure.number(
        "protocolDiscriminator",
        Span.octets(1, 1),
        Meanings.table(
            "0 user-specific",
            "1 OSI higher layers",
            "2 X.244",
            "4 IA5 characters",
            "5 X.208 and X.209",
            "7 V.120",
            "8 Q.931"));
    return described(figure, octets -> FieldValue.unlessEmpty("information", octets.from(1)));
  }

  private static Format<Octets> callReference() {
    Figure<Void> figure = new Figure<>("000000 ffff");
    figure.number("callIdentity", Span.octets(1, 3));
    return described(figure, octets -> List.of(describe(readPointCode(octets.from(3)))));
  }

  private static Format<Octets> mlppPrecedence() {
    Figure<Void> figure = new Figure<>("00 ffff 000000");
    figure.number("lookForwardBusy", bits(1, 7, 6));
    figure.number(
        "precedence",
        bits(1, 4, 1),
        Meanings.table("0 flash override", "1 flash", "2 immediate", "3 priority", "4 routine"));
    figure.number("serviceDomain", Span.octets(4, 6));
    return described(
        figure, octets -> List.of(FieldValue.text("networkIdentity", octets.slice(1, 3))));
  }

  private static Format<Octets> genericDigits() {
    Figure<Void> figure = new Figure<>("00");
    Field<Void, Integer> scheme =
        figure.number(
            "encoding",
            bits(1, 8, 6),
            Meanings.table("0 BCD even", "1 BCD odd", "2 IA5", "3 binary"));
    figure.number("type", bits(1, 5, 1));
    return described(
        figure,
        octets -> List.of(FieldValue.text("digits", digits(scheme.read(octets), octets.from(1)))));
  }

  private static String digits(int scheme, Octets digits) {
    return switch (scheme) {
      case 0, 1 -> Bcd.read(digits, 0, scheme == 1);
      case 2 -> digits.printable();
      default -> digits.toString();
    };
  }

  private static Format<Octets> described(
      Figure<Void> figure, Function<Octets, List<FieldValue>> rest) {
    return new Format<>(figure, octets -> octets, octets -> octets, rest);
  }

  /** Unlike other numbers, a point code has its low octet first. */
  static PointCode readPointCode(Octets octets) {
    return new PointCode((octets.get(0) | octets.get(1) << 8) & PointCode.MAX);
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
