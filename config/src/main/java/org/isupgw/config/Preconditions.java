package org.isupgw.config;

/** A SIP peer's use of preconditions (RFC 3312). */
public enum Preconditions {
  OFF,
  SUPPORTED,
  REQUIRED;

  static Preconditions read(Section peer, SipProfile profile, SipConfig.Prack prack) {
    return peer.optional("preconditions")
        .or(profile.preconditions(), Parsers.choice(Preconditions.class));
  }
}
