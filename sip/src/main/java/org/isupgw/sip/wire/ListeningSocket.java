package org.isupgw.sip.wire;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.isupgw.runtime.PortSharing;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One bound UDP or TCP socket. What comes to it waits in the kernel until {@link #read}. */
record ListeningSocket(NetworkChannel socket, Channel channel) {
  private static final Logger LOG = LoggerFactory.getLogger(ListeningSocket.class);
  private static final int UDP_RECEIVE_BUFFER = 4 << 20;

  /** More than come during a slice of the inbox, so that they wait there and not in the kernel. */
  private static final int DATAGRAMS_AT_ONCE = 256;

  /** Not to be called on the loop. See {@link PortSharing#bind} for {@code ours}. */
  static ListeningSocket udp(
      EventLoop loop,
      InetSocketAddress address,
      List<NetworkChannel> ours,
      BiConsumer<InetSocketAddress, byte[]> arrivals)
      throws IOException {
    DatagramChannel socket = DatagramChannel.open();
    PortSharing.bind(socket, address, ours);
    Bootstrap bootstrap =
        new Bootstrap()
            .group(loop)
            .channelFactory(() -> new NioDatagramChannel(socket))
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.SO_RCVBUF, UDP_RECEIVE_BUFFER)
            .option(ChannelOption.WRITE_BUFFER_WATER_MARK, Connection.UNSENT)
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(SipFramer.MAX_MESSAGE)
                    .maxMessagesPerRead(DATAGRAMS_AT_ONCE))
            .handler(
                new SimpleChannelInboundHandler<DatagramPacket>() {
                  @Override
                  protected void channelRead0(
                      ChannelHandlerContext context, DatagramPacket packet) {
                    arrivals.accept(packet.sender(), ByteBufUtil.getBytes(packet.content()));
                  }

                  @Override
                  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                    LOG.error("A SIP datagram could not be handled", cause);
                  }
                });
    return registered(socket, bootstrap.register());
  }

  /** The same for TCP, with or without TLS. */
  static ListeningSocket tcp(
      EventLoop loop,
      InetSocketAddress address,
      List<NetworkChannel> ours,
      Consumer<SocketChannel> arrivals)
      throws IOException {
    ServerSocketChannel socket = ServerSocketChannel.open();
    socket.setOption(StandardSocketOptions.SO_REUSEADDR, true);
    PortSharing.bind(socket, address, ours);
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(loop)
            .channelFactory(() -> new NioServerSocketChannel(socket))
            .option(ChannelOption.AUTO_READ, false)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    arrivals.accept(channel);
                  }
                });
    return registered(socket, bootstrap.register());
  }

  private static ListeningSocket registered(NetworkChannel socket, ChannelFuture registration)
      throws IOException {
    if (!registration.awaitUninterruptibly().isSuccess()) {
      socket.close();
      throw new IOException(registration.cause().getMessage(), registration.cause());
    }
    return new ListeningSocket(socket, registration.channel());
  }

  void read() {
    channel.config().setAutoRead(true);
  }

  void close() {
    var unused = channel.close();
  }
}
