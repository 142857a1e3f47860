package org.isupgw.config;

import java.nio.file.Path;
import java.util.List;

/**
 * A whole, checked configuration: defaults are filled in, host names are resolved, and every name
 * that one part gives for another exists. Trunk groups and peers never share a name.
 *
 * @param dataDir absolute
 * @param mediaGateways never empty
 */
public record Config(
    NodeConfig node,
    Path dataDir,
    List<SignallingConfig> signalling,
    List<MediaGatewayConfig> mediaGateways,
    List<TrunkGroupConfig> trunkGroups,
    SipConfig sip,
    List<RouteConfig> routes,
    ConsoleConfig console) {
  public Config {
    signalling = List.copyOf(signalling);
    mediaGateways = List.copyOf(mediaGateways);
    trunkGroups = List.copyOf(trunkGroups);
    routes = List.copyOf(routes);
  }
}
