package org.isupgw.inap.sccp;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/**
 * A global title. A field that its indicator does not include is zero.
 *
 * @param indicator 1: nature of address; 2: translation type; 3: that and the numbering plan; 4:
 *     all three. With a spare indicator all octets count as digits
 * @param digits in lower-case hex. Where the title does not say whether their number is odd, a
 *     filler counts as one
 */
public record GlobalTitle(
    int indicator, int translationType, int numberingPlan, int natureOfAddress, String digits) {
  private static final int NATURE_ONLY = 1;
  private static final int TYPE_ONLY = 2;
  private static final int TYPE_AND_PLAN = 3;
  private static final int FULL = 4;

  private static final int E164 = 1;
  private static final int INTERNATIONAL = 4;
  private static final int BCD_ODD = 1;
  private static final int BCD_EVEN = 2;
  private static final int ODD = 0x80;

  /** Leaves room for data beside two addresses; E.164 and E.214 need 15. */
  private static final int MOST_DIGITS = 64;

  public GlobalTitle {
    if (digits.length() > MOST_DIGITS || !digits.chars().allMatch(HexFormat::isHexDigit)) {
      throw new IllegalArgumentException("a global title has up to " + MOST_DIGITS + " digits");
    }
  }

  /** An international E.164 number, given without its plus. */
  public static GlobalTitle international(String digits, int translationType) {
    return new GlobalTitle(FULL, translationType, E164, INTERNATIONAL, digits);
  }

  /** Whether this title has the digits of another, in whatever form. */
  public boolean hasDigitsOf(GlobalTitle other) {
    boolean filled = indicator == TYPE_ONLY && other.digits.length() % 2 == 1;
    return digits.equals(filled ? other.digits + "0" : other.digits);
  }

  static GlobalTitle read(int indicator, Cursor in) throws SccpException {
    int type = hasType(indicator) ? in.octet() : 0;
    int planAndScheme = hasPlan(indicator) ? in.octet() : 0;
    int nature = hasNature(indicator) ? in.octet() : 0;
    boolean odd = indicator == NATURE_ONLY ? (nature & ODD) != 0 : (planAndScheme & 0xF) == BCD_ODD;
    StringBuilder digits = new StringBuilder();
    while (in.hasMore()) {
      int pair = in.octet();
      digits.append(Character.forDigit(pair & 0xF, 16));
      if (in.hasMore() || !odd) {
        digits.append(Character.forDigit(pair >> 4, 16));
      }
    }
    if (digits.length() > MOST_DIGITS) {
      throw new SccpException("a global title has more than " + MOST_DIGITS + " digits");
    }
    return new GlobalTitle(indicator, type, planAndScheme >> 4, nature & ~ODD, digits.toString());
  }

  void writeTo(ByteArrayOutputStream out) {
    boolean odd = digits.length() % 2 == 1;
    if (hasType(indicator)) {
      out.write(translationType);
    }
    if (hasPlan(indicator)) {
      out.write(numberingPlan << 4 | (odd ? BCD_ODD : BCD_EVEN));
    }
    if (hasNature(indicator)) {
      out.write(natureOfAddress | (odd && indicator == NATURE_ONLY ? ODD : 0));
    }
    for (int i = 0; i < digits.length(); i += 2) {
      int second = i + 1 < digits.length() ? HexFormat.fromHexDigit(digits.charAt(i + 1)) : 0;
      out.write(second << 4 | HexFormat.fromHexDigit(digits.charAt(i)));
    }
  }

  private static boolean hasType(int indicator) {
    return indicator == TYPE_ONLY || hasPlan(indicator);
  }

  private static boolean hasPlan(int indicator) {
    return indicator == TYPE_AND_PLAN || indicator == FULL;
  }

  private static boolean hasNature(int indicator) {
    return indicator == NATURE_ONLY || indicator == FULL;
  }
}
