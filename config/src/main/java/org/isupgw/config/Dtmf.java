package org.isupgw.config;

/** How the keys that are pressed on a circuit go to a SIP peer. */
public enum Dtmf {
  /** As telephone-event in RTP. */
  RFC4733,
  /** In INFO, as application/dtmf-relay. */
  DTMF_RELAY,
  /** In INFO, as application/dtmf. */
  DTMF;

  static Dtmf read(Section peer) {
    return peer.optional("dtmf")
        .or(
            RFC4733,
            text ->
                text.equalsIgnoreCase("info")
                    ? DTMF_RELAY
                    : Parsers.choice(Dtmf.class).parse(text));
  }
}
