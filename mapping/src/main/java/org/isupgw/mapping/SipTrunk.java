package org.isupgw.mapping;

/**
 * What the mappings need to know of one SIP peer.
 *
 * @param trusted whether it may send and see asserted identity (RFC 3325)
 * @param ownHost our host and port, for the URIs that name the caller
 * @param peerHost its host and port, for the URIs that name the callee
 */
public record SipTrunk(NumberPlan numbers, boolean trusted, String ownHost, String peerHost) {
  /** A SIP URI for a number at a host. */
  static String uri(String number, String host) {
    return "sip:" + number + "@" + host + ";user=phone";
  }
}
