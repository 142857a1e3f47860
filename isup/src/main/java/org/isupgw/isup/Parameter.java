package org.isupgw.isup;

import java.util.List;
import java.util.Optional;

/**
 * One kind of parameter: the key under which a message gives and takes its typed value. All are
 * constants of {@link Parameters}.
 *
 * @param <T> the type of its value
 */
public final class Parameter<T> {
  private final int code;
  private final String name;
  private final Format<T> format;

  Parameter(int code, String name, Format<T> format) {
    this.code = code;
    this.name = name;
    this.format = format;
  }

  public int code() {
    return code;
  }

  /** A stable, unique name in lower camel case, such as {@code calledNumber}. */
  public String name() {
    return name;
  }

  /** The value of this content, or empty if the content is malformed. */
  public Optional<T> decode(Octets content) {
    return Optional.ofNullable(format.read(content));
  }

  /** The parameter that carries this value. */
  public RawParameter encode(T value) {
    return new RawParameter(code, format.writer().apply(value));
  }

  /**
   * Every field of this content, by name. Spare bits that are set are listed as {@code spare}, with
   * their count as its number; malformed content is the one field {@code malformed}.
   */
  public List<FieldValue> fields(Octets content) {
    return format.describe(content);
  }

  /**
   * The content with one numeric field changed and all else as it was. Setting {@code spare} to 0
   * clears the spare bits.
   *
   * @throws IllegalArgumentException if the parameter has no such field at a fixed place, or the
   *     number does not fit
   */
  public Octets withField(Octets content, String field, int number) {
    Octets changed = format.figure().write(content, field, number);
    if (changed == null) {
      throw new IllegalArgumentException(name + " has no field " + field + " that can be set");
    }
    return changed;
  }

  /** The length of the content when it is in a message's fixed part. */
  int fixedLength() {
    return format.figure().length();
  }

  @Override
  public String toString() {
    return name;
  }
}
