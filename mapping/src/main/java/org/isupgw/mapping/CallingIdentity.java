package org.isupgw.mapping;

import static org.isupgw.isup.Parameters.CALLING_NUMBER;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Presentation;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipUri;

/** Who is calling, and whether that may be shown (RFC 3398 12, RFC 3325). */
public final class CallingIdentity {
  private static final String ANONYMOUS = "\"Anonymous\" <sip:anonymous@anonymous.invalid>";
  private static final Set<String> WITHHOLDING = Set.of("id", "user", "header");

  private CallingIdentity() {}

  /** The From header for an IAM. */
  static String from(IsupMessage iam, SipTrunk trunk) {
    if (isWithheld(iam)) {
      return ANONYMOUS;
    }
    return number(iam).map(n -> address(n, trunk)).orElse("<sip:" + trunk.ownHost() + ">");
  }

  /** P-Asserted-Identity, for a trusted peer only, and Privacy. */
  static SipHeaders headers(IsupMessage iam, SipTrunk trunk) {
    SipHeaders asserted =
        number(iam)
            .filter(number -> trunk.trusted() && !number.incomplete())
            .map(number -> SipHeaders.of("P-Asserted-Identity", address(number, trunk)))
            .orElse(SipHeaders.NONE);
    return isWithheld(iam) ? asserted.with("Privacy", "id") : asserted;
  }

  /** The calling number of an INVITE: what a trusted peer asserts, or else From. */
  public static Optional<PartyNumber> of(Invitation invite, SipTrunk trunk) {
    SipHeaders headers = invite.content().headers();
    SipUri from = SipUri.ofAddress(invite.from());
    boolean withheld = asksForPrivacy(headers) || from.user().equalsIgnoreCase("anonymous");
    return headers.items("P-Asserted-Identity").stream()
        .filter(asserted -> trunk.trusted())
        .flatMap(asserted -> trunk.numbers().of(SipUri.ofAddress(asserted)).stream())
        .findFirst()
        .or(() -> trunk.numbers().of(from))
        .map(number -> withheld ? number.withPresentation(Presentation.RESTRICTED) : number);
  }

  private static boolean asksForPrivacy(SipHeaders headers) {
    return headers.items("Privacy").stream()
        .flatMap(item -> HeaderValue.split(item, ';').stream())
        .anyMatch(token -> WITHHOLDING.contains(token.toLowerCase(Locale.ROOT)));
  }

  private static Optional<PartyNumber> number(IsupMessage iam) {
    return iam.get(CALLING_NUMBER)
        .filter(n -> n.presentation() != Presentation.NOT_AVAILABLE && !n.digits().isEmpty());
  }

  /** Whether a number must not be shown. */
  public static boolean isWithheld(PartyNumber number) {
    return number.presentation() != Presentation.ALLOWED
        && number.presentation() != Presentation.NOT_AVAILABLE;
  }

  private static boolean isWithheld(IsupMessage iam) {
    return iam.get(CALLING_NUMBER).filter(CallingIdentity::isWithheld).isPresent();
  }

  private static String address(PartyNumber number, SipTrunk trunk) {
    return "<" + SipTrunk.uri(trunk.numbers().text(number), trunk.ownHost()) + ">";
  }
}
