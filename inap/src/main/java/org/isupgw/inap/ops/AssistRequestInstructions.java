package org.isupgw.inap.ops;

import java.util.Optional;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;

/**
 * The assisting SSF asks what to do with a call that was sent to its resources.
 *
 * @param correlationId coded as a generic number, unlike every other correlation id
 */
public record AssistRequestInstructions(Octets correlationId) implements Operation {
  /** For a call whose called number tells the SCF which dialogue it belongs to. */
  public static AssistRequestInstructions of(PartyNumber number) {
    return new AssistRequestInstructions(Parameters.GENERIC_NUMBER.encode(number).octets());
  }

  /**
   * For the correlation id of an IAM, which is coded as generic digits. One that is not BCD has no
   * form as a number, and is sent as it came.
   */
  public static AssistRequestInstructions ofGenericDigits(Octets correlationId) {
    return GenericDigits.read(correlationId)
        .map(signals -> of(PartyNumber.of(NatureOfAddress.UNKNOWN, signals)))
        .orElseGet(() -> new AssistRequestInstructions(correlationId));
  }

  /** The id as a number, or empty if it is too short to be one. */
  public Optional<PartyNumber> number() {
    return Parameters.GENERIC_NUMBER.decode(correlationId);
  }
}
