package org.isupgw.mapping.sip;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Header fields as text, in order. Names are in their long form and match in any letter case. */
public record SipHeaders(List<Field> fields) {
  public static final SipHeaders NONE = new SipHeaders(List.of());

  /** One header line. */
  public record Field(String name, String value) {
    public Field {
      if (breaksLine(name)) {
        throw new IllegalArgumentException("the name of a header holds a line break");
      }
      if (breaksLine(value)) {
        throw new IllegalArgumentException("the value of " + name + " holds a line break");
      }
    }
  }

  public SipHeaders {
    fields = List.copyOf(fields);
  }

  /** Whether the text holds CR or LF, with which it could add a header to a message. */
  public static boolean breaksLine(String text) {
    return text.indexOf('\r') >= 0 || text.indexOf('\n') >= 0;
  }

  public static SipHeaders of(String name, String value) {
    return NONE.with(name, value);
  }

  /** These and one more. */
  public SipHeaders with(String name, String value) {
    List<Field> all = new ArrayList<>(fields);
    all.add(new Field(name, value));
    return new SipHeaders(all);
  }

  /** These, then those. */
  public SipHeaders with(SipHeaders more) {
    List<Field> all = new ArrayList<>(fields);
    all.addAll(more.fields);
    return new SipHeaders(all);
  }

  /** The lines of that name, as they are. */
  public SipHeaders only(String name) {
    return new SipHeaders(fields.stream().filter(f -> f.name.equalsIgnoreCase(name)).toList());
  }

  public SipHeaders without(String name) {
    return new SipHeaders(fields.stream().filter(f -> !f.name.equalsIgnoreCase(name)).toList());
  }

  /** The whole value of the first line of that name. */
  public Optional<String> first(String name) {
    for (Field field : fields) {
      if (field.name.equalsIgnoreCase(name)) {
        return Optional.of(field.value);
      }
    }
    return Optional.empty();
  }

  /** The comma-separated items of all lines of that name (RFC 3261 7.3.1). */
  public List<String> items(String name) {
    List<String> items = new ArrayList<>();
    for (Field field : fields) {
      if (field.name.equalsIgnoreCase(name)) {
        items.addAll(HeaderValue.split(field.value, ','));
      }
    }
    return items;
  }

  /** Whether a list header such as Supported or Allow names the token. */
  public boolean lists(String name, String token) {
    return items(name).stream().anyMatch(token::equalsIgnoreCase);
  }
}
