package org.isupgw.media.mgcp;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.PacketTap;
import org.isupgw.sdp.Codec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An outside gateway, driven by MGCP over UDP (RFC 3435): the socket of a {@link CallAgent}. */
public final class MgcpGateway implements MediaGateway {
  private static final Logger LOG = LoggerFactory.getLogger(MgcpGateway.class);

  /** The datagrams that may be waiting for the call loop. */
  private static final int MAX_BACKLOG = 4096;

  private static final int BUFFER = 4 << 20;
  private static final int CLOSE_SECONDS = 2;

  private final MgcpSettings settings;
  private final ScheduledExecutorService loop;
  private final PacketTap tap;
  private final Counters<Counter> counters = new Counters<>(Counter.class);
  private final Semaphore backlog = new Semaphore(MAX_BACKLOG);
  private final CallAgent agent;
  private volatile @Nullable Channel channel;
  private volatile @Nullable Thread loopThread;

  public MgcpGateway(MgcpSettings settings, ScheduledExecutorService loop) {
    this(settings, loop, PacketTap.NONE);
  }

  public MgcpGateway(MgcpSettings settings, ScheduledExecutorService loop, PacketTap tap) {
    this.settings = settings;
    this.loop = loop;
    this.tap = tap;
    agent = new CallAgent(settings, loop, this::send, counters, new SecureRandom());
  }

  @Override
  public void start(Listener listener) throws IOException {
    EventLoopGroup group =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory("mgcp-" + settings.name(), true),
            NioIoHandler.newFactory());
    ChannelFuture bound =
        new Bootstrap()
            .group(group)
            .channel(NioDatagramChannel.class)
            .option(ChannelOption.SO_RCVBUF, BUFFER)
            .option(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(BUFFER, BUFFER))
            // One octet more than is allowed shows a datagram that is too long.
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(MgcpParser.MAX_DATAGRAM + 1))
            .handler(new Receiver())
            .bind(settings.listen())
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      shutDown(group);
      String address = NetUtil.toSocketAddressString(settings.listen());
      throw new IOException(
          settings.name() + " cannot bind MGCP to " + address + ": " + bound.cause().getMessage(),
          bound.cause());
    }
    channel = bound.channel();
    loop.execute(
        () -> {
          loopThread = Thread.currentThread();
          agent.start(listener);
        });
  }

  @Override
  public List<Codec> codecs() {
    return settings.codecs();
  }

  @Override
  public MediaConnection open(
      BChannel bearer, MediaSettings wanted, MediaConnection.Listener listener) {
    return agent.open(bearer.endpoint(), wanted, listener);
  }

  @Override
  public ContinuityTest loop(BChannel bearer) {
    return agent.test(bearer.endpoint(), new Continuity(null));
  }

  @Override
  public ContinuityTest check(BChannel bearer, Runnable toneHeard) {
    return agent.test(bearer.endpoint(), new Continuity(toneHeard));
  }

  @Override
  public Map<String, Long> counters() {
    return counters.snapshot();
  }

  @Override
  public void close() {
    Channel socket = channel;
    if (socket != null) {
      stopAgent();
      channel = null;
      // Closing queues behind the last deletions, which a shutdown alone would drop.
      socket.close().awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
      shutDown(socket.eventLoop().parent());
    }
  }

  private void stopAgent() {
    if (Thread.currentThread().equals(loopThread) || loop.isTerminated()) {
      agent.stop();
      return;
    }
    CountDownLatch stopped = new CountDownLatch(1);
    try {
      loop.execute(
          () -> {
            agent.stop();
            stopped.countDown();
          });
      if (!stopped.await(CLOSE_SECONDS, TimeUnit.SECONDS)) {
        LOG.warn("{}: the call loop is busy; connections may be left", settings.name());
      }
    } catch (RejectedExecutionException e) {
      LOG.warn("{}: the call loop is stopping; connections may be left", settings.name());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void shutDown(EventLoopGroup group) {
    group
        .shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
  }

  private void send(InetSocketAddress to, byte[] datagram) {
    Channel socket = channel;
    if (socket == null || !socket.isWritable()) {
      counters.count(Counter.OVERFLOWS);
      return;
    }
    tap.packet((InetSocketAddress) socket.localAddress(), to, datagram);
    // A failure goes to Receiver.exceptionCaught.
    ChannelFuture unused =
        socket.writeAndFlush(
            new DatagramPacket(Unpooled.wrappedBuffer(datagram), to), socket.voidPromise());
  }

  private final class Receiver extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      InetSocketAddress source = packet.sender();
      byte[] datagram = ByteBufUtil.getBytes(packet.content());
      tap.packet(source, packet.recipient(), datagram);
      // Only the host counts: a gateway may send its own commands from any port.
      if (!source.getAddress().equals(settings.address().getAddress())) {
        counters.count(Counter.WRONG_SOURCE);
      } else if (!backlog.tryAcquire()) {
        counters.count(Counter.OVERFLOWS);
      } else {
        loop.execute(
            () -> {
              backlog.release();
              agent.receive(source, datagram);
            });
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      counters.count(Counter.SOCKET_ERRORS);
      LOG.debug("{}: MGCP socket: {}", settings.name(), cause.toString());
    }
  }
}
