package org.isupgw.gateway.warm;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.config.SipConfig;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Profile;
import org.isupgw.sigtran.Spc;

/**
 * The scratch gateway's configuration. Of the real one it has the ISUP profiles, the media
 * protocols, and whether there is SIP-I. Its trunk groups come in twos, joined back to back, so a
 * call goes from the caller out on one, in on the other, and to the callee.
 */
final class Scenery {
  /** In each trunk group. */
  static final int CIRCUITS = 60;

  private static final int MOST_PROFILES = 4;

  /** Even, so that joined exchanges differ in the last bit of their point codes. */
  private static final int FIRST_EXCHANGE = 200;

  private Scenery() {}

  static Config after(Config real) throws ConfigException {
    List<Profile> profiles = profiles(real);
    List<String> protocols =
        real.mediaGateways().stream().map(Scenery::protocol).distinct().toList();
    Config plain = ConfigLoader.load(text(real, profiles.size(), protocols), real.dataDir());
    List<TrunkGroupConfig> groups = new ArrayList<>();
    for (TrunkGroupConfig group : plain.trunkGroups()) {
      Profile profile = profiles.get(groups.size() / 2);
      groups.add(
          new TrunkGroupConfig(
              group.name(), group.network(), group.pointCode(), profile, group.circuits()));
    }
    return plain.with(groups);
  }

  /** The exchange from which a message comes back that was sent to this one. */
  static Spc joinedTo(Spc exchange) {
    return new Spc(exchange.value() ^ 1);
  }

  /** No socket is opened for these addresses. */
  private static String text(Config real, int profiles, List<String> protocols) {
    List<String> gateways = new ArrayList<>();
    for (String protocol : protocols) {
      gateways.add(
          String.format(
              Locale.ROOT,
              "{name: %1$s, protocol: %1$s, address: '127.0.0.1:2427', listen: '127.0.0.1:%2$d',"
                  + " codecs: [PCMA, PCMU, telephone-event]}",
              protocol,
              2727 + gateways.size()));
    }
    List<String> groups = new ArrayList<>();
    List<String> routes = new ArrayList<>();
    List<String> outward = new ArrayList<>();
    for (int i = 0; i < 2 * profiles; i++) {
      int exchange = FIRST_EXCHANGE + i;
      String protocol = protocols.get(i % protocols.size());
      String domain = protocol.equals("mgcp") ? "@mg" : "";
      groups.add(
          String.format(
              Locale.ROOT,
              "{name: x%1$d, pointCode: %1$d, circuits: {cics: 1-%2$d, mediaGateway: %3$s,"
                  + " endpoint: 'x%1$d/{span}/{timeslot}%4$s'}}",
              exchange,
              CIRCUITS,
              protocol,
              domain));
      routes.add("{from: x" + exchange + ", to: callee}");
      if (i % 2 == 0) {
        outward.add("{name: x" + exchange + ", weight: 1}");
      }
    }
    routes.add("{from: caller, to: " + outward + "}");
    boolean sipI = real.sip().peers().stream().anyMatch(it -> it.mode() == SipConfig.Mode.SIP_I);
    return String.format(
        Locale.ROOT,
        """
        node: {pointCode: 100, countryCode: 49}
        signalling: {name: link, transport: tcp, connect: "127.0.0.1:2905"}
        tracing: {enabled: %s, memory: 2MB}
        sip:
          listen: "udp:127.0.0.1:%d"
          peers:
            - {name: caller, address: "udp:127.0.0.1:%d", trusted: true}
            - {name: callee, address: "udp:127.0.0.1:%d", trusted: true, mode: %s}
        mediaGateways: %s
        trunkGroups: %s
        routes: %s
        """,
        real.tracing().enabled(),
        Phones.GATEWAY_PORT,
        Phones.CALLER_PORT,
        Phones.CALLEE_PORT,
        sipI ? "sip-i" : "sip",
        gateways,
        groups,
        routes);
  }

  /** No tone comes back from a stand-in, so no circuit is checked. */
  private static List<Profile> profiles(Config real) {
    Map<String, Profile> byName = new LinkedHashMap<>();
    real.trunkGroups().forEach(it -> byName.putIfAbsent(it.profile().name(), it.profile()));
    return byName.values().stream()
        .limit(MOST_PROFILES)
        .map(it -> it.derive(it.name()).set(CallOptions.CONTINUITY_CHECK, false).build())
        .toList();
  }

  /** The built-in gateway cannot work without sockets, so MGCP takes its part. */
  private static String protocol(MediaGatewayConfig gateway) {
    return gateway instanceof MediaGatewayConfig.H248 ? "h248" : "mgcp";
  }
}
