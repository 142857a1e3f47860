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
 * @param networks the default one first
 * @param dataDir absolute
 * @param mediaGateways never empty
 * @param neighbours by name, for every trunk group and peer
 * @param shutdownWait how long calls may go on after SIGTERM
 * @param pair empty for a gateway that stands alone
 * @param priorityNumbers whose calls are not shed in overload; a closing * makes one a prefix
 * @param in empty if the gateway is no service switching point
 * @param warnings what works, but perhaps not as it was meant
 */
public record Config(
    NodeConfig node,
    List<NetworkConfig> networks,
    Path dataDir,
    List<SignallingConfig> signalling,
    List<MediaGatewayConfig> mediaGateways,
    List<TrunkGroupConfig> trunkGroups,
    SipConfig sip,
    RoutingConfig routing,
    Map<String, NeighbourRules> neighbours,
    Optional<PortabilityTable> portability,
    ScreeningConfig screening,
    ChargingConfig charging,
    Duration shutdownWait,
    RestartConfig restart,
    Optional<PairConfig> pair,
    List<String> priorityNumbers,
    ConsoleConfig console,
    TracingConfig tracing,
    RecordsConfig records,
    Optional<InConfig> in,
    List<ConfigError> warnings,
    Source source) {
  public Config {
    networks = List.copyOf(networks);
    signalling = List.copyOf(signalling);
    mediaGateways = List.copyOf(mediaGateways);
    trunkGroups = List.copyOf(trunkGroups);
    warnings = List.copyOf(warnings);
    neighbours = Map.copyOf(neighbours);
  }

  public List<RouteConfig> routes() {
    return routing.routes();
  }

  /** With trunk groups of the same names, but other keys. */
  public Config with(List<TrunkGroupConfig> groups) {
    return Copies.with(this, Map.of("trunkGroups", groups));
  }
}
