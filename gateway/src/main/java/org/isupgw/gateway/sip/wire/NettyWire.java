package org.isupgw.gateway.sip.wire;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.isupgw.gateway.sip.wire.Flow.Transport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * SIP's sockets. They are served by the call loop itself, so the only queue in front of it is the
 * kernel's receive buffer.
 */
public final class NettyWire implements SipWire {
  private static final Logger LOG = LoggerFactory.getLogger(NettyWire.class);

  private static final int MAX_CONNECTIONS = 1000;
  private static final int MAX_STRANGERS = 50;
  private static final int STRANGER_SECONDS = 32;
  private static final int CONNECT_MILLIS = 4000;
  private static final int UDP_RECEIVE_BUFFER = 4 << 20;
  private static final WriteBufferWaterMark UNSENT = new WriteBufferWaterMark(1 << 20, 2 << 20);

  private final EventLoop loop;
  private final Map<InetSocketAddress, Channel> udpSockets = new ConcurrentHashMap<>();
  private final Map<InetSocketAddress, ChannelFuture> connections = new HashMap<>();
  private volatile @Nullable Receiver receiver;
  private volatile Predicate<InetAddress> isPeer = host -> false;
  private int strangers;

  public NettyWire(EventLoop loop) {
    this.loop = loop;
  }

  /**
   * Names who takes the messages, before any socket is opened. Hosts for which {@code isPeer} is
   * false get a few short connections only, to hear their 403.
   */
  public void serve(Receiver receiver, Predicate<InetAddress> isPeer) {
    this.receiver = receiver;
    this.isPeer = isPeer;
  }

  /** Binds one listener; not to be called on the loop. Shutting the loop down closes it. */
  public void listen(Transport transport, InetSocketAddress address) throws IOException {
    ChannelFuture bound = transport == Transport.UDP ? bindUdp(address) : bindTcp(address);
    if (!bound.awaitUninterruptibly().isSuccess()) {
      throw new IOException(
          "SIP cannot listen on %s:%s: %s; free that port or change sip.listen"
              .formatted(
                  transport.token(),
                  NetUtil.toSocketAddressString(address),
                  bound.cause().getMessage()),
          bound.cause());
    }
    if (transport == Transport.UDP) {
      udpSockets.put(address, bound.channel());
    }
  }

  @Override
  public void send(Flow flow, byte[] message, Consumer<String> failed) {
    Consumer<String> later = reason -> loop.execute(() -> failed.accept(reason));
    if (flow.transport() == Transport.UDP) {
      Channel socket = udpSockets.get(flow.local());
      if (socket != null && socket.isWritable()) {
        write(socket, new DatagramPacket(Unpooled.wrappedBuffer(message), flow.remote()), later);
      }
      return;
    }
    ChannelFuture connection = connectionFor(flow);
    if (connection.isDone() && connection.isSuccess() && !connection.channel().isWritable()) {
      later.accept("it has stopped reading");
      var unused = connection.channel().close();
      return;
    }
    // Listeners run in the order of adding, so messages that wait for the connection keep theirs.
    connection.addListener(
        done -> {
          if (done.isSuccess()) {
            write(connection.channel(), Unpooled.wrappedBuffer(message), later);
          } else {
            later.accept(String.valueOf(done.cause().getMessage()));
          }
        });
  }

  private static void write(Channel channel, Object message, Consumer<String> failed) {
    channel
        .writeAndFlush(message)
        .addListener(
            written -> {
              if (!written.isSuccess()) {
                String reason = written.cause().getMessage();
                failed.accept(reason == null ? "the connection closed" : reason);
              }
            });
  }

  private ChannelFuture connectionFor(Flow flow) {
    InetSocketAddress far = new InetSocketAddress(flow.remote().getAddress(), flow.reconnectPort());
    ChannelFuture open = connections.getOrDefault(flow.remote(), connections.get(far));
    if (open != null) {
      return open;
    }
    ChannelFuture connecting =
        new Bootstrap()
            .group(loop)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .handler(initializer(c -> attach(c, new Flow(flow.transport(), flow.local(), far))))
            .connect(far, new InetSocketAddress(flow.local().getAddress(), 0));
    if (connecting.cause() == null) {
      remember(far, connecting);
    }
    return connecting;
  }

  private void remember(InetSocketAddress far, ChannelFuture connection) {
    connections.put(far, connection);
    connection.channel().closeFuture().addListener(closed -> connections.remove(far, connection));
  }

  private ChannelFuture bindUdp(InetSocketAddress address) {
    return new Bootstrap()
        .group(loop)
        .channel(NioDatagramChannel.class)
        .option(ChannelOption.SO_RCVBUF, UDP_RECEIVE_BUFFER)
        .option(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT)
        .option(
            ChannelOption.RECVBUF_ALLOCATOR,
            new FixedRecvByteBufAllocator(SipFramer.MAX_MESSAGE).maxMessagesPerRead(16))
        .handler(
            new SimpleChannelInboundHandler<DatagramPacket>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                Flow flow = new Flow(Transport.UDP, address, packet.sender());
                receiver().received(flow, ByteBufUtil.getBytes(packet.content()));
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                LOG.error("A SIP datagram could not be handled", cause);
              }
            })
        .bind(address);
  }

  private ChannelFuture bindTcp(InetSocketAddress address) {
    return new ServerBootstrap()
        .group(loop)
        .channel(NioServerSocketChannel.class)
        .option(ChannelOption.SO_REUSEADDR, true)
        .childHandler(
            initializer(c -> accept(c, new Flow(Transport.TCP, address, c.remoteAddress()))))
        .bind(address);
  }

  private void accept(SocketChannel channel, Flow flow) {
    boolean stranger = !isPeer.test(flow.remote().getAddress());
    if (connections.size() >= MAX_CONNECTIONS || (stranger && strangers >= MAX_STRANGERS)) {
      var unused = channel.close();
      return;
    }
    if (stranger) {
      strangers++;
      Future<?> limit =
          loop.schedule(
              () -> {
                var unused = channel.close();
              },
              STRANGER_SECONDS,
              TimeUnit.SECONDS);
      channel
          .closeFuture()
          .addListener(
              closed -> {
                strangers--;
                limit.cancel(false);
              });
    }
    remember(flow.remote(), channel.newSucceededFuture());
    attach(channel, flow);
  }

  private void attach(SocketChannel channel, Flow flow) {
    channel.config().setTcpNoDelay(true).setKeepAlive(true).setWriteBufferWaterMark(UNSENT);
    channel
        .pipeline()
        .addLast(
            new SipFramer(),
            new SimpleChannelInboundHandler<byte[]>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, byte[] message) {
                receiver().received(flow, message);
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                if (cause instanceof CorruptedFrameException) {
                  receiver().garbled(flow, String.valueOf(cause.getMessage()));
                } else if (!(cause instanceof IOException)) {
                  LOG.error("A SIP message from {} could not be handled", flow, cause);
                  return;
                }
                var unused = context.close();
              }
            });
  }

  private Receiver receiver() {
    return Objects.requireNonNull(receiver);
  }

  private static ChannelInitializer<SocketChannel> initializer(Consumer<SocketChannel> setUp) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(SocketChannel channel) {
        setUp.accept(channel);
      }
    };
  }
}
