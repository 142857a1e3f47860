package org.isupgw.media.mgcp;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.isupgw.sdp.Codec;

/**
 * What the call agent needs to drive one gateway.
 *
 * @param address where the gateway takes commands
 * @param listen where the call agent sends from and takes the gateway's commands
 * @param auditEndpoint the endpoint that is audited to see whether the gateway is there
 * @param auditInterval the pause between audits while it is up
 * @param codecs the formats that the gateway has, most preferred first
 */
public record MgcpSettings(
    String name,
    InetSocketAddress address,
    InetSocketAddress listen,
    String auditEndpoint,
    Duration auditInterval,
    List<Codec> codecs) {
  public MgcpSettings {
    codecs = List.copyOf(codecs);
    if (address.isUnresolved() || listen.isUnresolved()) {
      throw new IllegalArgumentException(name + " has an unresolved address");
    }
    if (auditInterval.toMillis() < 1) {
      throw new IllegalArgumentException("the audit interval of " + name + " is not positive");
    }
  }
}
