package org.isupgw.media.control;

import io.netty.bootstrap.AbstractBootstrap;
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
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.isupgw.media.Counters;
import org.isupgw.media.PacketTap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The socket toward one outside gateway: its thread, and the bounded way to the call loop. */
public final class ControlPort {
  private static final Logger LOG = LoggerFactory.getLogger(ControlPort.class);

  /** The datagrams that may be waiting for the call loop. A long one counts as several. */
  private static final int MAX_BACKLOG = 4096;

  private static final int OCTETS_PER_PLACE = 2048;

  private static final int BUFFER = 4 << 20;
  private static final int CLOSE_SECONDS = 2;

  /** The most that a close waits for the last removals, however steadily they are answered. */
  private static final int LAST_REMOVALS_SECONDS = 15;

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private final String protocol;
  private final String name;
  private final InetSocketAddress listen;
  private final InetAddress gateway;
  private final ScheduledExecutorService loop;
  private final PacketTap tap;
  private final Counters<Counter> counters;
  private final Semaphore backlog = new Semaphore(MAX_BACKLOG);
  private volatile Transport.Receiver receiver = (source, message) -> {};
  private volatile @Nullable Channel channel;
  private volatile @Nullable Thread loopThread;
  private volatile boolean opened;
  private long lag;

  public ControlPort(
      String protocol,
      ControlSettings settings,
      ScheduledExecutorService loop,
      PacketTap tap,
      Counters<Counter> counters) {
    this.protocol = protocol;
    this.loop = loop;
    this.tap = tap;
    this.counters = counters;
    name = settings.name();
    listen = settings.listen();
    gateway = settings.address().getAddress();
  }

  /** This port as a transport over UDP. */
  public Transport udp(int maxDatagram) {
    return new Transport() {
      @Override
      public void bind() throws IOException {
        ControlPort.this.bind(datagrams(maxDatagram));
      }

      @Override
      public void open(Receiver receiver, Runnable started) {
        ControlPort.this.open(receiver, started);
      }

      @Override
      public void send(InetSocketAddress to, byte[] message) {
        sendDatagram(to, message);
      }

      @Override
      public long lag() {
        return ControlPort.this.lag();
      }

      @Override
      public void close(Closing closing) {
        ControlPort.this.close(closing);
      }
    };
  }

  /** What binds a UDP port. One octet more than is allowed shows a datagram that is too long. */
  private Bootstrap datagrams(int maxDatagram) {
    return new Bootstrap()
        .channel(NioDatagramChannel.class)
        .option(ChannelOption.SO_RCVBUF, BUFFER)
        .option(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(BUFFER, BUFFER))
        .option(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(maxDatagram + 1))
        .handler(new Datagrams());
  }

  /** See {@link Transport#bind}. */
  public void bind(AbstractBootstrap<?, ?> socket) throws IOException {
    if (channel != null) {
      return;
    }
    socket.option(ChannelOption.AUTO_READ, false);
    EventLoopGroup group =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("media-" + name, true), NioIoHandler.newFactory());
    ChannelFuture bound = socket.group(group).bind(listen).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      shutDown(group);
      String address = NetUtil.toSocketAddressString(listen);
      throw new IOException(
          name + " cannot bind " + protocol + " to " + address + ": " + bound.cause().getMessage(),
          bound.cause());
    }
    channel = bound.channel();
  }

  /** See {@link Transport#open}. */
  public void open(Transport.Receiver taker, Runnable started) {
    receiver = taker;
    opened = true;
    loop.execute(
        () -> {
          loopThread = Thread.currentThread();
          started.run();
        });
    Objects.requireNonNull(channel).config().setAutoRead(true);
  }

  /** Hands a message that has arrived to the call loop. */
  public void deliver(InetSocketAddress source, InetSocketAddress local, byte[] message) {
    tap.packet(source, local, message);
    int places = 1 + message.length / OCTETS_PER_PLACE;
    // Only the host counts: a gateway may send its own commands from any port.
    if (!source.getAddress().equals(gateway)) {
      counters.count(Counter.WRONG_SOURCE);
    } else if (!backlog.tryAcquire(places)) {
      counters.count(Counter.OVERFLOWS);
    } else {
      long arrived = System.nanoTime();
      loop.execute(
          () -> {
            backlog.release(places);
            lag = System.nanoTime() - arrived;
            receiver.receive(source, message);
          });
    }
  }

  /** Runs a task on the call loop, after the messages that have arrived so far. */
  public void afterMessages(Runnable task) {
    if (channel != null) {
      loop.execute(task);
    }
  }

  /** See {@link Transport#lag}. */
  public long lag() {
    return lag;
  }

  /** See {@link Transport#close}. On the call loop itself it can wait for no response. */
  public void close(Transport.Closing closing) {
    Channel socket = channel;
    if (socket != null) {
      if (opened) {
        stop(closing);
      }
      channel = null;
      // Closing queues behind the last deletions, which a shutdown alone would drop.
      socket.close().awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
      shutDown(socket.eventLoop().parent());
    }
  }

  private void stop(Transport.Closing closing) {
    onLoop(closing::begin);
    if (closing.left() > 0 && !runsHere()) {
      awaitRemovals(closing);
    }
    onLoop(closing::end);
  }

  private void awaitRemovals(Transport.Closing closing) {
    long began = System.nanoTime();
    long progress = began;
    int left = closing.left();
    while (left > 0
        && System.nanoTime() - progress < TimeUnit.SECONDS.toNanos(CLOSE_SECONDS)
        && System.nanoTime() - began < TimeUnit.SECONDS.toNanos(LAST_REMOVALS_SECONDS)
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(POLL_NANOS);
      if (closing.left() < left) {
        left = closing.left();
        progress = System.nanoTime();
      }
    }
    if (left > 0) {
      LOG.warn("{}: {} removals were not confirmed; the next start clears them", name, left);
    }
  }

  private boolean runsHere() {
    return Thread.currentThread().equals(loopThread) || loop.isTerminated();
  }

  private void onLoop(Runnable stop) {
    if (runsHere()) {
      stop.run();
      return;
    }
    CountDownLatch stopped = new CountDownLatch(1);
    try {
      loop.execute(
          () -> {
            stop.run();
            stopped.countDown();
          });
      if (!stopped.await(CLOSE_SECONDS, TimeUnit.SECONDS)) {
        LOG.warn("{}: the call loop is busy; connections may be left", name);
      }
    } catch (RejectedExecutionException e) {
      LOG.warn("{}: the call loop is stopping; connections may be left", name);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void shutDown(EventLoopGroup group) {
    group
        .shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
  }

  private void sendDatagram(InetSocketAddress to, byte[] datagram) {
    Channel socket = channel;
    if (socket == null || !socket.isWritable()) {
      counters.count(Counter.OVERFLOWS);
      return;
    }
    tap.packet((InetSocketAddress) socket.localAddress(), to, datagram);
    // A failure goes to Datagrams.exceptionCaught.
    ChannelFuture unused =
        socket.writeAndFlush(
            new DatagramPacket(Unpooled.wrappedBuffer(datagram), to), socket.voidPromise());
  }

  private final class Datagrams extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      deliver(packet.sender(), packet.recipient(), ByteBufUtil.getBytes(packet.content()));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      counters.count(Counter.SOCKET_ERRORS);
      LOG.debug("{}: control socket: {}", name, cause.toString());
    }
  }
}
