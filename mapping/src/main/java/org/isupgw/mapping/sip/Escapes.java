package org.isupgw.mapping.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

/** The one way in which free text from a call goes into a URI or a header outside quotes. */
public final class Escapes {
  private Escapes() {}

  /**
   * The text with a percent escape (RFC 3261 25.1) for each octet but letters, digits and these
   * marks. What is left is a token, which ends no header, parameter, URI or quoted string.
   */
  public static String allBut(String marks, String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (byte octet : text.getBytes(UTF_8)) {
      if (octet > 0 && (Character.isLetterOrDigit(octet) || marks.indexOf(octet) >= 0)) {
        out.append((char) octet);
      } else {
        out.append("%%%02X".formatted(octet));
      }
    }
    return out.toString();
  }

  /** The same, keeping the marks of numbers and names. */
  public static String token(String text) {
    return allBut("+-._*~", text);
  }
}
