package org.isupgw.isup;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The closed user group interlock code (Q.767 C.3.13).
 *
 * @param networkIdentity four digits
 * @param code the group within that network: 16 bits
 */
public record CugInterlock(String networkIdentity, int code) {
  static final Format<CugInterlock> FORMAT =
      new Format<>(Format.NO_FIGURE, CugInterlock::read, CugInterlock::write, CugInterlock::fields);

  public CugInterlock {
    Bcd.check(networkIdentity);
    if (networkIdentity.length() != 4) {
      throw new IllegalArgumentException("a network identity has four digits");
    }
    Check.range("an interlock code", code, 0xFFFF);
  }

  private static @Nullable CugInterlock read(Octets octets) {
    if (octets.length() < 4) {
      return null;
    }
    // Unlike address signals, these digits have the first in the high half of the octet.
    return new CugInterlock(
        octets.slice(0, 2).toString().toUpperCase(Locale.ROOT), Span.octets(3, 4).read(octets));
  }

  private Octets write() {
    return Span.octets(3, 4).write(Octets.parse(networkIdentity), code);
  }

  private List<FieldValue> fields() {
    return List.of(
        FieldValue.text("networkIdentity", networkIdentity), FieldValue.of("code", code, ""));
  }
}
