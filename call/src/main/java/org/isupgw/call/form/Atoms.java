package org.isupgw.call.form;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.sdp.Codec;

/** The types that are stored as one JSON number, text or truth value. */
final class Atoms {
  private static final HexFormat HEX = HexFormat.of();

  private Atoms() {}

  static Map<Class<?>, Form> all() {
    Map<Class<?>, Form> all = new HashMap<>();
    Form truth = new Form("boolean", value -> BooleanNode.valueOf((Boolean) value), Atoms::truth);
    all.put(Boolean.class, truth);
    number(all, Integer.class, Integer::longValue, Math::toIntExact);
    number(all, Long.class, Long::longValue, Long::valueOf);
    number(all, Instant.class, Instant::toEpochMilli, Instant::ofEpochMilli);
    number(all, Duration.class, Duration::toMillis, Duration::ofMillis);
    text(all, String.class, text -> text, text -> text);
    text(all, BigDecimal.class, BigDecimal::toString, BigDecimal::new);
    text(all, Octets.class, Atoms::hex, Atoms::octets);
    text(all, InetSocketAddress.class, Atoms::text, Atoms::socket);
    text(all, IsupMessage.class, Atoms::text, Atoms::message);
    text(all, Codec.class, Atoms::text, Atoms::codec);
    return all;
  }

  static String textOf(JsonNode node) {
    if (!node.isTextual()) {
      throw new IllegalArgumentException("a text is missing");
    }
    return node.textValue();
  }

  private static <T> void number(
      Map<Class<?>, Form> to, Class<T> type, ToLongFunction<T> write, LongFunction<T> read) {
    to.put(
        type,
        new Form(
            type.getSimpleName(),
            value -> LongNode.valueOf(write.applyAsLong(type.cast(value))),
            node -> read.apply(numberOf(node))));
  }

  private static <T> void text(
      Map<Class<?>, Form> to, Class<T> type, Function<T, String> write, Function<String, T> read) {
    to.put(
        type,
        new Form(
            type.getSimpleName(),
            value -> TextNode.valueOf(write.apply(type.cast(value))),
            node -> read.apply(textOf(node))));
  }

  private static long numberOf(JsonNode node) {
    if (!node.isIntegralNumber()) {
      throw new IllegalArgumentException("a number is missing");
    }
    return node.longValue();
  }

  private static Boolean truth(JsonNode node) {
    if (!node.isBoolean()) {
      throw new IllegalArgumentException("true or false is missing");
    }
    return node.booleanValue();
  }

  private static String hex(Octets octets) {
    return HEX.formatHex(octets.toByteArray());
  }

  private static Octets octets(String hex) {
    return Octets.copyOf(HEX.parseHex(hex));
  }

  /** As {@code c0000201 5060}: in octets, so that reading it can never ask DNS. */
  private static String text(InetSocketAddress socket) {
    return HEX.formatHex(socket.getAddress().getAddress()) + " " + socket.getPort();
  }

  private static InetSocketAddress socket(String text) {
    String[] fields = text.split(" ", 2);
    try {
      InetAddress address = InetAddress.getByAddress(HEX.parseHex(fields[0]));
      return new InetSocketAddress(address, Integer.parseInt(fields[1]));
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("an address has the wrong length", e);
    }
  }

  /**
   * As {@code REL 18:8090}, by parameter and not in a wire format, since a message that is on its
   * way between two legs need not suit any profile. An unknown type is its code.
   */
  private static String text(IsupMessage message) {
    boolean known = message.type() != MessageType.UNKNOWN;
    StringBuilder text = new StringBuilder(known ? message.type().name() : "" + message.typeCode());
    for (RawParameter raw : message.parameters()) {
      text.append(' ').append(raw.code()).append(':').append(hex(raw.octets()));
    }
    return text.toString();
  }

  private static IsupMessage message(String text) {
    String[] fields = text.split(" ", -1);
    List<RawParameter> parameters = new ArrayList<>();
    for (int i = 1; i < fields.length; i++) {
      int colon = fields[i].indexOf(':');
      int code = Integer.parseInt(fields[i], 0, colon, 10);
      parameters.add(new RawParameter(code, octets(fields[i].substring(colon + 1))));
    }
    IsupMessage empty =
        Character.isDigit(text.charAt(0))
            ? IsupMessage.unknown(Integer.parseInt(fields[0]))
            : IsupMessage.of(MessageType.valueOf(fields[0]));
    return empty.withParameters(parameters);
  }

  /** As {@code 101 telephone-event 8000 0-15}. */
  private static String text(Codec codec) {
    String format = codec.payloadType() + " " + codec.name() + " " + codec.clockRate();
    return codec.parameters() == null ? format : format + " " + codec.parameters();
  }

  private static Codec codec(String text) {
    String[] fields = text.split(" ", 4);
    return new Codec(
        Integer.parseInt(fields[0]),
        fields[1].intern(),
        Integer.parseInt(fields[2]),
        fields.length > 3 ? fields[3] : null);
  }
}
