package org.isupgw.console.billing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.isupgw.console.LocalSocket;
import org.isupgw.console.http.CdrExport;
import org.isupgw.db.RecordStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves {@code cdr export}, to the gateway's own user and root only. */
final class ExportServer implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(ExportServer.class);

  /** Further clients wait until they are accepted. */
  private static final int THREADS = 2;

  private static final Duration RETRY = Duration.ofSeconds(1);

  private final LocalSocket socket;
  private final ServerSocketChannel listener;
  private final RecordStore store;
  private final Consumer<String> outcomes;
  private final Set<SocketChannel> clients = ConcurrentHashMap.newKeySet();

  private ExportServer(
      LocalSocket socket,
      ServerSocketChannel listener,
      RecordStore store,
      Consumer<String> outcomes) {
    this.socket = socket;
    this.listener = listener;
    this.store = store;
    this.outcomes = outcomes;
  }

  /** The store holds the folder's lock, so a socket that is there was left by a crash. */
  static ExportServer start(Path dataDir, RecordStore store, Consumer<String> outcomes)
      throws IOException {
    LocalSocket socket = ExportSocket.in(dataDir);
    ServerSocketChannel listener = socket.listen();
    ExportServer server = new ExportServer(socket, listener, store, outcomes);
    for (int i = 0; i < THREADS; i++) {
      Thread thread = new Thread(server::acceptAll, "cdr-export");
      thread.setDaemon(true);
      thread.start();
    }
    return server;
  }

  private void acceptAll() {
    while (listener.isOpen()) {
      try (SocketChannel client = listener.accept()) {
        serve(client);
      } catch (IOException e) {
        LOG.debug("An export to the command line broke off", e);
        // Accepting may fail again at once, as when file descriptors have run out.
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  private void serve(SocketChannel client) throws IOException {
    clients.add(client);
    try {
      CdrExport.of(ExportSocket.readRequest(client)).write(store, ExportSocket.blocks(client));
      outcomes.accept("done");
      ExportSocket.end(client);
    } catch (IOException | RuntimeException e) {
      outcomes.accept("failed");
      ExportSocket.fail(client, String.valueOf(e.getMessage()));
    } finally {
      clients.remove(client);
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (SocketChannel client : clients) {
      client.close();
    }
    socket.delete();
  }
}
