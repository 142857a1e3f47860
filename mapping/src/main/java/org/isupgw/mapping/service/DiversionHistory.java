package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RedirectionInformation;
import org.isupgw.isup.RedirectionInformation.Redirecting;
import org.isupgw.isup.RedirectionReason;
import org.isupgw.mapping.trunk.SipTrunk;

/**
 * The diversions of a call, oldest first. ISUP names the first and the last and counts the others.
 *
 * @param target where the last one led
 */
record DiversionHistory(List<Step> steps, Party target) {
  /** The most that the redirection counter may say (163 TR 75.98, Annex D). */
  static final int MAX_DIVERSIONS = 5;

  static final DiversionHistory NONE = new DiversionHistory(List.of(), Party.UNKNOWN);

  /** Someone who was called. The number's own presentation indicator does not count. */
  record Party(Optional<PartyNumber> number, boolean withheld) {
    static final Party UNKNOWN = new Party(Optional.empty(), false);

    static Party of(Optional<PartyNumber> number, IsupMessage iam, SipTrunk trunk) {
      return new Party(
          number.filter(Identities::isAvailable),
          number.filter(n -> Identities.isWithheld(n, iam, trunk)).isPresent());
    }

    /** The party as a URI that this peer may see. */
    String uri(SipTrunk trunk) {
      if (withheld && (!trunk.trusted() || number.isEmpty())) {
        return Identities.ANONYMOUS_URI;
      }
      return number
          .map(n -> SipTrunk.uri(trunk.numbers().text(n), trunk.ownHost()))
          .orElse("sip:unknown@unknown.invalid");
    }

    IsupMessage into(IsupMessage iam, Parameter<PartyNumber> key) {
      boolean withhold = withheld || iam.get(key).filter(Identities::isWithheld).isPresent();
      return number.map(n -> iam.with(key, Identities.restrictedIf(withhold, n))).orElse(iam);
    }
  }

  /** One diversion. */
  record Step(Party by, DiversionReason reason) {
    static final Step UNKNOWN = new Step(Party.UNKNOWN, DiversionReason.UNKNOWN);
  }

  static DiversionHistory of(IsupMessage iam, SipTrunk trunk) {
    Party called = new Party(CarrierRouting.directoryNumber(iam), false);
    Indicators<RedirectionInformation> information =
        iam.get(REDIRECTION_INFORMATION).orElse(RedirectionInformation.EMPTY);
    if (information.get(RedirectionInformation.REDIRECTING) == Redirecting.NONE
        && !iam.has(REDIRECTING_NUMBER)) {
      return new DiversionHistory(List.of(), called);
    }
    Party first = Party.of(iam.get(ORIGINAL_CALLED_NUMBER), iam, trunk);
    Party last = Party.of(iam.get(REDIRECTING_NUMBER), iam, trunk);
    int count = information.get(RedirectionInformation.COUNTER);
    List<Step> steps = new ArrayList<>();
    if (count > 1) {
      steps.add(
          new Step(
              first, DiversionReason.of(information.get(RedirectionInformation.ORIGINAL_REASON))));
      steps.addAll(Collections.nCopies(count - 2, Step.UNKNOWN));
    }
    steps.add(
        new Step(
            count <= 1 && last.equals(Party.UNKNOWN) ? first : last,
            DiversionReason.of(information.get(RedirectionInformation.REASON))));
    return new DiversionHistory(steps, called);
  }

  static boolean isAllRestricted(IsupMessage iam) {
    return iam.get(REDIRECTION_INFORMATION)
        .map(information -> information.get(RedirectionInformation.REDIRECTING))
        .filter(
            kind ->
                kind == Redirecting.DIVERTED_ALL_RESTRICTED
                    || kind == Redirecting.REROUTED_ALL_RESTRICTED)
        .isPresent();
  }

  boolean isEmpty() {
    return steps.isEmpty();
  }

  Step last() {
    return steps.get(steps.size() - 1);
  }

  /** This history, after its target has diverted the call once more. */
  DiversionHistory then(DiversionReason reason, Party next) {
    List<Step> longer = new ArrayList<>(steps);
    longer.add(new Step(target, reason));
    return new DiversionHistory(longer, next);
  }

  /**
   * This history, begun by the translation of a service number, unless it names that already. ISUP
   * does not say whether the translation came before or after the diversions.
   */
  DiversionHistory from(PartyNumber service, SipTrunk trunk) {
    if (Stream.concat(steps.stream().map(Step::by), Stream.of(target))
        .flatMap(party -> party.number().stream())
        .anyMatch(named -> Identities.same(named, service, trunk))) {
      return this;
    }
    List<Step> longer = new ArrayList<>(steps);
    longer.add(0, new Step(new Party(Optional.of(service), false), DiversionReason.TRANSLATED));
    return new DiversionHistory(longer, target);
  }

  /** The IAM with these diversions, of which there is at least one. */
  IsupMessage into(IsupMessage iam) {
    Step first = steps.get(0);
    boolean restricted = isAllRestricted(iam) || (first.by().withheld() && last().by().withheld());
    Indicators<RedirectionInformation> information =
        RedirectionInformation.EMPTY
            .with(
                RedirectionInformation.REDIRECTING,
                restricted ? Redirecting.DIVERTED_ALL_RESTRICTED : Redirecting.DIVERTED)
            .with(RedirectionInformation.ORIGINAL_REASON, originalReason(first.reason()))
            .with(RedirectionInformation.COUNTER, Math.min(steps.size(), MAX_DIVERSIONS))
            .with(RedirectionInformation.REASON, last().reason().isup());
    IsupMessage numbered =
        first.by().into(last().by().into(iam, REDIRECTING_NUMBER), ORIGINAL_CALLED_NUMBER);
    return numbered.with(REDIRECTION_INFORMATION, information);
  }

  /** That field has no codes for deflection and for a mobile out of reach. */
  private static RedirectionReason originalReason(DiversionReason reason) {
    boolean coded = reason.isup().value() <= RedirectionReason.UNCONDITIONAL.value();
    return coded ? reason.isup() : RedirectionReason.UNKNOWN;
  }
}
