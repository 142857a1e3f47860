package org.isupgw.console.http;

import io.dropwizard.jetty.HttpConnectorFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.ConnectionMetaData;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.Scheduler;
import org.eclipse.jetty.util.thread.ThreadPool;

/** Dropwizard's connector, but each connection and its TLS come from the {@link HttpPort}. */
final class PortConnector extends HttpConnectorFactory {
  private final HttpPort port;

  PortConnector(HttpPort port) {
    this.port = port;
  }

  @Override
  protected HttpConfiguration buildHttpConfiguration() {
    HttpConfiguration http = super.buildHttpConfiguration();
    // The name is the client's to check: an operator may come by address, or through a tunnel.
    http.addCustomizer(new SecureRequestCustomizer(/* sniHostCheck= */ false));
    http.addCustomizer(this::endIfOutdated);
    return http;
  }

  /** A browser would otherwise stay on a former address, or in the clear, as long as it polls. */
  private Request endIfOutdated(Request request, HttpFields.Mutable response) {
    ConnectionMetaData connection = request.getConnectionMetaData();
    boolean secure = connection.getConnection().getEndPoint().isSecure();
    if (connection.getLocalSocketAddress() instanceof InetSocketAddress local
        && !port.serves(local, secure)) {
      response.put(HttpFields.CONNECTION_CLOSE);
    }
    return request;
  }

  @Override
  protected ServerConnector buildConnector(
      Server server,
      Scheduler scheduler,
      ByteBufferPool buffers,
      String name,
      ThreadPool threads,
      ConnectionFactory... factories) {
    ServerConnector connector = new Following(server, threads, scheduler, buffers, factories);
    connector.setName(name);
    connector.setIdleTimeout(getIdleTimeout().toMilliseconds());
    return connector;
  }

  private final class Following extends ServerConnector {
    Following(
        Server server,
        ThreadPool threads,
        Scheduler scheduler,
        ByteBufferPool buffers,
        ConnectionFactory... factories) {
      super(server, threads, scheduler, buffers, /* acceptors= */ 1, /* selectors= */ 1, factories);
    }

    @Override
    public void open() {}

    @Override
    public boolean isOpen() {
      return port.isOpen();
    }

    @Override
    public int getLocalPort() {
      return port.number();
    }

    @Override
    public void accept(int acceptor) throws IOException {
      Optional<SocketChannel> accepted = port.accept();
      if (accepted.isPresent()) {
        SocketChannel channel = accepted.get();
        channel.configureBlocking(false);
        configure(channel.socket());
        getSelectorManager().accept(channel);
      }
    }

    @Override
    public ConnectionFactory getDefaultConnectionFactory() {
      Optional<Https> https = port.https();
      try {
        return https.isPresent() ? https.get().layer() : super.getDefaultConnectionFactory();
      } catch (IOException e) {
        throw new UncheckedIOException("the keys were loaded before", e);
      }
    }

    @Override
    public void close() {
      super.close();
      port.close();
    }
  }
}
