package org.isupgw.media;

import java.net.InetSocketAddress;
import java.util.List;

/** Is shown, on the call loop, the control messages about one connection. */
@FunctionalInterface
public interface ControlTap {
  ControlTap NONE = (path, sent, octets) -> {};

  /** A control protocol and what carries it. */
  enum Protocol {
    MGCP,
    H248_UDP,
    H248_TCP,
    H248_SCTP
  }

  /** The way between us and a gateway. */
  record Path(Protocol protocol, InetSocketAddress local, InetSocketAddress remote) {
    /** The same way, to a socket of the gateway that may be another. */
    public Path to(InetSocketAddress far) {
      return far.equals(remote) ? this : new Path(protocol, local, far);
    }
  }

  /** Shows each message to all of them. */
  static ControlTap all(List<ControlTap> taps) {
    return (path, sent, octets) -> taps.forEach(tap -> tap.message(path, sent, octets));
  }

  /** It may keep the octets, and must not change them. */
  void message(Path path, boolean sent, byte[] octets);
}
