package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.LOCATION_NUMBER;

import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Screening;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.SipTrunk;

/**
 * The location number in P-Access-Network-Info (RFC 7315 5.4, RFC 7913), which stays within the
 * trust domain (RFC 7315 6.4).
 */
public final class LocationNumber {
  private static final String NAME = "P-Access-Network-Info";
  private static final String NETWORK_PROVIDED = "network-provided";
  private static final int MOST_DIGITS = 16;

  /** The parameter's content, or the whole parameter. */
  private static final Pattern OCTETS =
      Pattern.compile("(?i)(?:3f\\p{XDigit}{2})?(?:\\p{XDigit}{2}){3,10}");

  /** What could be a number too is octets if it has a usual nature of address, and E.164. */
  private static final Pattern USUAL_INDICATORS = Pattern.compile("[08][1-4][19].*");

  private static final Pattern DECIMAL = Pattern.compile("[0-9]+");

  private LocationNumber() {}

  /** For the INVITE. The digits alone could not say that they are restricted. */
  public static SipHeaders headers(IsupMessage iam, SipTrunk trunk) {
    return iam.get(LOCATION_NUMBER)
        .filter(number -> trunk.trusted() && Identities.isAvailable(number))
        .map(
            number ->
                "GSTN;gstn-location=\""
                    + LOCATION_NUMBER.encode(number).octets()
                    + (Identities.isWithheld(number)
                        ? ""
                        : "\";operator-specific-GI=\"" + number.digits())
                    + "\";"
                    + NETWORK_PROVIDED)
        .map(value -> SipHeaders.of(NAME, value))
        .orElse(SipHeaders.NONE);
  }

  /** The IAM with what the INVITE says. An enclosed number gives way only to another one. */
  public static IsupMessage accept(SipHeaders invite, IsupMessage iam, SipTrunk trunk) {
    if (!trunk.trusted()) {
      return iam;
    }
    Optional<PartyNumber> enclosed = iam.get(LOCATION_NUMBER);
    boolean restricted = enclosed.filter(Identities::isWithheld).isPresent();
    return invite.items(NAME).stream()
        .map(HeaderValue::parse)
        .sorted(Comparator.comparing(access -> access.parameter(NETWORK_PROVIDED).isEmpty()))
        .flatMap(access -> in(access, invite, trunk).stream())
        .findFirst()
        .filter(heard -> enclosed.stream().noneMatch(old -> isSame(heard, old, trunk)))
        .map(heard -> Identities.restrictedIf(restricted || Identities.isWithheld(heard), heard))
        .map(heard -> iam.with(LOCATION_NUMBER, heard))
        .orElse(iam);
  }

  private static boolean isSame(PartyNumber one, PartyNumber other, SipTrunk trunk) {
    return one.digits().equals(other.digits()) || Identities.same(one, other, trunk);
  }

  private static Optional<PartyNumber> in(HeaderValue access, SipHeaders invite, SipTrunk trunk) {
    String location = access.parameter("gstn-location").orElse("").strip();
    if (isOctets(location)) {
      return decode(location);
    }
    boolean gstn = access.value().equalsIgnoreCase("GSTN");
    Screening screening =
        access.parameter(NETWORK_PROVIDED).isPresent()
            ? Screening.NETWORK_PROVIDED
            : Screening.USER_VERIFIED_PASSED;
    return number(location, trunk)
        .or(
            () ->
                access
                    .parameter("operator-specific-gi")
                    .filter(any -> gstn)
                    .flatMap(digits -> number(digits, trunk))
                    .map(LocationNumber::nationalUnlessSaid))
        .map(number -> number.withScreening(screening))
        .map(number -> Identities.restrictedIf(Identities.asksForPrivacy(invite), number));
  }

  /** The digits are a location number's address signals, which some variants want with a nature. */
  private static PartyNumber nationalUnlessSaid(PartyNumber number) {
    return number.nature().equals(NatureOfAddress.UNKNOWN)
        ? number.withNature(NatureOfAddress.NATIONAL)
        : number;
  }

  private static boolean isOctets(String text) {
    return OCTETS.matcher(text).matches()
        && (USUAL_INDICATORS.matcher(text).matches() || !DECIMAL.matcher(text).matches());
  }

  private static Optional<PartyNumber> decode(String hex) {
    Octets all = Octets.parse(hex);
    boolean whole = all.get(0) == LOCATION_NUMBER.code() && all.get(1) == all.length() - 2;
    return LOCATION_NUMBER
        .decode(whole ? Octets.parse(hex.substring(4)) : all)
        .filter(number -> Identities.isAvailable(number) && isPlain(number));
  }

  private static Optional<PartyNumber> number(String text, SipTrunk trunk) {
    return trunk.numbers().parse(text).filter(LocationNumber::isPlain);
  }

  private static boolean isPlain(PartyNumber number) {
    return number.digits().length() <= MOST_DIGITS && DECIMAL.matcher(number.digits()).matches();
  }
}
