package org.isupgw.media.mgcp;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.isupgw.media.control.ControlSettings;
import org.isupgw.sdp.Codec;

/**
 * What the call agent needs to drive one gateway.
 *
 * @param address where the gateway takes commands
 * @param listen where the call agent sends from and takes the gateway's commands
 * @param endpoints those of our circuits; no others are touched
 * @param auditInterval the pause between audits while it is up
 * @param codecs the formats that the gateway has, most preferred first
 * @param t38 whether it has the fax package (RFC 5347)
 * @param resourceEndpoint its announcement or IVR endpoints, with the wildcard "$"; or empty
 * @param keepCalls how long its connections are kept while it does not answer
 */
public record MgcpSettings(
    String name,
    InetSocketAddress address,
    InetSocketAddress listen,
    List<String> endpoints,
    Duration auditInterval,
    List<Codec> codecs,
    boolean t38,
    String resourceEndpoint,
    Duration keepCalls)
    implements ControlSettings {
  public MgcpSettings {
    endpoints = List.copyOf(endpoints);
    codecs = List.copyOf(codecs);
    if (address.isUnresolved() || listen.isUnresolved()) {
      throw new IllegalArgumentException(name + " has an unresolved address");
    }
    if (auditInterval.toMillis() < 1) {
      throw new IllegalArgumentException("the audit interval of " + name + " is not positive");
    }
  }

  /** Keeps calls for the usual time. */
  public MgcpSettings(
      String name,
      InetSocketAddress address,
      InetSocketAddress listen,
      List<String> endpoints,
      Duration auditInterval,
      List<Codec> codecs,
      boolean t38,
      String resourceEndpoint) {
    this(
        name,
        address,
        listen,
        endpoints,
        auditInterval,
        codecs,
        t38,
        resourceEndpoint,
        DEFAULT_KEEP_CALLS);
  }

  /** Without resources. */
  public MgcpSettings(
      String name,
      InetSocketAddress address,
      InetSocketAddress listen,
      List<String> endpoints,
      Duration auditInterval,
      List<Codec> codecs,
      boolean t38) {
    this(name, address, listen, endpoints, auditInterval, codecs, t38, "");
  }

  @Override
  public boolean hasResources() {
    return !resourceEndpoint.isEmpty();
  }
}
