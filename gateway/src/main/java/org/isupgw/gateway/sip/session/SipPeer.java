package org.isupgw.gateway.sip.session;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import org.isupgw.gateway.sip.wire.Flow;

/**
 * A configured SIP peer.
 *
 * @param flow where our new calls go
 * @param ownAddress ours, as that peer reaches it
 */
public record SipPeer(String name, boolean trusted, Flow flow, InetAddress ownAddress) {
  /** Our host and port, for Via and Contact, on a flow with this peer. */
  public String ownHostPort(Flow on) {
    return NetUtil.toSocketAddressString(NetUtil.toAddressString(ownAddress), on.local().getPort());
  }

  /** Its host and port, for the URIs of a new call. */
  public String hostPort() {
    return NetUtil.toSocketAddressString(flow.remote());
  }
}
