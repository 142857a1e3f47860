package org.isupgw.isup;

/**
 * What the codec made of some octets: a message, or the reason why they are none.
 *
 * @param <T> the kind of message
 */
public sealed interface Decoded<T> {
  /** The octets were a message. */
  record Ok<T>(T value) implements Decoded<T> {}

  /**
   * The octets were no message (Q.767 4.1.1.3).
   *
   * @param offset the octet at fault, counted from 0 at the start of the input; the input's length
   *     if an octet is missing
   */
  record FormatError<T>(int offset, String reason) implements Decoded<T> {
    @Override
    public String toString() {
      return "format error at octet " + offset + ": " + reason;
    }
  }

  /**
   * The message, for octets known to be good.
   *
   * @throws IllegalArgumentException if this is a format error
   */
  default T orElseThrow() {
    if (this instanceof Ok<T> ok) {
      return ok.value();
    }
    throw new IllegalArgumentException(toString());
  }
}
