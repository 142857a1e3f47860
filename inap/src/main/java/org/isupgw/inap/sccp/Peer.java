package org.isupgw.inap.sccp;

import org.isupgw.isup.PointCode;

/**
 * A remote user of SCCP, and the way to it.
 *
 * @param pointCode where MTP takes its messages: its own node, or one that translates its title
 */
public record Peer(PointCode pointCode, SccpAddress address) {
  /** A subsystem that is reached without translation. */
  public static Peer of(PointCode pointCode, int ssn) {
    return new Peer(pointCode, SccpAddress.of(pointCode, ssn));
  }

  /** The sender of a message that came from a point code with a calling party address. */
  static Peer calling(PointCode opc, SccpAddress calling) {
    PointCode named = calling.pointCode();
    return new Peer(calling.routeOnSsn() && named != null ? named : opc, calling);
  }
}
