package org.isupgw.isup.profile;

/**
 * How numbers are written where the node stands, to convert those that a profile does not permit.
 *
 * @param code the country code; empty if it is not known
 * @param nationalPrefix empty where the numbering plan has none
 */
public record Country(String code, String nationalPrefix, String internationalPrefix) {
  public static final Option<Country> OF_NODE = Option.of("country", new Country("", "0", "00"));
}
