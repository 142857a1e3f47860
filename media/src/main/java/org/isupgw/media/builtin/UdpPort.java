package org.isupgw.media.builtin;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.Collection;
import java.util.List;
import org.isupgw.media.Counters;
import org.isupgw.runtime.PortSharing;
import org.jspecify.annotations.Nullable;

/** A UDP socket that never blocks, and that counts its errors instead of throwing them. */
final class UdpPort {
  /** Room for what arrives while the media thread is held up; the kernel may grant less. */
  private static final int RECEIVE_BUFFER = 1 << 20;

  private final DatagramChannel channel;
  private final Counters<Counter> counters;

  UdpPort(InetSocketAddress address, Counters<Counter> counters) throws IOException {
    this(address, counters, List.of());
  }

  /** See {@link PortSharing#bind} for {@code ours}. */
  UdpPort(InetSocketAddress address, Counters<Counter> counters, Collection<UdpPort> ours)
      throws IOException {
    this.counters = counters;
    channel =
        DatagramChannel.open(
            address.getAddress() instanceof Inet6Address
                ? StandardProtocolFamily.INET6
                : StandardProtocolFamily.INET);
    try {
      channel.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER);
      channel.configureBlocking(false);
      PortSharing.bind(channel, address, ours.stream().map(port -> port.channel).toList());
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Reads one datagram, leaving the buffer ready to be read; null if none is waiting. */
  @Nullable InetSocketAddress receive(ByteBuffer packet) {
    try {
      // The JDK hands back the same address object for as long as the sender is the same.
      InetSocketAddress source = (InetSocketAddress) channel.receive(packet.clear());
      packet.flip();
      return source;
    } catch (ClosedChannelException closedByCallLoop) {
      return null;
    } catch (IOException e) {
      counters.count(Counter.SOCKET_ERRORS);
      return null;
    }
  }

  /** False if the datagram did not leave. */
  boolean send(ByteBuffer packet, InetSocketAddress to, Counter sent) {
    try {
      boolean left = channel.send(packet, to) > 0;
      counters.count(left ? sent : Counter.SOCKET_ERRORS);
      return left;
    } catch (IOException | UnsupportedAddressTypeException e) {
      if (channel.isOpen()) {
        counters.count(Counter.SOCKET_ERRORS);
      }
      return false;
    }
  }

  void close() {
    try {
      channel.close();
    } catch (IOException e) {
      counters.count(Counter.SOCKET_ERRORS);
    }
  }
}
