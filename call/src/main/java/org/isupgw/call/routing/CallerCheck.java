package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.NumberPattern;
import org.isupgw.config.ScreeningConfig.CallingNumbers;
import org.isupgw.config.ScreeningTable;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.isup.PartyNumber.Screening;
import org.isupgw.mapping.CallingIdentity;
import org.isupgw.mapping.service.Identities;
import org.isupgw.mapping.trunk.NumberPlan;

/**
 * Checks a calling number against those that its source may present, as an originating exchange
 * does (Q.767 E.4.1; 163 TR 75.98, Annex E 8).
 *
 * @param isExchange whether the source is a trunk group, whose network may have provided a number
 */
record CallerCheck(CallingNumbers rules, NumberPlan numbers, boolean isExchange) {
  /** The additional calling numbers. The first is what a SIP callee is shown. */
  static List<PartyNumber> additional(IsupMessage message) {
    return message.all(GENERIC_NUMBER).stream()
        .filter(number -> number.qualifier().equals(Qualifier.ADDITIONAL_CALLING))
        .toList();
  }

  static Optional<PartyNumber> calling(IsupMessage message) {
    return message.get(CALLING_NUMBER).filter(Identities::isAvailable);
  }

  /** Whether the source may present the calling number of this message, or the lack of one. */
  boolean permits(IsupMessage message) {
    return calling(message).map(n -> verified(n).isPresent()).orElseGet(() -> isListed(""));
  }

  /** The message with the calling number that goes on. Without a default it stays, unverified. */
  IsupMessage presented(IsupMessage message) {
    Optional<PartyNumber> given = calling(message);
    if (given.isEmpty() && isListed("")) {
      return message;
    }
    boolean withheld = message.get(CALLING_NUMBER).filter(CallingIdentity::isWithheld).isPresent();
    return given
        .flatMap(this::verified)
        .or(
            () ->
                rules
                    .defaultNumber()
                    .flatMap(numbers::parse)
                    .map(number -> withheld ? restricted(number) : number))
        .or(() -> given.map(number -> number.withScreening(Screening.USER_NOT_VERIFIED)))
        .map(number -> message.with(CALLING_NUMBER, number))
        .orElse(message);
  }

  /**
   * The message without the additional calling numbers that the source may not present.
   *
   * @param withheld whether the caller has asked for privacy, in whichever way. The calling number
   *     then says so, if need be without digits, for the number that is to take its place
   */
  IsupMessage withoutOthers(IsupMessage message, boolean withheld) {
    List<PartyNumber> kept =
        additional(message).stream().flatMap(number -> verified(number).stream()).toList();
    return withPrivacy(withAdditional(message, kept), withheld);
  }

  /**
   * For an emergency call, whose callee is to learn all that the caller has said of itself.
   *
   * @param claimed the calling number, if the default takes its place
   */
  IsupMessage keepingOthers(IsupMessage iam, Optional<PartyNumber> claimed, boolean withheld) {
    List<PartyNumber> kept =
        additional(iam).stream().findFirst().or(() -> claimed).stream()
            .map(n -> verified(n).orElse(n.withScreening(Screening.USER_NOT_VERIFIED)))
            .map(n -> (withheld ? restricted(n) : n).withQualifier(Qualifier.ADDITIONAL_CALLING))
            .toList();
    return withPrivacy(withAdditional(iam, kept), withheld);
  }

  private IsupMessage withPrivacy(IsupMessage message, boolean withheld) {
    Optional<PartyNumber> given = calling(message);
    boolean getsNone = given.isEmpty() && (rules.defaultNumber().isEmpty() || isListed(""));
    return !withheld || getsNone
        ? message
        : message.with(CALLING_NUMBER, restricted(given.orElse(PartyNumber.subsequent(""))));
  }

  private static IsupMessage withAdditional(IsupMessage message, List<PartyNumber> wanted) {
    IsupMessage next =
        message.retaining(
            raw ->
                raw.code() != GENERIC_NUMBER.code()
                    || raw.octets().isEmpty()
                    || raw.octets().get(0) != Qualifier.ADDITIONAL_CALLING.value());
    for (PartyNumber number : wanted) {
      next = next.adding(GENERIC_NUMBER, number);
    }
    return next;
  }

  /** The number in the form in which it is listed. */
  private Optional<PartyNumber> verified(PartyNumber number) {
    boolean ofNetwork = isExchange && number.screening() == Screening.NETWORK_PROVIDED;
    return new Readings(numbers)
        .of(number).stream()
            .filter(text -> !text.isEmpty())
            .filter(text -> isListed(text) || rules.defaultNumber().equals(Optional.of(text)))
            .findFirst()
            .flatMap(
                text -> text.equals(numbers.text(number)) ? Optional.of(number) : as(number, text))
            .map(sound -> ofNetwork ? sound : sound.withScreening(Screening.USER_VERIFIED_PASSED));
  }

  private Optional<PartyNumber> as(PartyNumber number, String text) {
    return numbers
        .parse(text)
        .map(form -> number.withNature(form.nature()).withSignals(form.signals()));
  }

  private boolean isListed(String number) {
    List<NumberPattern> patterns = NumberPattern.ofCaller(number, false);
    List<ScreeningTable.Row> rows = new ArrayList<>();
    rules.lists().forEach(l -> l.table().find(List.of(NumberPattern.EVERY), patterns, rows::add));
    return !rows.isEmpty();
  }

  private static PartyNumber restricted(PartyNumber number) {
    return CallingIdentity.isWithheld(number)
        ? number
        : number.withPresentation(Presentation.RESTRICTED);
  }
}
