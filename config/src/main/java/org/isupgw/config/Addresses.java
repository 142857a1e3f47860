package org.isupgw.config;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hosts and sockets. Names, but for SIP peers', are resolved here, so that no call waits for DNS.
 */
final class Addresses {
  static final int LAST_PORT = 65_535;

  private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";

  /** Strict, since the JDK would take "5060" or "10.1" for an address. */
  private static final Pattern HOST =
      Pattern.compile(
          "(?i)(OCTET\\.){3}OCTET".replace("OCTET", OCTET)
              + "|\\[[0-9a-f.]*:[0-9a-f:.]+(%[\\w.-]+)?]"
              + "|([\\w-]{1,63}\\.){0,16}[a-z][\\w-]{0,62}\\.?");

  private static final Pattern SOCKET = Pattern.compile("(\\[.*]|[^:]+):([0-9]+)");

  private Addresses() {}

  @SuppressWarnings("AddressSelection") // The documented defaults are IPv4 on every system.
  static InetSocketAddress loopback(int port) {
    return new InetSocketAddress("127.0.0.1", port);
  }

  /** An address of ours. Port 0 leaves the choice to the system. */
  static InetSocketAddress local(String text) throws BadValue {
    return socket(text, 0);
  }

  static InetSocketAddress remote(String text) throws BadValue {
    InetSocketAddress socket = socket(text, 1);
    requireReachable(text, socket.getAddress());
    return socket;
  }

  /** A host alone, to which others will send. */
  static InetAddress reachableHost(String text) throws BadValue {
    InetAddress host = host(uriHost(text));
    requireReachable(text, host);
    return host;
  }

  /** Checks a host's form without resolving it, and gives an IPv6 address its brackets. */
  static String uriHost(String text) throws BadValue {
    boolean bareIpv6 = text.indexOf(':') != text.lastIndexOf(':') && !text.startsWith("[");
    String host = bareIpv6 ? "[" + text + "]" : text;
    requireHost(host);
    return host;
  }

  /** A name or an address to which others will send, as it stands in a URI: without a zone. */
  static String reachableUriHost(String text) throws BadValue {
    String host = uriHost(text);
    Optional<InetAddress> address = literal(host);
    if (address.isPresent()) {
      requireReachable(text, address.get());
    }
    return host.replaceFirst("%.*]", "]").toLowerCase(Locale.ROOT);
  }

  /** The address, unless the host is a name. */
  static Optional<InetAddress> literal(String host) throws BadValue {
    return host.matches("\\[.*|[0-9.]+") ? Optional.of(host(host)) : Optional.empty();
  }

  /** Whether a socket bound to {@code local} can send to {@code remote} at all. */
  static boolean reaches(InetSocketAddress local, InetSocketAddress remote) {
    return !local.getAddress().isLoopbackAddress() || remote.getAddress().isLoopbackAddress();
  }

  static void checkReach(InetSocketAddress local, InetSocketAddress remote, Place listen) {
    if (local.equals(remote)) {
      listen.error(
          format(local) + " would send to itself", "let listen be ours and address the far end's");
    } else if (!reaches(local, remote)) {
      listen.error(
          "the loopback address " + format(local) + " cannot reach " + format(remote),
          "set listen to an address of this machine on that network");
    }
  }

  static String format(InetSocketAddress socket) {
    String host = socket.getAddress().getHostAddress();
    return (socket.getAddress() instanceof Inet6Address ? "[" + host + "]" : host)
        + ":"
        + socket.getPort();
  }

  private static void requireReachable(String text, InetAddress host) throws BadValue {
    if (host.isAnyLocalAddress()) {
      throw new BadValue(
          BadValue.quote(text) + " is a wildcard, which nothing can send to",
          "give a real address");
    }
  }

  private static InetSocketAddress socket(String text, int firstPort) throws BadValue {
    Matcher parts = SOCKET.matcher(text);
    if (!parts.matches()) {
      throw BadValue.isNot(
          text,
          "a host and a port",
          "write host:port, with an IPv6 address in brackets and quotes");
    }
    int port = Parsers.integer(firstPort, LAST_PORT).parse(parts.group(2));
    return new InetSocketAddress(host(parts.group(1)), port);
  }

  private static void requireHost(String text) throws BadValue {
    if (!HOST.matcher(text).matches()) {
      throw BadValue.isNot(
          text, "an IP address or a host name", "write it like 192.0.2.1 or [2001:db8::1]");
    }
  }

  private static InetAddress host(String text) throws BadValue {
    requireHost(text);
    try {
      return InetAddress.getByName(text);
    } catch (UnknownHostException e) {
      throw new BadValue(
          "the host " + BadValue.quote(text) + " is not found",
          "check the spelling, or give its IP address");
    }
  }
}
