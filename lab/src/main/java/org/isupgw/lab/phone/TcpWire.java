package org.isupgw.lab.phone;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** SIP over TCP: a listener, and one connection to the gateway that is made when needed. */
final class TcpWire implements Wire {
  private static final int MAX_CONNECTIONS = 64;
  private static final int EMPTY_LINE = 0x0D0A0D0A;

  private final ServerSocket listener = new ServerSocket();
  private final InetSocketAddress gateway;
  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
  private volatile Receiver receiver = (octets, back) -> {};
  private @Nullable Socket outgoing;

  TcpWire(InetSocketAddress local, InetSocketAddress gateway) throws IOException {
    this.gateway = gateway;
    listener.bind(local);
  }

  @Override
  public InetSocketAddress address() {
    return (InetSocketAddress) listener.getLocalSocketAddress();
  }

  @Override
  public void start(Receiver receiver) {
    this.receiver = receiver;
    Wire.inBackground(this::accept);
  }

  @Override
  public synchronized void send(byte[] octets) throws IOException {
    if (outgoing == null || outgoing.isClosed()) {
      outgoing = new Socket(gateway.getAddress(), gateway.getPort(), listener.getInetAddress(), 0);
      serve(outgoing);
    }
    write(outgoing, octets);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket connection : connections) {
      connection.close();
    }
  }

  private void accept() {
    try {
      while (true) {
        serve(listener.accept());
      }
    } catch (IOException closed) {
      // The phone has been closed.
    }
  }

  private void serve(Socket connection) throws IOException {
    if (connections.size() >= MAX_CONNECTIONS) {
      connection.close();
      return;
    }
    connection.setTcpNoDelay(true);
    connections.add(connection);
    Wire.inBackground(() -> read(connection));
  }

  private void read(Socket connection) {
    try (connection) {
      InputStream in = new BufferedInputStream(connection.getInputStream());
      while (true) {
        receiver.receive(readMessage(in), reply -> write(connection, reply));
      }
    } catch (IOException ended) {
      connections.remove(connection);
    }
  }

  private synchronized void write(Socket connection, byte[] octets) throws IOException {
    connection.getOutputStream().write(octets);
  }

  /** RFC 3261 18.3: on a stream, Content-Length says where a message ends. */
  private static byte[] readMessage(InputStream in) throws IOException {
    ByteArrayOutputStream message = new ByteArrayOutputStream();
    int lastFour = 0;
    while (lastFour != EMPTY_LINE) {
      int octet = in.read();
      if (octet < 0 || message.size() > MAX_MESSAGE) {
        throw new EOFException();
      }
      boolean keepAlive = message.size() == 0 && (octet == '\r' || octet == '\n');
      if (!keepAlive) {
        message.write(octet);
        lastFour = (lastFour << 8) | octet;
      }
    }
    String length =
        SipMessage.parse(message.toByteArray()).map(m -> m.header("Content-Length")).orElse("");
    message.writeBytes(in.readNBytes(length.matches("\\d{1,5}") ? Integer.parseInt(length) : 0));
    return message.toByteArray();
  }
}
