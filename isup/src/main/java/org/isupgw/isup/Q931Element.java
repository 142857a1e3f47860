package org.isupgw.isup;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One kind of Q.931 information element: the key under which an {@link AccessTransport} gives and
 * takes its typed value.
 *
 * @param <T> the type of its value
 */
public final class Q931Element<T> {
  private static final Map<Integer, Q931Element<?>> BY_IDENTIFIER = new HashMap<>();

  public static final Q931Element<BearerCapability> BEARER_CAPABILITY =
      row(0x04, "bearerCapability", BearerCapability.FORMAT);
  public static final Q931Element<Indicators<ProgressIndicator>> PROGRESS =
      row(0x1E, "progress", Format.of(ProgressIndicator.EMPTY));
  public static final Q931Element<Subaddress> CONNECTED_SUBADDRESS =
      row(0x4D, "connectedSubaddress", Subaddress.FORMAT);
  public static final Q931Element<Subaddress> CALLING_SUBADDRESS =
      row(0x6D, "callingSubaddress", Subaddress.FORMAT);
  public static final Q931Element<Subaddress> CALLED_SUBADDRESS =
      row(0x71, "calledSubaddress", Subaddress.FORMAT);
  public static final Q931Element<BearerCapability> LOW_LAYER =
      row(0x7C, "lowLayer", BearerCapability.FORMAT);
  public static final Q931Element<Indicators<HighLayer>> HIGH_LAYER =
      row(0x7D, "highLayer", Format.of(HighLayer.EMPTY));

  private final int identifier;
  private final String name;
  private final Format<T> format;

  private Q931Element(int identifier, String name, Format<T> format) {
    this.identifier = identifier;
    this.name = name;
    this.format = format;
  }

  private static <T> Q931Element<T> row(int identifier, String name, Format<T> format) {
    Q931Element<T> element = new Q931Element<>(identifier, name, format);
    BY_IDENTIFIER.put(identifier, element);
    return element;
  }

  static @Nullable Q931Element<?> withIdentifier(int identifier) {
    return BY_IDENTIFIER.get(identifier);
  }

  public int identifier() {
    return identifier;
  }

  Format<T> format() {
    return format;
  }

  /** The element's fields, each named as in {@code progress.location}. */
  List<FieldValue> fields(Octets content) {
    return format.describe(content).stream()
        .map(field -> new FieldValue(name + "." + field.name(), field.number(), field.meaning()))
        .toList();
  }

  @Override
  public String toString() {
    return name;
  }
}
