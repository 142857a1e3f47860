package org.isupgw.sip.wire;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import org.isupgw.config.SipConfig;
import org.isupgw.runtime.PortSharing;

/** Our end of a flow: an entry of {@code sip.listen}. */
public record Listener(Flow.Transport transport, InetSocketAddress address) {
  public static List<Listener> all(List<SipConfig.Address> configured) {
    return configured.stream()
        .map(own -> new Listener(Flow.Transport.of(own.transport()), own.socket()))
        .toList();
  }

  public static Listener of(Flow flow) {
    return new Listener(flow.transport(), flow.local());
  }

  /** Whether it is among those, or a wildcard among them includes its address. */
  public boolean isCoveredBy(List<Listener> others) {
    return others.stream().anyMatch(other -> other.covers(this));
  }

  boolean covers(Listener other) {
    return transport == other.transport && PortSharing.covers(address, other.address);
  }

  boolean carries(Flow flow) {
    return transport == flow.transport() && address.equals(flow.local());
  }

  @Override
  public String toString() {
    return transport.token() + ":" + NetUtil.toSocketAddressString(address);
  }
}
