package org.isupgw.isup;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Splits one message into its parameters (Q.767 C.1), finding the format errors of 4.1.1.3. */
final class MessageReader {
  /** Leaves the reader at the first fault. It never leaves the codec. */
  static final class Malformed extends Exception {
    private static final long serialVersionUID = 1L;

    private final int offset;
    private final String reason;

    Malformed(int offset, String reason) {
      super(reason, null, false, false);
      this.offset = offset;
      this.reason = reason;
    }

    <T> Decoded<T> asError() {
      return new Decoded.FormatError<>(offset, reason);
    }
  }

  /** HIF-004 Table 31 gives INR no optional part. An INF with nothing in it may be sent alike. */
  private static final Set<MessageType> POINTER_MAY_LACK = Set.of(MessageType.INR, MessageType.INF);

  private final Octets in;
  private final List<RawParameter> parameters = new ArrayList<>();

  /** Where the next part starts if there are no gaps. */
  private int next;

  /** Whether the writer would lay these parameters out in the same way. */
  private boolean regular = true;

  private MessageReader(Octets in, int start) {
    this.in = in;
    this.next = start;
  }

  static IsupMessage read(Dialect dialect, Octets in, int start) throws Malformed {
    if (start >= in.length()) {
      throw new Malformed(in.length(), "the message ends before its type");
    }
    int code = in.get(start);
    MessageType type = dialect.messageType(code);
    if (type.parts().opaque()) {
      return new IsupMessage(type, code, List.of(), in.from(start + 1));
    }
    MessageReader reader = new MessageReader(in, start + 1);
    try {
      reader.readParts(type.parts(), POINTER_MAY_LACK.contains(type));
    } catch (Malformed malformed) {
      if (type != MessageType.UNKNOWN) {
        throw malformed;
      }
      // That an unknown message has only an optional part was a guess, so this is no format error.
      return new IsupMessage(type, code, List.of(), in.from(start + 1));
    }
    boolean regular = reader.regular && reader.next == in.length();
    return new IsupMessage(type, code, reader.parameters, regular ? null : in.from(start + 1));
  }

  private void readParts(Layout layout, boolean pointerMayLack) throws Malformed {
    for (Parameter<?> parameter : layout.fixed()) {
      int end = next + parameter.fixedLength();
      if (end > in.length()) {
        throw new Malformed(in.length(), "the message ends before " + parameter + " is complete");
      }
      parameters.add(new RawParameter(parameter.code(), in.slice(next, end)));
      next = end;
    }
    if (pointerMayLack && next == in.length()) {
      regular = false;
      return;
    }
    int pointer = next;
    int pointersEnd = pointer + layout.pointerCount();
    if (pointersEnd > in.length()) {
      throw new Malformed(in.length(), "the message ends before its pointers are complete");
    }
    next = pointersEnd;
    for (Parameter<?> parameter : layout.variable()) {
      follow(pointer++, pointersEnd, parameter.name());
      readContent(parameter.code());
    }
    if (layout.hasOptionalPart() && in.get(pointer) != 0) {
      follow(pointer, pointersEnd, "the optional part");
      readOptionalPart();
    }
  }

  private void follow(int pointer, int pointersEnd, String target) throws Malformed {
    int at = pointer + in.get(pointer);
    if (at < pointersEnd) {
      throw new Malformed(pointer, "the pointer to " + target + " points at a pointer");
    }
    if (at >= in.length()) {
      throw new Malformed(
          pointer, "the pointer to " + target + " points past the end of the message");
    }
    regular &= at == next;
    next = at;
  }

  private void readOptionalPart() throws Malformed {
    regular &= in.get(next) != 0;
    while (in.get(next) != 0) {
      readContent(in.get(next++));
      if (next == in.length()) {
        throw new Malformed(next, "the optional part has no end octet");
      }
    }
    next++;
  }

  private void readContent(int code) throws Malformed {
    if (next == in.length()) {
      throw new Malformed(next, "the message ends before the length of " + Parameters.nameOf(code));
    }
    int end = next + 1 + in.get(next);
    if (end > in.length()) {
      throw new Malformed(
          next,
          "the length of "
              + Parameters.nameOf(code)
              + ", "
              + in.get(next)
              + ", runs past the end of the message");
    }
    parameters.add(new RawParameter(code, in.slice(next + 1, end)));
    next = end;
  }
}
