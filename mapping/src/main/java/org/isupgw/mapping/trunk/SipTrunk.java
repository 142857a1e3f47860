package org.isupgw.mapping.trunk;

/**
 * What the mappings need to know of one SIP peer.
 *
 * @param trusted whether it may send and see asserted identity (RFC 3325)
 * @param hosts those of the URIs that we write
 * @param sipI whether it is set up for SIP-I; see {@link #carriesIsup}
 * @param diversion the headers that tell it of diversions
 */
public record SipTrunk(
    NumberPlan numbers, boolean trusted, Hosts hosts, boolean sipI, DiversionHeaders diversion) {

  /**
   * Each is a host, perhaps with a port.
   *
   * @param contact where we are reached
   * @param from for every URI that names a party on our side
   */
  public record Hosts(String contact, String from, String to, String requestUri) {}

  /** Which headers are sent for a diverted call. Both kinds are always understood. */
  public enum DiversionHeaders {
    HISTORY_INFO,
    DIVERSION,
    BOTH,
    NONE
  }

  /** A peer that speaks plain SIP and gets History-Info. */
  public SipTrunk(NumberPlan numbers, boolean trusted, String ownHost, String peerHost) {
    this(numbers, trusted, new Hosts(ownHost, ownHost, peerHost, peerHost));
  }

  public SipTrunk(NumberPlan numbers, boolean trusted, Hosts hosts) {
    this(numbers, trusted, hosts, false, DiversionHeaders.HISTORY_INFO);
  }

  /** For the URIs that name a party on our side. */
  public String ownHost() {
    return hosts.from();
  }

  public SipTrunk withSipI(boolean sipI) {
    return new SipTrunk(numbers, trusted, hosts, sipI, diversion);
  }

  public SipTrunk withDiversion(DiversionHeaders diversion) {
    return new SipTrunk(numbers, trusted, hosts, sipI, diversion);
  }

  /** Whether ISUP messages travel in the bodies. An untrusted peer gets none and gives none. */
  public boolean carriesIsup() {
    return sipI && trusted;
  }

  /** A SIP URI for a number, with any parameters of its own, at a host. */
  public static String uri(String number, String host) {
    return "sip:" + number + "@" + host + ";user=phone";
  }

  /** The same, for a header. */
  public static String address(String number, String host) {
    return "<" + uri(number, host) + ">";
  }
}
