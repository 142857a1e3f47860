package org.isupgw.inap.ops;

import java.util.Optional;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;

/**
 * The generic digits of Q.763 in BCD: an octet of coding scheme and type, then the signals 0-9 and
 * A-F. A star is B and a hash is C, as codes 11 and 12 are in an address.
 */
public final class GenericDigits {
  private static final String KEYS = "0123456789A*#BCD";
  private static final String SIGNALS = "0123456789ABCDEF";
  private static final int BCD_EVEN = 0;
  private static final int BCD_ODD = 1;
  private static final int SCHEME_SHIFT = 5;

  private GenericDigits() {}

  /** The octets for these signals. INAP makes no use of the type of digits, which is left 0. */
  public static Octets of(String signals) {
    // A subsequent number has the same layout behind another first octet.
    byte[] octets =
        Parameters.SUBSEQUENT_NUMBER.encode(PartyNumber.subsequent(signals)).octets().toByteArray();
    octets[0] = (byte) ((signals.length() % 2 == 0 ? BCD_EVEN : BCD_ODD) << SCHEME_SHIFT);
    return Octets.copyOf(octets);
  }

  /** The signals, or empty if the coding scheme is not BCD. */
  public static Optional<String> read(Octets digits) {
    if (digits.isEmpty() || digits.get(0) >> SCHEME_SHIFT > BCD_ODD) {
      return Optional.empty();
    }
    byte[] octets = digits.toByteArray();
    octets[0] = (byte) (digits.get(0) >> SCHEME_SHIFT == BCD_ODD ? 0x80 : 0);
    return Parameters.SUBSEQUENT_NUMBER.decode(Octets.copyOf(octets)).map(PartyNumber::signals);
  }

  /**
   * The signals for keys of a telephone: 0-9, star and hash. The keys A-D are sent as A, D, E, F.
   */
  static String signals(String keys) {
    return translate(keys, KEYS, SIGNALS);
  }

  /** The keys for these signals. */
  static String keys(String signals) {
    return translate(signals, SIGNALS, KEYS);
  }

  private static String translate(String text, String from, String to) {
    StringBuilder result = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      int at = from.indexOf(text.charAt(i));
      if (at < 0) {
        throw new IllegalArgumentException("digit " + (i + 1) + " is not one of " + from);
      }
      result.append(to.charAt(at));
    }
    return result.toString();
  }
}
