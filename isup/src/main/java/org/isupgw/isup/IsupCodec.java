package org.isupgw.isup;

import java.util.Objects;
import java.util.function.Function;
import org.isupgw.isup.Decoded.FormatError;
import org.isupgw.isup.Decoded.Ok;

/**
 * Turns octets into messages and back. It has no state, so one instance serves all threads.
 * Decoding checks only the structure of a message; what is in a parameter is read when it is asked
 * for.
 */
public final class IsupCodec {
  private static final int CIC_LENGTH = 2;

  private final Dialect dialect;

  public IsupCodec(Dialect dialect) {
    this.dialect = Objects.requireNonNull(dialect);
  }

  public Dialect dialect() {
    return dialect;
  }

  /**
   * Decodes octets that start at the CIC, as MTP delivers them. The CIC's four spare bits are
   * ignored.
   */
  public Decoded<CircuitMessage> decode(byte[] octets) {
    if (octets.length < CIC_LENGTH) {
      return new FormatError<>(octets.length, "the message ends before its CIC is complete");
    }
    Cic cic = new Cic((octets[0] & 0xFF) | (octets[1] & 0x0F) << 8);
    return decode(octets, CIC_LENGTH, message -> new CircuitMessage(cic, message));
  }

  private <T> Decoded<T> decode(byte[] octets, int start, Function<IsupMessage, T> result) {
    try {
      return new Ok<>(result.apply(MessageReader.read(dialect, Octets.wrap(octets), start)));
    } catch (MessageReader.Malformed malformed) {
      return malformed.asError();
    }
  }

  /** Decodes octets that start at the message type, as a SIP body holds them (RFC 3204). */
  public Decoded<IsupMessage> decodeBody(byte[] octets) {
    return decode(octets, 0, message -> message);
  }

  /**
   * The octets from the CIC on.
   *
   * @throws IllegalArgumentException as {@link #encodeBody} does
   */
  public byte[] encode(CircuitMessage message) {
    byte[] octets = write(message.message(), CIC_LENGTH);
    octets[0] = (byte) message.cic().value();
    octets[1] = (byte) (message.cic().value() >> 8);
    return octets;
  }

  /**
   * The octets from the message type on. Whether they fit a signalling link is for the caller to
   * check.
   *
   * @throws IllegalArgumentException if the type is not of this dialect, a mandatory parameter is
   *     missing or has the wrong length, the type has no place for a parameter, or a pointer would
   *     overflow
   */
  public byte[] encodeBody(IsupMessage message) {
    return write(message, 0);
  }

  private byte[] write(IsupMessage message, int start) {
    if (!message.type().isIn(dialect)) {
      throw new IllegalArgumentException(
          message.type() + " is no message of the " + dialect + " dialect");
    }
    return MessageWriter.write(message, start);
  }
}
