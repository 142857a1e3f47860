package org.isupgw.inap.ops;

import java.util.HexFormat;
import java.util.regex.Pattern;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Octets;

/** BER written as hex, with the contents of each element in braces in place of its length. */
public final class Braces {
  private static final Pattern INNERMOST = Pattern.compile("(\\p{XDigit}{2})\\{(\\p{XDigit}*)}");
  private static final int CONSTRUCTED = 0x20;

  private Braces() {}

  public static Tlv definite(String text) throws BerException {
    return Tlv.parse(octets(text, false));
  }

  /** With indefinite lengths for the constructed elements, if asked for. */
  public static Octets octets(String text, boolean indefinite) {
    String hex = text.replace(" ", "");
    while (hex.contains("{")) {
      hex =
          INNERMOST
              .matcher(hex)
              .replaceFirst(found -> element(found.group(1), found.group(2), indefinite));
    }
    return Octets.parse(hex);
  }

  private static String element(String tag, String contents, boolean indefinite) {
    if (indefinite && (Integer.parseInt(tag, 16) & CONSTRUCTED) != 0) {
      return tag + "80" + contents + "0000";
    }
    int length = contents.length() / 2;
    return tag + (length < 0x80 ? "" : "81") + HexFormat.of().toHexDigits((byte) length) + contents;
  }
}
