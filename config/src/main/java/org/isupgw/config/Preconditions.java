package org.isupgw.config;

/** A SIP peer's use of preconditions (RFC 3312). */
public enum Preconditions {
  OFF,
  SUPPORTED,
  REQUIRED;

  /** They cannot do without reliable provisional responses (11). */
  static Preconditions read(Section peer, SipProfile profile, SipConfig.Prack prack) {
    Value key = peer.optional("preconditions");
    Preconditions use = key.or(profile.preconditions(), Parsers.choice(Preconditions.class));
    if (use == OFF || prack != SipConfig.Prack.OFF) {
      return use;
    } else if (key.isPresent()) {
      key.error(
          "preconditions need PRACK", "remove \"prack: off\", or write \"preconditions: off\"");
    } else {
      peer.optional("prack")
          .place()
          .warn(
              "without PRACK this peer has no preconditions, although its profile has them",
              "remove \"prack: off\", or write \"preconditions: off\"");
    }
    return OFF;
  }
}
