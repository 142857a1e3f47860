package org.isupgw.isup;

import static org.isupgw.isup.Span.bits;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.isupgw.isup.PartyNumber.Plan;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.isup.PartyNumber.Screening;

/**
 * The layouts of the number parameters, which differ only in the indicators ahead of the signals.
 */
final class NumberFormat {
  static final Format<PartyNumber> SUBSEQUENT = new NumberFormat("00").odd(1).build();
  static final Format<PartyNumber> CALLED = address().internalBarred().plan(2).build();
  static final Format<PartyNumber> CALLING =
      address().incomplete(2).plan(2).presentation(2).screening(2).build();
  static final Format<PartyNumber> CONNECTED =
      address().plan(2).presentation(2).screening(2).build();
  static final Format<PartyNumber> REDIRECTING = address().plan(2).presentation(2).build();
  static final Format<PartyNumber> LOCATION =
      address().internalBarred().plan(2).presentation(2).screening(2).build();
  static final Format<PartyNumber> GENERIC =
      new NumberFormat("000000")
          .qualifier()
          .odd(2)
          .nature(2)
          .incomplete(3)
          .plan(3)
          .presentation(3)
          .screening(3)
          .build();

  /** Ties a field of the figure to its component of the number. */
  private record Part<V>(
      Field<PartyNumber, V> field,
      Function<PartyNumber, V> getter,
      BiFunction<PartyNumber, V, PartyNumber> wither) {
    PartyNumber read(Octets octets, PartyNumber number) {
      return wither.apply(number, field.read(octets));
    }

    Octets write(Octets octets, PartyNumber number) {
      return field.write(octets, getter.apply(number));
    }
  }

  private final Figure<PartyNumber> figure;
  private final List<Part<?>> parts = new ArrayList<>();
  private Span odd = bits(1, 8, 8);

  private NumberFormat(String blank) {
    figure = new Figure<>(blank);
  }

  private static NumberFormat address() {
    return new NumberFormat("0000").odd(1).nature(1);
  }

  private NumberFormat odd(int octet) {
    odd = bits(octet, 8, 8);
    return part(
        figure.flag("odd", odd), number -> Bcd.isOdd(number.signals()), (number, unused) -> number);
  }

  private NumberFormat qualifier() {
    return part(
        figure.coded("qualifier", bits(1, 8, 1), Qualifier::new, Qualifier::value),
        PartyNumber::qualifier,
        PartyNumber::withQualifier);
  }

  private NumberFormat nature(int octet) {
    return part(
        figure.coded(
            "natureOfAddress", bits(octet, 7, 1), NatureOfAddress::new, NatureOfAddress::value),
        PartyNumber::nature,
        PartyNumber::withNature);
  }

  private NumberFormat internalBarred() {
    return part(
        figure.flag("internalBarred", bits(2, 8, 8)),
        PartyNumber::internalBarred,
        PartyNumber::withInternalBarred);
  }

  private NumberFormat incomplete(int octet) {
    return part(
        figure.flag("incomplete", bits(octet, 8, 8)),
        PartyNumber::incomplete,
        PartyNumber::withIncomplete);
  }

  private NumberFormat plan(int octet) {
    return part(
        figure.choice("plan", bits(octet, 7, 5), Plan.class),
        PartyNumber::plan,
        PartyNumber::withPlan);
  }

  private NumberFormat presentation(int octet) {
    return part(
        figure.choice("presentation", bits(octet, 4, 3), Presentation.class),
        PartyNumber::presentation,
        PartyNumber::withPresentation);
  }

  private NumberFormat screening(int octet) {
    return part(
        figure.choice("screening", bits(octet, 2, 1), Screening.class),
        PartyNumber::screening,
        PartyNumber::withScreening);
  }

  private <V> NumberFormat part(
      Field<PartyNumber, V> field,
      Function<PartyNumber, V> getter,
      BiFunction<PartyNumber, V, PartyNumber> wither) {
    parts.add(new Part<>(field, getter, wither));
    return this;
  }

  private Format<PartyNumber> build() {
    return new Format<>(
        figure,
        this::read,
        this::write,
        number -> List.of(FieldValue.text("signals", number.signals())));
  }

  private PartyNumber read(Octets octets) {
    PartyNumber number = PartyNumber.subsequent("");
    for (Part<?> part : parts) {
      number = part.read(octets, number);
    }
    return number.withSignals(Bcd.read(octets, figure.length(), odd.read(octets) == 1));
  }

  private Octets write(PartyNumber number) {
    Octets octets = figure.blank();
    for (Part<?> part : parts) {
      octets = part.write(octets, number);
    }
    return octets.concat(Bcd.write(number.signals()));
  }
}
