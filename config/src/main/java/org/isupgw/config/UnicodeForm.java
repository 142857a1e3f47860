package org.isupgw.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.HexFormat;

/** Tells UTF-8, UTF-16 and UTF-32 apart by the first four octets of a text. */
public final class UnicodeForm {
  private UnicodeForm() {}

  /** By the byte-order mark, or by the zero octets of the first character (YAML 1.2, 5.2). */
  public static Charset of(byte[] octets) {
    String start = HexFormat.of().formatHex(octets, 0, Math.min(4, octets.length));
    if (start.matches("0000feff|000000..")) {
      return Charset.forName("UTF-32BE");
    }
    if (start.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    }
    if (start.matches("(feff|00..).*")) {
      return UTF_16BE;
    }
    return start.matches("(fffe|..00).*") ? UTF_16LE : UTF_8;
  }
}
