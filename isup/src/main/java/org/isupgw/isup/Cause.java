package org.isupgw.isup;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cause indicators (Q.767 C.3.10). A recommendation octet is skipped on reading and never
 * written.
 */
public record Cause(
    CauseValue value, Location location, CodingStandard codingStandard, Octets diagnostics) {
  private static final Figure<Cause> FIGURE = new Figure<>("80");
  private static final Field<Cause, CodingStandard> STANDARD =
      FIGURE.choice("codingStandard", "GF", CodingStandard.class);
  private static final Field<Cause, Location> LOCATION =
      FIGURE.choice("location", "DCBA", Location.class);

  private static final Meanings CCBS = Meanings.table("1 possible", "2 not possible");

  static final Format<Cause> FORMAT = new Format<>(FIGURE, Cause::read, Cause::write, Cause::rest);

  /** An ITU-coded cause without diagnostics. */
  public static Cause of(CauseValue value, Location location) {
    return new Cause(value, location, CodingStandard.ITU, Octets.EMPTY);
  }

  public Cause withValue(CauseValue value) {
    return new Cause(value, location, codingStandard, diagnostics);
  }

  public Cause withLocation(Location location) {
    return new Cause(value, location, codingStandard, diagnostics);
  }

  public Cause withDiagnostics(Octets diagnostics) {
    return new Cause(value, location, codingStandard, diagnostics);
  }

  private static @Nullable Cause read(Octets octets) {
    // Two octets leave no room for a recommendation, whatever the extension bit says.
    int at = (octets.get(0) & 0x80) == 0 && octets.length() > 2 ? 2 : 1;
    if (at >= octets.length()) {
      return null;
    }
    return new Cause(
        new CauseValue(octets.get(at) & 0x7F),
        LOCATION.read(octets),
        STANDARD.read(octets),
        octets.from(at + 1));
  }

  private Octets write() {
    Octets head = Octets.of(0x80, 0x80 | value.value());
    return STANDARD.write(LOCATION.write(head, location), codingStandard).concat(diagnostics);
  }

  private List<FieldValue> rest() {
    List<FieldValue> fields = new ArrayList<>();
    fields.add(FieldValue.of("value", value.value(), value.text()));
    fields.addAll(FieldValue.unlessEmpty("diagnostics", diagnostics));
    if (codingStandard == CodingStandard.ITU && !diagnostics.isEmpty()) {
      fields.addAll(explainDiagnostics());
    }
    return fields;
  }

  private List<FieldValue> explainDiagnostics() {
    int first = diagnostics.get(0);
    return switch (value.value()) {
      case 17, 34 -> List.of(FieldValue.of("ccbs", first & 0x7F, CCBS.apply(first & 0x7F)));
      case 97, 98, 101 ->
          List.of(FieldValue.of("messageType", first, Dialect.ITU.messageType(first).text()));
      case 99, 103, 110 ->
          IntStream.range(0, diagnostics.length())
              .map(diagnostics::get)
              .mapToObj(code -> FieldValue.of("parameter", code, Parameters.nameOf(code)))
              .toList();
      default -> List.of();
    };
  }

  @Override
  public String toString() {
    return value
        + " at "
        + Meanings.of(location)
        + (diagnostics.isEmpty() ? "" : ", diagnostics " + diagnostics);
  }
}
