package org.isupgw.isup.service;

import java.util.Optional;
import org.isupgw.isup.Octets;
import org.isupgw.isup.tariff.Tariff;

/**
 * The charging application of ES 201 296 for one circuit's call. Its messages are in BER, which a
 * module above this one reads. It does not call back into the chain.
 */
public interface TariffApplication {
  /** What has become of a message. */
  sealed interface Outcome {}

  /** The call's meter has it. */
  record Taken(Octets acknowledgement) implements Outcome {}

  /** It has changed nothing. */
  record Refused(Octets acknowledgement, String why) implements Outcome {}

  /**
   * It was an acknowledgement.
   *
   * @param partner how its sender identifies the call; empty if it could not be read
   */
  record Acknowledged(boolean accepted, String partner) implements Outcome {}

  /** Takes a whole message from the callee's side, where the circuit may not be answered yet. */
  Outcome fromCallee(Octets message, boolean answered);

  /** Takes a whole message from the caller's side, which has no say in the charge. */
  Outcome fromCaller(Octets message);

  /** The callee has answered. */
  void answered();

  /**
   * The crgt for a tariff; empty if ES 201 296 cannot express it.
   *
   * @param partner as the latest {@link Acknowledged} had it, or empty
   */
  Optional<Octets> tell(Tariff tariff, String partner);
}
