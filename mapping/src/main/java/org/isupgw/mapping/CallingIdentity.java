package org.isupgw.mapping;

import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;

import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.isup.PartyNumber.Screening;
import org.isupgw.mapping.service.Identities;
import org.isupgw.mapping.service.InviteDraft;
import org.isupgw.mapping.service.Service;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.SipTrunk;

/** CLIP and CLIR: who is calling, and whether that may be shown (RFC 3398 12, RFC 3325). */
public final class CallingIdentity implements Service {
  CallingIdentity() {}

  /** The From header for an IAM: the number that the caller gave, or else the network's. */
  static String from(IsupMessage iam, InviteDraft invite, SipTrunk trunk) {
    if (isWithheld(iam, trunk)) {
      return "\"Anonymous\" <" + Identities.ANONYMOUS_URI + ">";
    }
    return additional(iam)
        .filter(CallingIdentity::isPublic)
        .or(() -> iam.get(CALLING_NUMBER).filter(Identities::isAvailable))
        .map(number -> address(number, invite.callerParameters(), trunk))
        .orElse("<sip:" + trunk.ownHost() + ">");
  }

  /** P-Asserted-Identity, for a trusted peer only, and Privacy. */
  @Override
  public void offer(IsupMessage iam, InviteDraft invite, SipTrunk trunk) {
    iam.get(CALLING_NUMBER)
        .filter(number -> trunk.trusted() && Identities.isAssertable(number))
        .map(number -> address(number, invite.assertedParameters(), trunk))
        .ifPresent(address -> invite.add(Identities.ASSERTED, address));
    if (isWithheld(iam, trunk)) {
      invite.add("Privacy", "id");
    }
  }

  /** A From that is not the calling number is the additional one, which nobody has verified. */
  @Override
  public IsupMessage accept(Invitation invite, IsupMessage iam, SipTrunk trunk) {
    SipHeaders headers = invite.content().headers();
    boolean withhold = asksForPrivacy(invite);
    Optional<PartyNumber> from = trunk.numbers().of(SipUri.ofAddress(invite.from()));
    Optional<PartyNumber> heard =
        Identities.asserted(headers, trunk)
            .or(() -> of(invite, trunk).filter(n -> !isSame(additional(iam), n, trunk)));
    Optional<PartyNumber> calling =
        Identities.overlay(heard, iam.get(CALLING_NUMBER), withhold, headers, trunk);
    Optional<PartyNumber> additional =
        Identities.overlay(
            from.filter(n -> !isSame(calling, n, trunk)).map(CallingIdentity::unverified),
            additional(iam),
            withhold || calling.filter(Identities::isWithheld).isPresent(),
            headers,
            trunk);
    IsupMessage named = calling.map(number -> iam.with(CALLING_NUMBER, number)).orElse(iam);
    return additional.map(number -> withAdditional(named, number)).orElse(named);
  }

  /** The calling number of an INVITE: what a trusted peer asserts, or else From. */
  public static Optional<PartyNumber> of(Invitation invite, SipTrunk trunk) {
    Optional<PartyNumber> from = trunk.numbers().of(SipUri.ofAddress(invite.from()));
    return Identities.asserted(invite.content().headers(), trunk)
        .or(() -> trunk.trusted() ? from : from.map(CallingIdentity::unverified))
        .map(n -> asksForPrivacy(invite) ? n.withPresentation(Presentation.RESTRICTED) : n);
  }

  /** Whether a number must not be shown. */
  public static boolean isWithheld(PartyNumber number) {
    return Identities.isWithheld(number);
  }

  /** A restriction on either of the caller's numbers holds for both. */
  public static boolean isWithheld(IsupMessage iam, SipTrunk trunk) {
    return Stream.concat(iam.get(CALLING_NUMBER).stream(), additional(iam).stream())
        .anyMatch(number -> Identities.isWithheld(number, iam, trunk));
  }

  /** Whether the caller of an INVITE must not be shown. */
  public static boolean asksForPrivacy(Invitation invite) {
    return Identities.asksForPrivacy(invite.content().headers())
        || SipUri.ofAddress(invite.from()).user().equalsIgnoreCase("anonymous");
  }

  private static Optional<PartyNumber> additional(IsupMessage iam) {
    return iam.all(GENERIC_NUMBER).stream()
        .filter(number -> number.qualifier().equals(Qualifier.ADDITIONAL_CALLING))
        .findFirst();
  }

  /** Generic numbers of other kinds stay. */
  private static IsupMessage withAdditional(IsupMessage iam, PartyNumber number) {
    Optional<PartyNumber> old = additional(iam);
    if (old.filter(number::equals).isPresent()) {
      return iam;
    }
    IsupMessage others =
        iam.retaining(
            raw ->
                raw.code() != GENERIC_NUMBER.code()
                    || old.isEmpty()
                    || !GENERIC_NUMBER.decode(raw.octets()).equals(old));
    return others.adding(GENERIC_NUMBER, number);
  }

  /** A private network's short number is never shown as the caller's (163 TR 75.98, 6.4). */
  private static boolean isPublic(PartyNumber number) {
    return Identities.isAvailable(number)
        && !number.incomplete()
        && number.plan() == PartyNumber.Plan.ISDN
        && number.screening() != Screening.USER_VERIFIED_FAILED;
  }

  private static PartyNumber unverified(PartyNumber number) {
    return number.withScreening(Screening.USER_NOT_VERIFIED);
  }

  private static boolean isSame(Optional<PartyNumber> one, PartyNumber other, SipTrunk trunk) {
    return one.filter(number -> Identities.same(number, other, trunk)).isPresent();
  }

  private static String address(PartyNumber number, String parameters, SipTrunk trunk) {
    return SipTrunk.address(trunk.numbers().text(number) + parameters, trunk.ownHost());
  }
}
