package org.isupgw.gateway.sip.session;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import org.isupgw.config.SipConfig;
import org.isupgw.gateway.sip.wire.Flow;

/**
 * A configured SIP peer.
 *
 * @param flow where our new calls go
 * @param ownAddress ours, as that peer reaches it
 */
public record SipPeer(SipConfig.Peer config, Flow flow, InetAddress ownAddress) {
  public String name() {
    return config.name();
  }

  public boolean trusted() {
    return config.trusted();
  }

  /** The URIs, without angle brackets, for the Route headers of a new call. */
  public List<String> routeSet() {
    return List.of();
  }

  /**
   * Notes that an INVITE on that flow met silence or a transport error.
   *
   * @return whether {@link #flow} now gives another address that is worth trying at once
   */
  public boolean failed(Flow tried) {
    return !tried.equals(flow);
  }

  /** Our host and port, for Via and Contact, on a flow with this peer. */
  public String ownHostPort(Flow on) {
    return NetUtil.toSocketAddressString(NetUtil.toAddressString(ownAddress), on.local().getPort());
  }

  /** Its host and port, for the URIs of a new call. */
  public String hostPort() {
    return NetUtil.toSocketAddressString(flow.remote());
  }
}
