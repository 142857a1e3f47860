package org.isupgw.lab.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.function.BiConsumer;

/** A UDP socket for a text protocol. */
final class Port implements AutoCloseable {
  private static final int RECEIVE_BUFFER = 4 << 20;
  private static final int LARGEST = 65_536;
  private static final int BURST = 64;

  private final DatagramChannel channel;
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(LARGEST);
  private final byte[] octets = new byte[LARGEST];

  Port(InetSocketAddress address) throws IOException {
    boolean six = address.getAddress() instanceof Inet6Address;
    channel =
        DatagramChannel.open(six ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET);
    try {
      channel.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER);
      channel.bind(address).configureBlocking(false);
    } catch (IOException e) {
      channel.close();
      throw new IOException("cannot use UDP port " + address.getPort() + ": " + e.getMessage(), e);
    }
  }

  /** The key's attachment is a Runnable that hands over what has arrived. */
  void register(Selector selector, BiConsumer<String, SocketAddress> receiver) throws IOException {
    Runnable reader = () -> read(receiver);
    channel.register(selector, SelectionKey.OP_READ, reader);
  }

  void send(String text, SocketAddress to) {
    byte[] datagram = text.getBytes(ISO_8859_1);
    try {
      channel.send(buffer.clear().put(datagram, 0, Math.min(datagram.length, LARGEST)).flip(), to);
    } catch (IOException e) {
      // As good as lost on the way, which the protocols mend or report.
    }
  }

  private void read(BiConsumer<String, SocketAddress> receiver) {
    try {
      for (int i = 0; i < BURST; i++) {
        SocketAddress source = channel.receive(buffer.clear());
        if (source == null) {
          return;
        }
        int length = buffer.position();
        buffer.get(0, octets, 0, length);
        receiver.accept(new String(octets, 0, length, ISO_8859_1), source);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
