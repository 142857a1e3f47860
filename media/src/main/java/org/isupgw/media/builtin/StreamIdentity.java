package org.isupgw.media.builtin;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What an RTP stream keeps through a restart, apart from its ports. The SSRC is no part of it:
 * after a crash nobody knows the last sequence number, and a receiver drops what seems to be a
 * repeat. So the stream goes on as a new source with the same CNAME, as in RFC 3550 6.5.1.
 *
 * @param latch null unless RTP has been coming from another address than that in SDP
 */
record StreamIdentity(String cname, FarEnd.@Nullable Latch latch) {
  private static final String CNAME = "cname";
  private static final String DESCRIBED = "described";
  private static final String LATCHED = "latched";

  static StreamIdentity fresh(RandomGenerator random) {
    byte[] unique = new byte[12];
    random.nextBytes(unique);
    return new StreamIdentity(Base64.getEncoder().encodeToString(unique), null);
  }

  /** A call can do without any name that is missing or damaged. */
  static StreamIdentity of(Map<String, String> names, RandomGenerator random) {
    String cname = names.getOrDefault(CNAME, "");
    InetSocketAddress described = address(names.getOrDefault(DESCRIBED, ""));
    InetSocketAddress latched = address(names.getOrDefault(LATCHED, ""));
    return new StreamIdentity(
        cname.length() == 16 ? cname : fresh(random).cname(),
        described == null || latched == null ? null : new FarEnd.Latch(described, latched));
  }

  Map<String, String> names() {
    Map<String, String> names = new HashMap<>();
    names.put(CNAME, cname);
    if (latch != null) {
      names.put(DESCRIBED, text(latch.described()));
      names.put(LATCHED, text(latch.source()));
    }
    return names;
  }

  private static String text(InetSocketAddress address) {
    return NetUtil.toAddressString(address.getAddress()) + " " + address.getPort();
  }

  private static @Nullable InetSocketAddress address(String text) {
    int space = text.indexOf(' ');
    if (space < 0) {
      return null;
    }
    InetAddress host = NetUtil.createInetAddressFromIpAddressString(text.substring(0, space));
    try {
      int port = Integer.parseInt(text.substring(space + 1));
      return host == null || port == 0 ? null : new InetSocketAddress(host, port);
    } catch (IllegalArgumentException damaged) {
      return null;
    }
  }
}
