package org.isupgw.sip.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.runtime.Drains;
import org.jspecify.annotations.Nullable;

/**
 * The TLS connections whose far end would fail a handshake since a reload. Each serves the calls
 * that it had, and is closed after them.
 */
final class Distrusted {
  /** For the response that ended the last call, which may wait for the journal. */
  private static final int LINGER_MILLIS = 250;

  /** As we write them. */
  private static final Pattern TO_OF_REQUEST =
      Pattern.compile("(?:INVITE|OPTIONS) .*?\r\nTo: ([^\r]*)", Pattern.DOTALL);

  private final EventLoop loop;
  private final Map<Connection, Drains.Drain> draining = new HashMap<>();
  private final Map<InetSocketAddress, Connection> byFarEnd = new HashMap<>();

  Distrusted(EventLoop loop) {
    this.loop = loop;
  }

  /** Whether a message of ours is a new call or a probe, which must not use such a connection. */
  static boolean isOutsideDialog(byte[] message) {
    Matcher to = TO_OF_REQUEST.matcher(new String(message, ISO_8859_1));
    return to.lookingAt() && !to.group(1).contains(";tag=");
  }

  void add(Connection connection, Drains drains, FlowUsers users) {
    InetSocketAddress far = connection.flow().remote();
    connection.trust(false);
    byFarEnd.put(far, connection);
    Drains.Drain drain =
        drains.add(
            "SIP connection",
            connection.flow().toString(),
            users.countdown(
                flow ->
                    flow.isSecure()
                        && (flow.remote().equals(far) || flow.reconnectAddress().equals(far))),
            () -> {
              var unused = loop.schedule(connection::close, LINGER_MILLIS, TimeUnit.MILLISECONDS);
            });
    draining.put(connection, drain);
    connection.onClose(() -> remove(connection));
  }

  /** False if it is about to be closed. */
  boolean takeBack(Connection connection) {
    boolean open = remove(connection);
    connection.trust(open);
    return open;
  }

  @Nullable Connection find(Flow flow) {
    if (byFarEnd.isEmpty() || !flow.isSecure()) {
      return null;
    }
    return byFarEnd.getOrDefault(flow.remote(), byFarEnd.get(flow.reconnectAddress()));
  }

  private boolean remove(Connection connection) {
    byFarEnd.remove(connection.flow().remote(), connection);
    Drains.Drain drain = draining.remove(connection);
    return drain != null && drain.takeBack();
  }
}
