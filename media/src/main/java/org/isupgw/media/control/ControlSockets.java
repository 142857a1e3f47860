package org.isupgw.media.control;

import io.netty.bootstrap.AbstractBootstrap;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.isupgw.runtime.PortSharing;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sockets toward the outside gateways, each with its thread. A gateway that drains and one that
 * a reload has added may have the same local address, and then share a socket. Takes any thread.
 */
public final class ControlSockets {
  private static final Logger LOG = LoggerFactory.getLogger(ControlSockets.class);
  private static final int BUFFER = 4 << 20;
  private static final int LONGEST_DATAGRAM = 65_536;
  private static final int CLOSE_SECONDS = 2;

  private record Socket(String transport, InetSocketAddress listen) {
    /** Whether what is meant for the other may arrive here. */
    boolean overlaps(Socket other) {
      return transport.equals(other.transport)
          && listen.getPort() != 0
          && PortSharing.overlap(listen, other.listen);
    }
  }

  /** {@code bare} is absent for SCTP, whose ports cannot be shared with the wildcard. */
  private record Bound(Channel channel, Optional<NetworkChannel> bare) {}

  private record Tenant(ControlPort port, Socket socket, Bound bound) {
    Channel channel() {
      return bound.channel();
    }
  }

  private interface Binder {
    Bound bind(List<NetworkChannel> ours) throws IOException;
  }

  /** The newest first. */
  private final List<Tenant> tenants = new CopyOnWriteArrayList<>();

  Channel datagrams(ControlPort port) throws IOException {
    Socket socket = new Socket("UDP", port.listen());
    return join(
        port,
        socket,
        ours -> {
          DatagramChannel bare = DatagramChannel.open();
          PortSharing.bind(bare, port.listen(), ours);
          Bootstrap maker =
              new Bootstrap()
                  .channelFactory(() -> new NioDatagramChannel(bare))
                  .option(ChannelOption.SO_RCVBUF, BUFFER)
                  .option(
                      ChannelOption.WRITE_BUFFER_WATER_MARK,
                      new WriteBufferWaterMark(BUFFER, BUFFER))
                  .option(
                      ChannelOption.RECVBUF_ALLOCATOR,
                      new FixedRecvByteBufAllocator(LONGEST_DATAGRAM))
                  .handler(new Datagrams(socket));
          return new Bound(run(port, maker, maker::register), Optional.of(bare));
        });
  }

  Channel tcp(ControlPort port, ServerBootstrap server) throws IOException {
    Socket socket = new Socket("TCP", port.listen());
    return join(
        port,
        socket,
        ours -> {
          ServerSocketChannel bare = ServerSocketChannel.open();
          bare.setOption(StandardSocketOptions.SO_REUSEADDR, true);
          PortSharing.bind(bare, port.listen(), ours);
          server
              .channelFactory(() -> new NioServerSocketChannel(bare))
              .childHandler(new Connections(socket));
          return new Bound(run(port, server, server::register), Optional.of(bare));
        });
  }

  Channel sctp(ControlPort port, ServerBootstrap server) throws IOException {
    Socket socket = new Socket("SCTP", port.listen());
    server.childHandler(new Connections(socket));
    return join(
        port,
        socket,
        ours -> new Bound(run(port, server, () -> server.bind(port.listen())), Optional.empty()));
  }

  /** Closes the socket, unless another gateway has it too. */
  synchronized void leave(ControlPort port, Channel channel) {
    tenants.removeIf(tenant -> tenant.port().equals(port));
    if (tenants.stream().noneMatch(tenant -> tenant.channel().equals(channel))) {
      // Closing queues behind the last deletions, which a shutdown alone would drop.
      channel.close().awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
      shutDown(channel.eventLoop().parent());
    }
  }

  private synchronized Channel join(ControlPort port, Socket socket, Binder binder)
      throws IOException {
    List<Tenant> near = tenants.stream().filter(each -> each.socket().overlaps(socket)).toList();
    Optional<Bound> same =
        near.stream().filter(each -> each.socket().equals(socket)).map(Tenant::bound).findFirst();
    List<NetworkChannel> ours = near.stream().flatMap(it -> it.bound().bare().stream()).toList();
    try {
      Bound bound = same.isPresent() ? same.get() : binder.bind(ours);
      tenants.add(0, new Tenant(port, socket, bound));
      return bound.channel();
    } catch (IOException e) {
      throw port.cannotBind(e);
    }
  }

  /** Gives a socket its thread. It reads nothing until a port is opened. */
  private static Channel run(
      ControlPort port, AbstractBootstrap<?, ?> maker, Supplier<ChannelFuture> begin)
      throws IOException {
    EventLoopGroup group =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("media-" + port.name(), true), NioIoHandler.newFactory());
    maker.group(group).option(ChannelOption.AUTO_READ, false);
    ChannelFuture begun = begin.get().awaitUninterruptibly();
    if (!begun.isSuccess()) {
      shutDown(group);
      throw new IOException(begun.cause().getMessage(), begun.cause());
    }
    return begun.channel();
  }

  private static void shutDown(EventLoopGroup group) {
    group
        .shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
  }

  /** The ports that have been opened, and for which something that arrives there may be meant. */
  private List<ControlPort> portsAt(Socket socket, Channel channel) {
    return tenants.stream()
        .filter(each -> each.channel().equals(channel) || each.socket().overlaps(socket))
        .map(Tenant::port)
        .filter(ControlPort::isOpen)
        .toList();
  }

  private final class Datagrams extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Socket socket;

    Datagrams(Socket socket) {
      this.socket = socket;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      ByteBuf content = packet.content();
      for (ControlPort port : takers(portsAt(socket, context.channel()), packet.sender())) {
        port.deliver(packet.sender(), packet.recipient(), content);
      }
    }

    /**
     * Those that send to that very address, else the newest of that host, else any to refuse it.
     */
    private List<ControlPort> takers(List<ControlPort> ports, InetSocketAddress source) {
      if (ports.size() < 2) {
        return ports;
      }
      List<ControlPort> exact = ports.stream().filter(port -> port.sendsTo(source)).toList();
      return exact.isEmpty()
          ? List.of(
              ports.stream().filter(port -> port.hears(source)).findFirst().orElse(ports.get(0)))
          : exact;
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      portsAt(socket, context.channel()).forEach(port -> port.count(Counter.SOCKET_ERRORS));
      LOG.debug("Control socket {}: {}", socket.listen(), cause.toString());
    }
  }

  private final class Connections extends ChannelInitializer<Channel> {
    private final Socket socket;

    Connections(Socket socket) {
      this.socket = socket;
    }

    @Override
    protected void initChannel(Channel connection) {
      List<ControlPort> ports = portsAt(socket, connection.parent());
      for (ControlPort port : ports) {
        if (port.takes(connection)) {
          return;
        }
      }
      ports.stream().findFirst().ifPresent(port -> port.count(Counter.WRONG_SOURCE));
      ChannelFuture unused = connection.close();
    }
  }
}
