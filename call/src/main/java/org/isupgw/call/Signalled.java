package org.isupgw.call;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.db.CallRecord;
import org.isupgw.db.Diversion;
import org.isupgw.db.ImsDetails;
import org.isupgw.db.Parties;
import org.isupgw.isup.Category;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RedirectionInformation;
import org.isupgw.isup.RedirectionInformation.Redirecting;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.CallingIdentity;
import org.isupgw.mapping.service.Identities;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.NumberPlan;
import org.isupgw.mapping.trunk.SipTrunk;
import org.jspecify.annotations.Nullable;

/**
 * What an IAM or INVITE says of the parties, for the call record.
 *
 * @param withheld whether the calling number must not be shown
 */
public record Signalled(Parties parties, boolean withheld) {
  public static final Signalled NOTHING = new Signalled(Parties.NONE, false);

  public static Signalled in(IsupMessage iam) {
    Optional<PartyNumber> calling = iam.get(CALLING_NUMBER);
    Optional<PartyNumber> called = iam.get(CALLED_NUMBER);
    return new Signalled(
        new Parties(digits(calling), nature(calling), digits(called), nature(called)),
        withholdsCaller(iam));
  }

  /** The additional calling number is the same caller's, and its restriction counts as well. */
  private static boolean withholdsCaller(IsupMessage iam) {
    return iam.get(CALLING_NUMBER).filter(CallingIdentity::isWithheld).isPresent()
        || (iam.has(GENERIC_NUMBER)
            && iam.all(GENERIC_NUMBER).stream()
                .filter(
                    number -> number.qualifier().equals(PartyNumber.Qualifier.ADDITIONAL_CALLING))
                .anyMatch(CallingIdentity::isWithheld));
  }

  /** Whether the IAM withholds this number of its caller, as such or as one that diverted. */
  static boolean withholds(IsupMessage iam, String calling, NumberPlan numbers) {
    if (withholdsCaller(iam)) {
      return true;
    }
    Diversion diversion = diversion(iam, numbers);
    return diversion.restricted()
        && (calling.equals(diversion.redirecting()) || calling.equals(diversion.originalCalled()));
  }

  /** The caller is whom a trusted peer asserts, or else From. */
  public static Signalled in(Invitation invite, SipTrunk trunk) {
    String caller =
        invite.content().headers().items("P-Asserted-Identity").stream()
            .filter(address -> trunk.trusted())
            .findFirst()
            .orElse(invite.from());
    return new Signalled(
        new Parties(
            orNull(SipUri.ofAddress(caller).user()),
            null,
            NumberPlan.namesEmergencyService(invite.requestUri())
                ? invite.requestUri()
                : orNull(SipUri.parse(invite.requestUri()).user()),
            null),
        CallingIdentity.asksForPrivacy(invite)
            || (trunk.carriesIsup()
                && Body.isup(invite.content()).filter(Signalled::withholdsCaller).isPresent()));
  }

  /** Notes what kind of call the IAM asks for, and how it had been diverted. */
  static void noteService(IsupMessage iam, NumberPlan numbers, CallRecord.Builder record) {
    Optional<PartyNumber> calling = iam.get(CALLING_NUMBER);
    calling.ifPresent(number -> record.presentation(Recorder.word(number.presentation())));
    record
        .category(iam.get(CALLING_CATEGORY).map(Category::value).orElse(null))
        .bearer(iam.get(TRANSMISSION_MEDIUM).map(Signalled::bearer).orElse(null));
    iam.get(LOCATION_NUMBER)
        .filter(Identities::isAvailable)
        .ifPresent(location -> noteLocation(location, numbers, record));
    if (iam.has(REDIRECTION_INFORMATION)
        || iam.has(REDIRECTING_NUMBER)
        || iam.has(ORIGINAL_CALLED_NUMBER)) {
      record.diversion(diversion(iam, numbers));
      iam.get(REDIRECTION_INFORMATION)
          .map(information -> information.get(RedirectionInformation.COUNTER))
          .ifPresent(count -> record.detail("diversions", count.toString()));
    }
  }

  private static void noteLocation(
      PartyNumber location, NumberPlan numbers, CallRecord.Builder record) {
    record.detail(ImsDetails.LOCATION_NUMBER, numbers.text(location));
    if (Identities.isWithheld(location)) {
      record.detail(ImsDetails.LOCATION_RESTRICTED, "true");
    }
  }

  /** Words of our own, as the codec's names are for people and may be reworded. */
  private static String bearer(Medium medium) {
    return switch (medium.value()) {
      case 0 -> "speech";
      case 2 -> "64k-unrestricted";
      case 3 -> "3.1khz-audio";
      case 6 -> "64k-preferred";
      default -> Integer.toString(medium.value());
    };
  }

  private static String reason(int code) {
    return switch (code) {
      case 1 -> "busy";
      case 2 -> "no-reply";
      case 3 -> "unconditional";
      case 4, 5 -> "deflection";
      case 6 -> "not-reachable";
      default -> "unknown";
    };
  }

  private static Diversion diversion(IsupMessage iam, NumberPlan numbers) {
    Optional<PartyNumber> last = iam.get(REDIRECTING_NUMBER);
    Optional<PartyNumber> first = iam.get(ORIGINAL_CALLED_NUMBER);
    var information = iam.get(REDIRECTION_INFORMATION);
    Redirecting kind =
        information.map(i -> i.get(RedirectionInformation.REDIRECTING)).orElse(Redirecting.NONE);
    return new Diversion(
        last.map(numbers::text).map(Signalled::orNull).orElse(null),
        first.map(numbers::text).map(Signalled::orNull).orElse(null),
        reason(information.map(i -> i.get(RedirectionInformation.REASON).value()).orElse(0)),
        kind == Redirecting.DIVERTED_ALL_RESTRICTED
            || kind == Redirecting.REROUTED_ALL_RESTRICTED
            || Stream.concat(last.stream(), first.stream()).anyMatch(CallingIdentity::isWithheld));
  }

  private static @Nullable String digits(Optional<PartyNumber> number) {
    return number.map(PartyNumber::digits).map(Signalled::orNull).orElse(null);
  }

  private static @Nullable Integer nature(Optional<PartyNumber> number) {
    return number.filter(n -> !n.digits().isEmpty()).map(n -> n.nature().value()).orElse(null);
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }
}
