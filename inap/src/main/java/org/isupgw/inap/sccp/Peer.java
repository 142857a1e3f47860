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

  /** This peer by way of another node, which then has to translate its title. */
  public Peer via(PointCode other) {
    GlobalTitle title = address.title();
    if (other.equals(pointCode) || title == null) {
      return this;
    }
    return new Peer(other, new SccpAddress(false, null, address.ssn(), title, address.national()));
  }

  /** For a log line. */
  @Override
  public String toString() {
    GlobalTitle title = address.title();
    return "point code %s, subsystem %d%s"
        .formatted(pointCode, address.ssn(), title == null ? "" : ", title " + title.digits());
  }
}
