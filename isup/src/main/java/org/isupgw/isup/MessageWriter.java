package org.isupgw.isup;

import java.util.List;

/** Lays one message out (Q.767 C.1). */
final class MessageWriter {
  private final MessageType type;
  private final List<RawParameter> parameters;
  private final byte[] out;
  private int next;

  private MessageWriter(IsupMessage message, int start, int length) {
    type = message.type();
    parameters = message.parameters();
    out = new byte[start + 1 + length];
    out[start] = (byte) message.typeCode();
    next = start + 1;
  }

  /** The message, after {@code start} octets that are left for the caller to fill. */
  static byte[] write(IsupMessage message, int start) {
    Octets verbatim = message.verbatim();
    if (verbatim != null) {
      MessageWriter writer = new MessageWriter(message, start, verbatim.length());
      writer.put(verbatim);
      return writer.out;
    }
    check(message.type(), message.parameters());
    MessageWriter writer = new MessageWriter(message, start, length(message));
    writer.writeParts();
    return writer.out;
  }

  private static void check(MessageType type, List<RawParameter> parameters) {
    Layout layout = type.parts();
    for (int i = 0; i < layout.mandatoryCount(); i++) {
      Parameter<?> needed = layout.mandatory(i);
      if (i == parameters.size() || parameters.get(i).code() != needed.code()) {
        throw new IllegalArgumentException(type + " lacks its mandatory parameter " + needed);
      }
      int length = parameters.get(i).octets().length();
      if (i < layout.fixed().size() && length != needed.fixedLength()) {
        throw new IllegalArgumentException(
            needed
                + " in "
                + type
                + " must have length "
                + needed.fixedLength()
                + ", not "
                + length);
      }
    }
    if (!layout.hasOptionalPart() && parameters.size() > layout.mandatoryCount()) {
      throw new IllegalArgumentException(
          type
              + " has no optional part to carry parameter "
              + parameters.get(layout.mandatoryCount()));
    }
  }

  private static int length(IsupMessage message) {
    Layout layout = message.type().parts();
    int options = message.parameters().size() - layout.mandatoryCount();
    int length =
        layout.pointerCount() + layout.variable().size() + (options == 0 ? 0 : 2 * options + 1);
    for (RawParameter parameter : message.parameters()) {
      length += parameter.octets().length();
    }
    return length;
  }

  private void writeParts() {
    Layout layout = type.parts();
    int index = 0;
    while (index < layout.fixed().size()) {
      put(parameters.get(index++).octets());
    }
    int pointer = next;
    next += layout.pointerCount();
    while (index < layout.mandatoryCount()) {
      pointHere(pointer++);
      putWithLength(parameters.get(index++).octets());
    }
    if (index < parameters.size()) {
      pointHere(pointer);
    }
    // The end octet, and the pointer to an absent optional part, are the array's zeros.
    for (RawParameter option : parameters.subList(index, parameters.size())) {
      out[next++] = (byte) option.code();
      putWithLength(option.octets());
    }
  }

  private void pointHere(int pointer) {
    if (next - pointer > 0xFF) {
      throw new IllegalArgumentException(
          "the mandatory parameters of " + type + " are too long for a pointer to reach past them");
    }
    out[pointer] = (byte) (next - pointer);
  }

  private void putWithLength(Octets content) {
    out[next++] = (byte) content.length();
    put(content);
  }

  private void put(Octets content) {
    content.copyTo(out, next);
    next += content.length();
  }
}
