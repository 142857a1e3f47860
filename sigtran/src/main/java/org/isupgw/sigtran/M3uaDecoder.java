package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaMessage.PARAMETER_HEADER;
import static org.isupgw.sigtran.M3uaMessage.padded;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads an M3UA message. Any octets give a message, or the error to answer with. */
final class M3uaDecoder {
  sealed interface Result permits M3uaMessage, Malformed {}

  record Malformed(M3uaError error) implements Result {}

  private M3uaDecoder() {}

  static Result decode(byte[] octets) {
    if (octets.length < Frame.HEADER) {
      return new Malformed(M3uaError.PROTOCOL_ERROR);
    }
    if (octets[0] != M3uaMessage.VERSION) {
      return new Malformed(M3uaError.INVALID_VERSION);
    }
    int length = ByteBuffer.wrap(octets).getInt(4);
    // 3.1.4: the last padding may be left out of the length.
    if (length < Frame.HEADER || length > octets.length || padded(length) < octets.length) {
      return new Malformed(M3uaError.PROTOCOL_ERROR);
    }
    int messageClass = Byte.toUnsignedInt(octets[2]);
    M3uaType type = M3uaType.of(messageClass, Byte.toUnsignedInt(octets[3]));
    if (type == null) {
      return new Malformed(
          messageClass > M3uaType.LAST_CLASS
              ? M3uaError.UNSUPPORTED_MESSAGE_CLASS
              : M3uaError.UNSUPPORTED_MESSAGE_TYPE);
    }
    return readParameters(type, octets, length);
  }

  /** Whether the header says ERR, however wrong the rest may be. */
  static boolean isError(byte[] octets) {
    return octets.length >= 4 && M3uaType.of(octets[2], octets[3]) == M3uaType.ERR;
  }

  /** Parameters that this end has no use for are skipped. */
  private static Result readParameters(M3uaType type, byte[] octets, int end) {
    ByteBuffer in = ByteBuffer.wrap(octets);
    M3uaMessage message = M3uaMessage.of(type);
    for (int at = Frame.HEADER; at < end; ) {
      int length = end - at < PARAMETER_HEADER ? 0 : in.getChar(at + 2);
      if (length < PARAMETER_HEADER || length > end - at) {
        return new Malformed(M3uaError.PARAMETER_FIELD_ERROR);
      }
      M3uaTag tag = M3uaTag.of(in.getChar(at));
      if (tag != null) {
        if (!tag.allowsLength.test(length - PARAMETER_HEADER)) {
          return new Malformed(M3uaError.PARAMETER_FIELD_ERROR);
        }
        if (message.value(tag) != null) {
          return new Malformed(M3uaError.UNEXPECTED_PARAMETER);
        }
        message = message.with(tag, Arrays.copyOfRange(octets, at + PARAMETER_HEADER, at + length));
      }
      at += padded(length);
    }
    for (M3uaTag tag : type.mandatory) {
      if (message.value(tag) == null) {
        return new Malformed(M3uaError.MISSING_PARAMETER);
      }
    }
    return message;
  }
}
