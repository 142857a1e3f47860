package org.isupgw.mapping.sip;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Text of the form {@code value;name=x;flag}, as most headers and URIs have it.
 *
 * @param parameters by lower-case name, unquoted; a flag has the empty value
 */
public record HeaderValue(String value, Map<String, String> parameters) {
  /** Any text parses. */
  public static HeaderValue parse(String text) {
    List<String> parts = split(text, ';');
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String part : parts.subList(Math.min(1, parts.size()), parts.size())) {
      int equals = part.indexOf('=');
      String name = equals < 0 ? part : part.substring(0, equals).trim();
      String value = equals < 0 ? "" : unquote(part.substring(equals + 1).trim());
      parameters.merge(
          name.toLowerCase(Locale.ROOT), value, (first, later) -> first.isEmpty() ? later : first);
    }
    return new HeaderValue(parts.isEmpty() ? "" : parts.get(0), parameters);
  }

  public Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  /** The URI of an address, whether or not it has a display name and angle brackets. */
  public String uri() {
    int open = value.lastIndexOf('<');
    return open >= 0 && value.endsWith(">")
        ? value.substring(open + 1, value.length() - 1).trim()
        : value;
  }

  /** A decimal number of up to nine digits after any leading zeros, or empty for any other text. */
  public static OptionalInt number(String text) {
    int zeros = 0;
    while (zeros < text.length() && text.charAt(zeros) == '0') {
      zeros++;
    }
    boolean digits = !text.isEmpty() && text.length() - zeros <= 9;
    for (int i = 0; digits && i < text.length(); i++) {
      digits = text.charAt(i) >= '0' && text.charAt(i) <= '9';
    }
    return digits ? OptionalInt.of(Integer.parseInt(text)) : OptionalInt.empty();
  }

  /**
   * The trimmed, non-empty pieces between separators that stand outside quotes and brackets. A
   * quote or bracket that is never closed is an ordinary character, and so cannot hide a tag.
   */
  public static List<String> split(String text, char separator) {
    List<String> pieces = new ArrayList<>();
    boolean quotesClose = true;
    boolean bracketsClose = true;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' && quotesClose) {
        int close = closingQuote(text, i);
        quotesClose = close >= 0;
        i = Math.max(i, close);
      } else if (c == '<' && bracketsClose) {
        int close = text.indexOf('>', i);
        bracketsClose = close >= 0;
        i = Math.max(i, close);
      } else if (c == separator) {
        pieces.add(text.substring(start, i).trim());
        start = i + 1;
      }
    }
    pieces.add(text.substring(start).trim());
    pieces.removeIf(String::isEmpty);
    return pieces;
  }

  /** The text as a quoted string, with anything unprintable left out. */
  public static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        out.append('\\');
      }
      if (!Character.isISOControl(c)) {
        out.append(c);
      }
    }
    return out.append('"').toString();
  }

  private static int closingQuote(String text, int open) {
    int at = open + 1;
    while (at < text.length() && text.charAt(at) != '"') {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return at < text.length() ? at : -1;
  }

  private static String unquote(String text) {
    if (text.length() < 2 || !text.startsWith("\"") || !text.endsWith("\"")) {
      return text;
    }
    return text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1");
  }
}
