package org.isupgw.call.routing;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.config.SipConfig;
import org.isupgw.mapping.sip.SipUri;

/** Tells which configured peer a URI names. No name is resolved for that. */
final class PeerAddresses {
  private static final int SIP_PORT = 5060;
  private static final Pattern IPV6 = Pattern.compile("[0-9a-f]*:[0-9a-f:.]+");

  private record Place(String host, int port) {}

  private final Map<Place, List<String>> names = new HashMap<>();

  PeerAddresses(List<SipConfig.Peer> peers) {
    for (SipConfig.Peer peer : peers) {
      peer.link().address().ifPresent(at -> add(peer.name(), at.host(), at.portOrDefault()));
    }
    for (SipConfig.Peer peer : peers) {
      peer.interconnect()
          .domains()
          .requestUri()
          .filter(domain -> peer.link().nextHop().isPresent())
          .map(domain -> SipUri.parse("sip:" + domain))
          .ifPresent(at -> add(peer.name(), at.host(), at.port().orElse(SIP_PORT)));
    }
  }

  /** Peers that differ only in their transport share a place, and then the preferred one wins. */
  Optional<String> at(SipUri uri, String preferred) {
    List<String> found =
        names.getOrDefault(new Place(plain(uri.host()), uri.port().orElse(SIP_PORT)), List.of());
    return found.contains(preferred) ? Optional.of(preferred) : found.stream().findFirst();
  }

  private void add(String name, String host, int port) {
    names.computeIfAbsent(new Place(plain(host), port), place -> new ArrayList<>()).add(name);
  }

  /** An IPv6 address has many spellings. In brackets it is parsed, and never looked up. */
  private static String plain(String host) {
    String lower = host.toLowerCase(Locale.ROOT).replace("[", "").replace("]", "");
    try {
      return IPV6.matcher(lower).matches()
          ? InetAddress.getByName("[" + lower + "]").getHostAddress()
          : lower;
    } catch (UnknownHostException e) {
      return lower;
    }
  }
}
