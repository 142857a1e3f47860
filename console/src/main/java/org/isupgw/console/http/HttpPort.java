package org.isupgw.console.http;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.ConsoleConfig;
import org.isupgw.runtime.PortSharing;
import org.isupgw.runtime.Staging;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The console's port and certificate, which a reload can change under a running server. It is bound
 * ahead of that server. Until that starts, connections wait.
 */
public final class HttpPort implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpPort.class);

  private record Bound(ConsoleConfig config, ServerSocketChannel channel, Optional<Https> https) {}

  private volatile Bound bound;

  private HttpPort(Bound first) {
    bound = first;
  }

  /** A failure's message is a line for the operator. */
  public static HttpPort bind(ConsoleConfig config) throws IOException {
    return new HttpPort(
        new Bound(config, listen(config.listen(), List.of()), config.tls().map(Https::new)));
  }

  private static ServerSocketChannel listen(
      InetSocketAddress address, List<ServerSocketChannel> ours) throws IOException {
    ServerSocketChannel channel = ServerSocketChannel.open();
    try {
      PortSharing.bind(channel, address, ours);
      return channel;
    } catch (IOException e) {
      throw new IOException(
          "Cannot listen for HTTP on %s port %d (%s). Free it, or change console.listen."
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  /** The change is for new connections. Those that are open get their answers, the reload's too. */
  public Staging.Staged stage(ConsoleConfig config) throws IOException {
    Bound present = bound;
    Optional<Https> https =
        config.tls().equals(present.config().tls())
            ? present.https()
            : config.tls().map(Https::new);
    if (https.isPresent()) {
      https.get().layer();
    }
    if (config.listen().equals(present.config().listen())) {
      return () -> bound = new Bound(config, present.channel(), https);
    }
    Bound next = new Bound(config, listen(config.listen(), List.of(present.channel())), https);
    return new Staging.Staged() {
      @Override
      public void commit() {
        moveTo(next);
      }

      @Override
      public void abandon() {
        close(next);
      }
    };
  }

  private synchronized void moveTo(Bound next) {
    Bound former = bound;
    if (!former.channel().isOpen()) {
      close(next);
      return;
    }
    bound = next;
    close(former);
    LOG.info("The API is now on {}:{}", next.config().listen().getHostString(), number());
  }

  /** The system chose it if 0 was asked for. */
  public int number() {
    return bound.channel().socket().getLocalPort();
  }

  void loadKeys() throws IOException {
    Optional<Https> https = https();
    if (https.isPresent()) {
      https.get().layer();
    }
  }

  Optional<Https> https() {
    return bound.https();
  }

  /** Whether a new connection to that address of ours, with or without TLS, would be served. */
  boolean serves(InetSocketAddress local, boolean secure) {
    Bound now = bound;
    InetSocketAddress own = new InetSocketAddress(now.config().listen().getAddress(), number());
    return secure == now.https().isPresent() && PortSharing.covers(own, local);
  }

  /** Waits for a connection, wherever the port moves meanwhile. Empty once it is closed. */
  Optional<SocketChannel> accept() throws IOException {
    while (true) {
      ServerSocketChannel channel = bound.channel();
      try {
        return Optional.of(channel.accept());
      } catch (ClosedChannelException e) {
        if (channel.equals(bound.channel())) {
          return Optional.empty();
        }
      }
    }
  }

  boolean isOpen() {
    return bound.channel().isOpen();
  }

  @Override
  public synchronized void close() {
    close(bound);
  }

  private static void close(Bound port) {
    try {
      port.channel().close();
    } catch (IOException e) {
      LOG.debug("The console's port did not close cleanly", e);
    }
  }
}
