package org.isupgw.config;

/** Reads a SIP peer's profile, and the keys that only a profile uses. */
final class ProfileKeys {
  /** RFC 7315 5.6 takes any token or quoted string; networks use a domain name. */
  private static final Parser<String> OPERATOR_ID =
      Parsers.matching(
          "[ -~&&[^\"\\\\]]{1,128}",
          "an operator id",
          "use up to 128 ASCII characters without \" and \\, as in carrier.example");

  private ProfileKeys() {}

  static SipProfile profile(Section peer) {
    Value value = peer.optional("profile");
    SipProfile profile = value.or(SipProfile.RFC3398, Parsers.choice(SipProfile.class));
    if (profile.needsTrust() && !peer.optional("trusted").isPresent()) {
      value
          .place()
          .warn(
              "this peer is not trusted, so it gets no asserted identity, P-Charging-Vector,"
                  + " P-Access-Network-Info or P-Early-Media",
              "add trusted: true, or trusted: false if that is meant");
    }
    return profile;
  }

  /** Of {@code sip} or of a peer. */
  static String operatorId(Section keys, String usual) {
    return keys.optional("operatorId").or(usual, OPERATOR_ID);
  }
}
