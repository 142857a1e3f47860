package org.isupgw.mapping;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;

/**
 * The new destination in the diagnostics of cause 22, which SIP has in the Contact of a 301 (RFC
 * 3398 7.2.4.1). It is a called party number with its name and length.
 */
final class NewNumber {
  /** Exchanges also pass on the form that the subscriber's equipment gave them. */
  private static final int Q931_CALLED_NUMBER = 0x70;

  private static final Map<Integer, NatureOfAddress> Q931_TYPES =
      Map.of(
          1, NatureOfAddress.INTERNATIONAL,
          2, NatureOfAddress.NATIONAL,
          4, NatureOfAddress.SUBSCRIBER);
  private static final Pattern DIGITS = Pattern.compile("[0-9]{1,20}");

  private NewNumber() {}

  static Optional<PartyNumber> of(Cause cause) {
    byte[] all = cause.diagnostics().toByteArray();
    int length = all.length < 2 ? 0 : all[1] & 0xFF;
    if (!cause.value().equals(CauseValue.NUMBER_CHANGED) || length < 2 || length > all.length - 2) {
      return Optional.empty();
    }
    byte[] content = Arrays.copyOfRange(all, 2, 2 + length);
    Optional<PartyNumber> number =
        all[0] == CALLED_NUMBER.code()
            ? CALLED_NUMBER.decode(Octets.copyOf(content))
            : all[0] == Q931_CALLED_NUMBER ? q931(content) : Optional.empty();
    return number.filter(NewNumber::isPlain);
  }

  /** The cause with that number, if it is cause 22. */
  static Cause add(Cause cause, PartyNumber number) {
    if (!cause.value().equals(CauseValue.NUMBER_CHANGED) || !isPlain(number)) {
      return cause;
    }
    Octets content = CALLED_NUMBER.encode(number).octets();
    ByteBuffer all = ByteBuffer.allocate(2 + content.length());
    all.put((byte) CALLED_NUMBER.code()).put((byte) content.length()).put(content.toByteArray());
    return cause.withDiagnostics(Octets.copyOf(all.array()));
  }

  private static Optional<PartyNumber> q931(byte[] content) {
    NatureOfAddress nature = Q931_TYPES.getOrDefault(content[0] >> 4 & 7, NatureOfAddress.UNKNOWN);
    return Optional.of(new String(content, 1, content.length - 1, StandardCharsets.US_ASCII))
        .filter(DIGITS.asMatchPredicate())
        .map(digits -> PartyNumber.of(nature, digits));
  }

  private static boolean isPlain(PartyNumber number) {
    return DIGITS.matcher(number.digits()).matches();
  }
}
