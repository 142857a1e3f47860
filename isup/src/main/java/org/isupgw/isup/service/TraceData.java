package org.isupgw.isup.service;

import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.EXCHANGE_TRUNK;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;

import java.util.HexFormat;
import java.util.Optional;
import java.util.StringJoiner;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;

/**
 * The identification data of a traced call, from its IAM and its IRS (163 TR 75.98 Annex A 13.6,
 * ETR 164 11.7.2). The generic number is the caller's own word, and has no place here (Annex E 4).
 */
final class TraceData {
  private TraceData() {}

  static String of(ServiceCall call, Optional<IsupMessage> irs) {
    StringJoiner text = new StringJoiner("; ");
    IsupMessage iam = call.iam();
    Optional<String> first = number(call, iam, CALLING_NUMBER);
    Optional<String> given = irs.flatMap(it -> number(call, it, CALLING_NUMBER));
    text.add("calling number " + given.or(() -> first).orElse("not available"));
    first
        .filter(number -> given.isPresent() && !given.equals(first))
        .ifPresent(number -> text.add("in the IAM " + number));
    number(call, iam, ORIGINAL_CALLED_NUMBER)
        .ifPresent(n -> text.add("original called number " + n));
    number(call, iam, REDIRECTING_NUMBER).ifPresent(n -> text.add("redirecting number " + n));
    number(call, iam, CALLED_IN_NUMBER).ifPresent(n -> text.add("called IN number " + n));
    irs.flatMap(it -> it.get(CHARGED_PARTY))
        .or(() -> iam.get(CHARGED_PARTY))
        .ifPresent(id -> text.add("charged party " + HexFormat.of().formatHex(id.toByteArray())));
    irs.filter(any -> call.hasNationalParameters())
        .flatMap(it -> it.get(EXCHANGE_TRUNK))
        .map(id -> id.exchange().value() + ", trunk " + id.trunk().replaceAll("[^ -~]", "."))
        .ifPresent(id -> text.add("exchange " + id));
    return text.toString();
  }

  private static Optional<String> number(
      ServiceCall call, IsupMessage message, Parameter<PartyNumber> key) {
    return message
        .get(key)
        .filter(number -> !number.digits().isEmpty())
        .map(
            number ->
                call.trunk.numbers().apply(number)
                    + (number.presentation() == PartyNumber.Presentation.ALLOWED
                        ? ""
                        : " (restricted)")
                    + (number.incomplete() ? " (incomplete)" : ""));
  }
}
