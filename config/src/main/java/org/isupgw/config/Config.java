package org.isupgw.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A whole, checked configuration: defaults are filled in, host names but for SIP peers' are
 * resolved, and every name that one part gives for another exists. Trunk groups and peers never
 * share a name.
 *
 * @param dataDir absolute
 * @param mediaGateways never empty
 * @param neighbours by name, for every trunk group and peer
 * @param shutdownWait how long calls may go on after SIGTERM
 * @param warnings what works, but perhaps not as it was meant
 */
public record Config(
    NodeConfig node,
    Path dataDir,
    List<SignallingConfig> signalling,
    List<MediaGatewayConfig> mediaGateways,
    List<TrunkGroupConfig> trunkGroups,
    SipConfig sip,
    List<RouteConfig> routes,
    Map<String, NeighbourRules> neighbours,
    Optional<PortabilityTable> portability,
    Duration shutdownWait,
    ConsoleConfig console,
    TracingConfig tracing,
    RecordsConfig records,
    List<ConfigError> warnings,
    Source source) {
  public Config {
    signalling = List.copyOf(signalling);
    mediaGateways = List.copyOf(mediaGateways);
    trunkGroups = List.copyOf(trunkGroups);
    warnings = List.copyOf(warnings);
    routes = List.copyOf(routes);
    neighbours = Map.copyOf(neighbours);
  }
}
