package org.isupgw.media.mgcp;

import org.isupgw.media.control.Lines;

/**
 * The connections of each endpoint, in line. Only the first of a line sends commands, so an
 * endpoint gets one at a time, and no CRCX overtakes the DLCX before it (RFC 3435 4.4.4).
 */
final class Endpoints extends Lines<Connection> {
  Endpoints() {
    super(Connection::endpoint, Connection::takeTurn);
  }

  /** Whether a name, in which "*" stands for all of a term or more (2.1.2), takes in another. */
  static boolean covers(String wildcard, String endpoint) {
    String[] wanted = terms(wildcard);
    String[] actual = terms(endpoint);
    for (int i = 0; i < wanted.length; i++) {
      if (i == actual.length || !(wanted[i].equals("*") || wanted[i].equals(actual[i]))) {
        return false;
      }
    }
    return wanted.length == actual.length || wanted[wanted.length - 1].equals("*");
  }

  /** The domain is left out: there is one gateway, and it may call itself by another name. */
  private static String[] terms(String endpoint) {
    return key(endpoint).split("@", -1)[0].split("/", -1);
  }
}
