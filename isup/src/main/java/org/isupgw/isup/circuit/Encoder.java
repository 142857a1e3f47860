package org.isupgw.isup.circuit;

import static org.isupgw.isup.Parameters.USER_TO_USER;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RawParameter;

/** Encodes messages so that they fit a signalling link. */
final class Encoder {
  /** The signalling information field has 272 octets, 4 of them for the routing label. */
  private static final int MOST_OCTETS = 268;

  /** A message as it goes out, and whether it lost parameters on the way. */
  record Encoded(IsupMessage message, byte[] octets, boolean shortened) {}

  private Encoder() {}

  /**
   * Of a message that is too long, user-to-user information goes first (Q.767 E.2.1.3), and then
   * the longest optional parameters.
   */
  static Encoded encode(IsupCodec codec, Cic cic, IsupMessage message) {
    IsupMessage fitting = message;
    byte[] octets = codec.encode(new CircuitMessage(cic, fitting));
    boolean shortened = octets.length > MOST_OCTETS;
    while (octets.length > MOST_OCTETS) {
      fitting = shorten(fitting);
      octets = codec.encode(new CircuitMessage(cic, fitting));
    }
    return new Encoded(fitting, octets, shortened);
  }

  private static IsupMessage shorten(IsupMessage message) {
    List<RawParameter> parameters = new ArrayList<>(message.parameters());
    List<RawParameter> optional =
        parameters.subList(message.type().mandatory().size(), parameters.size());
    if (optional.isEmpty()) {
      throw new IllegalArgumentException(message.type() + " is too long for a signalling link");
    }
    optional.remove(
        Collections.max(
            optional,
            Comparator.comparing((RawParameter raw) -> raw.code() == USER_TO_USER.code())
                .thenComparingInt(raw -> raw.octets().length())));
    return message.withParameters(parameters);
  }
}
