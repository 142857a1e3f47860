package org.isupgw.e2e;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.isupgw.lab.FreePorts;

/** The network under associations or other connections, which can fail and be mended. */
final class TcpRelay implements AutoCloseable {
  final InetSocketAddress near = FreePorts.loopback(FreePorts.next());
  final InetSocketAddress far;

  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private ServerSocket listener;
  private volatile boolean losing;

  TcpRelay() throws IOException {
    this(FreePorts.loopback(FreePorts.next()));
  }

  TcpRelay(InetSocketAddress far) throws IOException {
    this.far = far;
    mend();
  }

  static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "relay");
    thread.setDaemon(true);
    thread.start();
  }

  /** Loses all for half a second before either end is told, so that messages are lost with it. */
  void cut() throws IOException, InterruptedException {
    losing = true;
    Thread.sleep(500);
    close();
  }

  void mend() throws IOException {
    losing = false;
    ServerSocket opened = new ServerSocket(near.getPort(), 50, near.getAddress());
    listener = opened;
    inBackground(() -> accept(opened));
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void accept(ServerSocket from) {
    while (!from.isClosed()) {
      try {
        Socket gateway = from.accept();
        inBackground(() -> serve(gateway));
      } catch (IOException closed) {
        return;
      }
    }
  }

  private void serve(Socket gateway) {
    try (gateway;
        Socket exchange = new Socket(far.getAddress(), far.getPort())) {
      inBackground(() -> copy(exchange, gateway));
      copy(gateway, exchange);
    } catch (IOException refused) {
      // The gateway sees its connection end, and tries again.
    }
  }

  private void copy(Socket from, Socket to) {
    sockets.add(from);
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] octets = new byte[8192];
      for (int length; (length = from.getInputStream().read(octets)) > 0; ) {
        if (!losing) {
          to.getOutputStream().write(octets, 0, length);
        }
      }
    } catch (IOException ended) {
      // Either side has closed, and now both are.
    } finally {
      sockets.remove(from);
    }
  }
}
