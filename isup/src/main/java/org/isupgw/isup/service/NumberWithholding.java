package org.isupgw.isup.service;

import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_GEODETIC_LOCATION;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_NUMBER;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.GENERIC_DIGITS;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.INFORMATION;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.MCID_RESPONSE;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.isup.AccessTransport;
import org.isupgw.isup.Information;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.McidResponse;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.isup.profile.RestrictedNumbers;

/**
 * Keeps restricted numbers from an exchange that is not to have them (Q.767 E.4.1.1.1, E.8.2). It
 * stands next to the circuit, so that it also sees the answers that other procedures make.
 */
final class NumberWithholding extends Procedure {
  /** The numbers that say of themselves whether they may be shown. */
  private static final List<Parameter<PartyNumber>> NUMBERS =
      List.of(
          CALLING_NUMBER,
          GENERIC_NUMBER,
          LOCATION_NUMBER,
          REDIRECTING_NUMBER,
          ORIGINAL_CALLED_NUMBER,
          CALLED_IN_NUMBER,
          CALL_TRANSFER_NUMBER);

  /** What else may hold the caller's number, or name the caller. */
  private static final List<Parameter<?>> OF_CALLER =
      List.of(LOCATION_NUMBER, CALLING_GEODETIC_LOCATION, CHARGED_PARTY, GENERIC_DIGITS, DISPLAY);

  /** Q.931's identifiers of a party's number and subaddress (E.4.2.2.4, E.8.2.4). */
  private static final Set<Integer> CALLING_ELEMENTS = Set.of(0x6C, 0x6D);

  private static final Set<Integer> CONNECTED_ELEMENTS = Set.of(0x4C, 0x4D);

  NumberWithholding(ServiceCall call) {
    super(call);
  }

  @Override
  void send(IsupMessage message) {
    if (isExempt()) {
      super.send(message);
    } else if (message.type() != MessageType.PAM) {
      // What a PAM holds is not read, and may be an INF with the number.
      super.send(withoutRestricted(message));
    }
  }

  @Override
  void release(IsupMessage rel, boolean hungUp) {
    super.release(isExempt() ? rel : withoutRestricted(rel), hungUp);
  }

  private boolean isExempt() {
    return call.profile.get(RestrictedNumbers.AGREED) == RestrictedNumbers.EMERGENCY_ONLY
        && call.user.isEmergency();
  }

  private static IsupMessage withoutRestricted(IsupMessage message) {
    IsupMessage left = message;
    if (isRestricted(message, CALLING_NUMBER)) {
      left = withoutCaller(left);
    } else if (message.all(GENERIC_NUMBER).stream().anyMatch(NumberWithholding::hidesCaller)) {
      left = withoutElements(left, CALLING_ELEMENTS);
    }
    if (isRestricted(message, CONNECTED_NUMBER)) {
      left = withoutAdditional(left, Qualifier.ADDITIONAL_CONNECTED);
      left = withoutElements(left, CONNECTED_ELEMENTS);
      left = left.with(CONNECTED_NUMBER, PartyNumber.NOT_AVAILABLE);
    }
    for (Parameter<PartyNumber> key : NUMBERS) {
      left = without(left, key, NumberWithholding::isRestricted);
    }
    return mayShowRedirection(message) ? left : left.without(REDIRECTION_NUMBER);
  }

  /** An INF or IRS says whether it holds the number. */
  private static IsupMessage withoutCaller(IsupMessage message) {
    IsupMessage left = withoutElements(message, CALLING_ELEMENTS).without(CALLING_NUMBER);
    left = withoutAdditional(left, Qualifier.ADDITIONAL_CALLING);
    for (Parameter<?> key : OF_CALLER) {
      left = left.without(key);
    }
    var information = left.get(INFORMATION);
    if (information.isPresent()) {
      var none = Information.CallingAddress.NOT_AVAILABLE;
      left = left.with(INFORMATION, information.get().with(Information.CALLING_ADDRESS, none));
    }
    var response = left.get(MCID_RESPONSE);
    return response.isPresent()
        ? left.with(MCID_RESPONSE, response.get().with(McidResponse.INCLUDED, false))
        : left;
  }

  /**
   * Its restriction may follow in a later message, so it needs leave in its own. That of a REL is
   * an address to route by.
   */
  private static boolean mayShowRedirection(IsupMessage message) {
    return message
        .get(REDIRECTION_NUMBER_RESTRICTION)
        .map(Presentation.ALLOWED::equals)
        .orElse(message.type() == MessageType.REL);
  }

  private static boolean hidesCaller(PartyNumber generic) {
    return generic.qualifier().equals(Qualifier.ADDITIONAL_CALLING) && isRestricted(generic);
  }

  private static boolean isRestricted(IsupMessage message, Parameter<PartyNumber> key) {
    return message.isMalformed(key)
        || message.all(key).stream().anyMatch(NumberWithholding::isRestricted);
  }

  /** "Not available" with digits all the same is no leave to show them. */
  private static boolean isRestricted(PartyNumber number) {
    return number.presentation() != Presentation.ALLOWED
        && !(number.presentation() == Presentation.NOT_AVAILABLE && number.digits().isEmpty());
  }

  private static IsupMessage withoutAdditional(IsupMessage message, Qualifier qualifier) {
    return without(message, GENERIC_NUMBER, number -> number.qualifier().equals(qualifier));
  }

  /** One that cannot be read goes too, as it may be restricted. */
  private static IsupMessage without(
      IsupMessage message, Parameter<PartyNumber> key, Predicate<PartyNumber> unwanted) {
    return message.retaining(
        raw ->
            raw.code() != key.code()
                || key.decode(raw.octets()).filter(unwanted.negate()).isPresent());
  }

  private static IsupMessage withoutElements(IsupMessage message, Set<Integer> identifiers) {
    Optional<AccessTransport> left =
        message
            .get(ACCESS_TRANSPORT)
            .map(
                transport ->
                    transport.elements().stream()
                        .filter(element -> !identifiers.contains(element.identifier()))
                        .toList())
            .filter(elements -> !elements.isEmpty())
            .map(AccessTransport::new);
    return left.map(kept -> message.with(ACCESS_TRANSPORT, kept))
        .orElseGet(() -> message.without(ACCESS_TRANSPORT));
  }
}
