package org.isupgw.sigtran;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An M3UA message (RFC 4666 3.1, 3.2). Parameters are sent in the order they were added. */
record M3uaMessage(M3uaType type, List<Parameter> parameters) implements M3uaDecoder.Result {
  static final int VERSION = 1;
  static final int PARAMETER_HEADER = 4;

  /** What comes before the user's octets in Protocol Data: OPC, DPC, SI, NI, MP and SLS. */
  static final int LABEL = 12;

  record Parameter(M3uaTag tag, byte[] value) {}

  static M3uaMessage of(M3uaType type) {
    return new M3uaMessage(type, List.of());
  }

  /** Adds the parameter, unless the value is null. */
  M3uaMessage with(M3uaTag tag, byte @Nullable [] value) {
    if (value == null) {
      return this;
    }
    List<Parameter> more = new ArrayList<>(parameters);
    more.add(new Parameter(tag, value));
    return new M3uaMessage(type, more);
  }

  M3uaMessage with(M3uaTag tag, OptionalLong word) {
    return word.isPresent() ? with(tag, word.getAsLong()) : this;
  }

  M3uaMessage with(M3uaTag tag, long word) {
    return with(tag, ByteBuffer.allocate(4).putInt((int) word).array());
  }

  /** Adds the parameter, unless there are no words. */
  M3uaMessage with(M3uaTag tag, List<Long> words) {
    ByteBuffer value = ByteBuffer.allocate(4 * words.size());
    words.forEach(word -> value.putInt(word.intValue()));
    return words.isEmpty() ? this : with(tag, value.array());
  }

  /** Names those of the routing contexts that have a number. */
  M3uaMessage withContexts(List<Long> contexts) {
    return with(
        M3uaTag.ROUTING_CONTEXT, contexts.stream().filter(c -> c != RoutingContext.NONE).toList());
  }

  /** Adds Protocol Data (3.3.1). ITU networks have no message priority. */
  M3uaMessage with(Msu msu) {
    ByteBuffer value = ByteBuffer.allocate(LABEL + msu.data().length);
    value.putInt(msu.opc().value()).putInt(msu.dpc().value());
    value.put((byte) msu.serviceIndicator()).put((byte) msu.networkIndicator());
    value.put((byte) 0).put((byte) msu.sls()).put(msu.data());
    return with(M3uaTag.PROTOCOL_DATA, value.array());
  }

  byte @Nullable [] value(M3uaTag tag) {
    for (Parameter parameter : parameters) {
      if (parameter.tag == tag) {
        return parameter.value;
      }
    }
    return null;
  }

  /** The parameter as unsigned 32-bit words; none if it is absent. */
  List<Long> words(M3uaTag tag) {
    byte[] value = value(tag);
    if (value == null) {
      return List.of();
    }
    List<Long> words = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(value); in.remaining() >= 4; ) {
      words.add(Integer.toUnsignedLong(in.getInt()));
    }
    return words;
  }

  OptionalLong word(M3uaTag tag) {
    List<Long> words = words(tag);
    return words.isEmpty() ? OptionalLong.empty() : OptionalLong.of(words.get(0));
  }

  /** The Protocol Data; null if it is absent or a field is too wide for an ITU network. */
  @Nullable Msu msu() {
    byte[] value = value(M3uaTag.PROTOCOL_DATA);
    if (value == null) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(value);
    int opc = in.getInt();
    int dpc = in.getInt();
    int service = Byte.toUnsignedInt(in.get());
    int network = Byte.toUnsignedInt(in.get());
    int sls = in.getShort() & 0xFF;
    if ((opc | dpc) >>> 14 != 0 || service > 15 || network > 3) {
      return null;
    }
    byte[] data = new byte[in.remaining()];
    in.get(data);
    return new Msu(new Spc(opc), new Spc(dpc), service, network, sls, data);
  }

  byte[] encode() {
    int length = Frame.HEADER;
    for (Parameter parameter : parameters) {
      length += padded(PARAMETER_HEADER + parameter.value.length);
    }
    ByteBuffer out = ByteBuffer.allocate(length);
    out.put((byte) VERSION).put((byte) 0).put((byte) type.messageClass).put((byte) type.code);
    out.putInt(length);
    for (Parameter parameter : parameters) {
      out.putShort((short) parameter.tag.code);
      out.putShort((short) (PARAMETER_HEADER + parameter.value.length)).put(parameter.value);
      out.position(padded(out.position()));
    }
    return out.array();
  }

  static int padded(int length) {
    return (length + 3) & ~3;
  }
}
