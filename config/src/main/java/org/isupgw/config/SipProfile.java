package org.isupgw.config;

/**
 * What kind of network a SIP peer is. A procedure reads a property, and never asks for the name.
 */
public enum SipProfile {
  RFC3398(Preconditions.OFF),
  IMS(Preconditions.SUPPORTED);

  private final Preconditions preconditions;

  SipProfile(Preconditions preconditions) {
    this.preconditions = preconditions;
  }

  /** For a peer that does not say. */
  Preconditions preconditions() {
    return preconditions;
  }

  /** As the configuration writes it. */
  public String spelling() {
    return Parsers.spelling(this);
  }
}
