package org.isupgw.media.h248;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One node of a message: {@code name = value {body}}. All of RFC 3525 B.2 has this shape, so what a
 * later version or a vendor adds is read like the rest, and passed over.
 *
 * @param name a token, a package's item, or a quoted string with its quotes
 * @param value empty if there is none
 * @param body null if there are no braces, or they hold octets
 * @param octets the SDP of a Local or Remote descriptor, or a digit map
 */
public record Item(String name, String value, @Nullable List<Item> body, @Nullable String octets) {
  private static final Pattern UINT32 = Pattern.compile("[0-9]{1,10}");
  private static final Pattern UNPRINTABLE = Pattern.compile("[^ -~]|\"");
  private static final int MAX_QUOTED = 120;

  public Item {
    body = body == null ? null : List.copyOf(body);
  }

  public static Item of(String name) {
    return of(name, "");
  }

  public static Item of(String name, String value) {
    return new Item(name, value, null, null);
  }

  public static Item error(int code, String text) {
    return Token.ERROR.is(code).with(of('"' + printable(text) + '"'));
  }

  /** Text from outside without its quotes, fit for a log line or a quoted string. */
  static String printable(String text) {
    return UNPRINTABLE
        .matcher(text.substring(0, Math.min(text.length(), MAX_QUOTED)))
        .replaceAll("");
  }

  public Item with(Item... items) {
    return with(List.of(items));
  }

  public Item with(List<Item> items) {
    return new Item(name, value, items, null);
  }

  public Item withOctets(String text) {
    return new Item(name, value, null, text);
  }

  /** This command, marked so that its failure does not end the transaction (8). */
  public Item optional() {
    return new Item("O-" + name, value, body, octets);
  }

  public boolean isOptional() {
    return name.regionMatches(true, 0, "O-", 0, 2);
  }

  /** The name without the "O-" and "W-" that a command may have. */
  public String bareName() {
    int start = isOptional() ? 2 : 0;
    return name.substring(name.regionMatches(true, start, "W-", 0, 2) ? start + 2 : start);
  }

  public boolean is(Token token) {
    return token.matches(bareName());
  }

  public List<Item> items() {
    return body == null ? List.of() : body;
  }

  public List<Item> all(Token token) {
    return items().stream().filter(item -> item.is(token)).toList();
  }

  /** The first item with that token, at any depth below this one. */
  public Optional<Item> find(Token token) {
    for (Item item : items()) {
      Optional<Item> found = item.is(token) ? Optional.of(item) : item.find(token);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** The value of {@link #find}, or "". */
  public String valueOf(Token token) {
    return find(token).map(Item::value).orElse("");
  }

  /** The value, without quotes, of the property or parameter directly below; or "". */
  public String parameter(String wanted) {
    return items().stream()
        .filter(item -> item.name.equalsIgnoreCase(wanted))
        .findFirst()
        .map(item -> printable(item.value))
        .orElse("");
  }

  /** The value as a UINT32, or -1 if it is none. */
  public long number() {
    long number = UINT32.matcher(value).matches() ? Long.parseLong(value) : -1;
    return number > 0xFFFF_FFFFL ? -1 : number;
  }

  public String text() {
    StringBuilder out = new StringBuilder(256);
    write(out);
    return out.toString();
  }

  private void write(StringBuilder out) {
    out.append(name);
    if (!value.isEmpty()) {
      out.append(" = ").append(value);
    }
    if (octets != null) {
      out.append(" {\r\n").append(octets.replace("}", "\\}")).append('}');
    } else if (body != null) {
      out.append(" {");
      for (int i = 0; i < body.size(); i++) {
        body.get(i).write(out.append(i == 0 ? "" : ", "));
      }
      out.append('}');
    }
  }
}
