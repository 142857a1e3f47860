package org.isupgw.inap.ops;

import java.util.List;

/**
 * A field of an argument in words, under its ASN.1 name.
 *
 * @param coded whether the value is a code or a count; otherwise it is digits, text or octets
 */
public record Shown(String name, String value, boolean coded, List<Shown> parts) {
  public static Shown code(String name, Object value) {
    return new Shown(name, value.toString(), true, List.of());
  }

  public static Shown text(String name, Object value) {
    return new Shown(name, value.toString(), false, List.of());
  }

  public static Shown group(String name, List<Shown> parts) {
    return new Shown(name, "", true, parts);
  }
}
