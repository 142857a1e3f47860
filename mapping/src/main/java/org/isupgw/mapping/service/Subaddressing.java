package org.isupgw.mapping.service;

import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.isup.AccessTransport;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Q931Element;
import org.isupgw.isup.Subaddress;
import org.isupgw.mapping.sip.Escapes;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.SipTrunk;

/** Subaddresses in access transport as the {@code isub} of a number (RFC 4715 6). */
public final class Subaddressing implements Service {
  /** The format identifier and 19 more (RFC 4715 6.2). */
  private static final int MAX_OCTETS = 20;

  /** Leaves room for one more subaddress in the parameter's 255 octets. */
  private static final int MAX_OTHER_OCTETS = 255 - 3 - MAX_OCTETS;

  private static final String BCD = "48";
  private static final Pattern BCD_DIGITS = Pattern.compile(BCD + "([0-9]+)F?");
  private static final Pattern PRINTABLE = Pattern.compile("[ -~]+");
  private static final Pattern HEX = Pattern.compile("(\\p{XDigit}{2})+");

  @Override
  public void offer(IsupMessage iam, InviteDraft invite, SipTrunk trunk) {
    invite.addToCalled(parameters(iam, Q931Element.CALLED_SUBADDRESS));
    invite.addToCaller(parameters(iam, Q931Element.CALLING_SUBADDRESS));
  }

  @Override
  public IsupMessage accept(Invitation invite, IsupMessage iam, SipTrunk trunk) {
    List<SipUri> called = List.of(SipUri.parse(invite.requestUri()), SipUri.ofAddress(invite.to()));
    return with(
        with(iam, Q931Element.CALLED_SUBADDRESS, called),
        Q931Element.CALLING_SUBADDRESS,
        Identities.callerUris(invite, trunk));
  }

  static String connected(IsupMessage answer) {
    return parameters(answer, Q931Element.CONNECTED_SUBADDRESS);
  }

  static IsupMessage withConnected(IsupMessage answer, List<SipUri> uris) {
    return with(answer, Q931Element.CONNECTED_SUBADDRESS, uris);
  }

  private static String parameters(IsupMessage message, Q931Element<Subaddress> key) {
    return message
        .get(ACCESS_TRANSPORT)
        .flatMap(transport -> transport.get(key))
        .filter(subaddress -> subaddress.type() == Subaddress.Type.NSAP && fits(subaddress))
        .map(Subaddressing::write)
        .orElse("");
  }

  private static String write(Subaddress subaddress) {
    Optional<String> text = subaddress.text().filter(PRINTABLE.asMatchPredicate());
    if (text.isPresent()) {
      return ";isub=" + Escapes.allBut("", text.get());
    }
    String hex = subaddress.information().toString().toUpperCase(Locale.ROOT);
    Matcher bcd = BCD_DIGITS.matcher(hex);
    return bcd.matches()
        ? ";isub=" + bcd.group(1) + ";isub-encoding=nsap-bcd"
        : ";isub=" + hex + ";isub-encoding=nsap";
  }

  private static IsupMessage with(
      IsupMessage message, Q931Element<Subaddress> key, List<SipUri> uris) {
    AccessTransport old = message.get(ACCESS_TRANSPORT).orElse(AccessTransport.EMPTY);
    Optional<Subaddress> heard = uris.stream().flatMap(uri -> read(uri).stream()).findFirst();
    if (heard.isEmpty() || heard.equals(old.get(key))) {
      return message;
    }
    AccessTransport others =
        new AccessTransport(
            old.elements().stream().filter(e -> e.identifier() != key.identifier()).toList());
    return ACCESS_TRANSPORT.encode(others).octets().length() > MAX_OTHER_OCTETS
        ? message
        : message.with(ACCESS_TRANSPORT, others.adding(key, heard.get()));
  }

  /** One that is too long is dropped whole (Q.767 4.1.9). */
  private static Optional<Subaddress> read(SipUri uri) {
    String value = uri.parameters().getOrDefault("isub", "");
    String encoding = uri.parameters().getOrDefault("isub-encoding", "nsap-ia5");
    Optional<Subaddress> subaddress =
        switch (encoding.toLowerCase(Locale.ROOT)) {
          case "nsap-ia5" ->
              Optional.of(value).filter(PRINTABLE.asMatchPredicate()).map(Subaddress::ofText);
          case "nsap-bcd" ->
              Optional.of(BCD + value + (value.length() % 2 == 0 ? "" : "F"))
                  .filter(BCD_DIGITS.asMatchPredicate())
                  .flatMap(Subaddressing::nsap);
          case "nsap" -> nsap(value);
          default -> Optional.empty();
        };
    return subaddress.filter(Subaddressing::fits);
  }

  private static Optional<Subaddress> nsap(String hex) {
    return Optional.of(hex)
        .filter(text -> text.length() <= 2 * MAX_OCTETS && HEX.matcher(text).matches())
        .map(text -> new Subaddress(Subaddress.Type.NSAP, false, Octets.parse(text)));
  }

  private static boolean fits(Subaddress subaddress) {
    return !subaddress.information().isEmpty() && subaddress.information().length() <= MAX_OCTETS;
  }
}
