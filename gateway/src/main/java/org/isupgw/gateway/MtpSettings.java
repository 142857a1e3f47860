package org.isupgw.gateway;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.call.isup.Points;
import org.isupgw.config.Config;
import org.isupgw.config.InConfig;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.SignallingConfig;
import org.isupgw.config.SignallingConfig.Connect;
import org.isupgw.config.SignallingConfig.Listen;
import org.isupgw.config.SignallingConfig.M2pa;
import org.isupgw.config.SignallingConfig.M3ua;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.isup.PointCode;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Node;
import org.isupgw.sigtran.RoutingContext;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;

/** All that a configuration asks of the MTP service, in the terms of that service. */
record MtpSettings(Node node, List<LinkSettings> links) {
  static MtpSettings of(Config config) {
    return new MtpSettings(
        new Node(
            points(config.networks()),
            Stream.concat(
                    config.trunkGroups().stream().map(TrunkGroupConfig::destination),
                    config.in().stream()
                        .flatMap(in -> in.scps().stream())
                        .map(InConfig.Scp::destination))
                .map(Points::of)
                .collect(Collectors.toSet())),
        config.signalling().stream().map(MtpSettings::link).toList());
  }

  private static LinkSettings link(SignallingConfig config) {
    LinkSettings.Builder link =
        begin(config.name(), config.role())
            .transport(LinkSettings.Transport.valueOf(config.transport().name()))
            .networks(points(config.networks()))
            .destinations(spcs(config.destinations()))
            .priority(config.priority())
            .heartbeat(config.heartbeat());
    if (config.protocol() instanceof M2pa m2pa) {
      link.protocol(LinkSettings.Protocol.M2PA).slc(m2pa.slc());
      Optional.ofNullable(m2pa.adjacent()).map(Points::spc).ifPresent(link::adjacent);
    } else if (config.protocol() instanceof M3ua m3ua) {
      link.streams(m3ua.streams())
          .doubleExchange(m3ua.doubleExchange())
          .routingContexts(m3ua.routingContexts().stream().map(MtpSettings::context).toList())
          .networkAppearances(
              m3ua.networkAppearances().entrySet().stream()
                  .collect(Collectors.toMap(it -> Points.of(it.getKey()), Map.Entry::getValue)));
      Optional.ofNullable(m3ua.networkAppearance()).ifPresent(link::networkAppearance);
      Optional.ofNullable(m3ua.aspIdentifier()).ifPresent(link::aspIdentifier);
      Optional.ofNullable(m3ua.trafficMode())
          .map(mode -> LinkSettings.TrafficMode.valueOf(mode.name()))
          .ifPresent(link::trafficMode);
    }
    return link.build();
  }

  private static LinkSettings.Builder begin(String name, SignallingConfig.Role role) {
    if (role instanceof Connect connect) {
      return LinkSettings.connect(name, connect.peer().toArray(InetSocketAddress[]::new))
          .from(connect.source());
    }
    Listen listen = (Listen) role;
    return LinkSettings.listen(name, listen.local().toArray(InetSocketAddress[]::new))
        .admit(listen.admit());
  }

  private static RoutingContext context(SignallingConfig.RoutingContext config) {
    Long peer = config.peer();
    return new RoutingContext(
        Objects.requireNonNullElse(config.id(), RoutingContext.NONE),
        peer == null ? OptionalLong.empty() : OptionalLong.of(peer),
        Set.copyOf(points(config.networks())),
        spcs(config.destinations()));
  }

  private static List<SignallingPoint> points(List<NetworkConfig> networks) {
    return networks.stream().map(Points::of).toList();
  }

  private static Set<Spc> spcs(List<PointCode> pointCodes) {
    return pointCodes.stream().map(Points::spc).collect(Collectors.toSet());
  }
}
