package org.isupgw.media.control;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.DatagramPacket;
import io.netty.util.NetUtil;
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
import java.util.function.Predicate;
import org.isupgw.media.Counters;
import org.isupgw.media.PacketTap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One outside gateway's use of a socket, and the bounded way from that to the call loop. */
public final class ControlPort {
  private static final Logger LOG = LoggerFactory.getLogger(ControlPort.class);

  /** The datagrams that may be waiting for the call loop. A long one counts as several. */
  private static final int MAX_BACKLOG = 4096;

  private static final int OCTETS_PER_PLACE = 2048;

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
  private final ControlSockets sockets;
  private final Semaphore backlog = new Semaphore(MAX_BACKLOG);
  private volatile Transport.Receiver receiver = (source, message) -> {};
  private volatile @Nullable Channel channel;
  private volatile @Nullable Thread loopThread;
  private volatile boolean opened;
  private volatile InetSocketAddress destination;
  private volatile Predicate<Channel> acceptor = connection -> false;
  private volatile int maxDatagram;
  private long lag;

  public ControlPort(
      String protocol,
      ControlSettings settings,
      ScheduledExecutorService loop,
      PacketTap tap,
      Counters<Counter> counters,
      ControlSockets sockets) {
    this.sockets = sockets;
    this.protocol = protocol;
    this.loop = loop;
    this.tap = tap;
    this.counters = counters;
    name = settings.name();
    listen = settings.listen();
    gateway = settings.address().getAddress();
    destination = settings.address();
  }

  /** This port as a transport over UDP. */
  public Transport udp(int longest) {
    maxDatagram = longest;
    return new Transport() {
      @Override
      public void bind() throws IOException {
        if (channel == null) {
          channel = sockets.datagrams(ControlPort.this);
        }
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

  /**
   * See {@link Transport#bind}; for a transport to which the gateway connects.
   *
   * @param takes a connection if it is the gateway's, and says so
   */
  public void listen(boolean sctp, ServerBootstrap server, Predicate<Channel> takes)
      throws IOException {
    if (channel == null) {
      acceptor = takes;
      channel = sctp ? sockets.sctp(this, server) : sockets.tcp(this, server);
    }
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
    if (!hears(source)) {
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

  /** One octet more than is allowed shows a datagram that is too long. */
  void deliver(InetSocketAddress source, InetSocketAddress local, ByteBuf datagram) {
    int length = Math.min(datagram.readableBytes(), maxDatagram + 1);
    deliver(source, local, ByteBufUtil.getBytes(datagram, datagram.readerIndex(), length));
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
      sockets.leave(this, socket);
    }
  }

  String name() {
    return name;
  }

  InetSocketAddress listen() {
    return listen;
  }

  boolean isOpen() {
    return opened;
  }

  /** Only the host counts: a gateway may send its own commands from any port. */
  boolean hears(InetSocketAddress source) {
    return source.getAddress().equals(gateway);
  }

  boolean sendsTo(InetSocketAddress address) {
    return address.equals(destination);
  }

  boolean takes(Channel connection) {
    return acceptor.test(connection);
  }

  void count(Counter counter) {
    counters.count(counter);
  }

  IOException cannotBind(Throwable cause) {
    String address = NetUtil.toSocketAddressString(listen);
    return new IOException(
        name + " cannot bind " + protocol + " to " + address + ": " + cause.getMessage(), cause);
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

  private void sendDatagram(InetSocketAddress to, byte[] datagram) {
    Channel socket = channel;
    if (socket == null || !socket.isWritable()) {
      counters.count(Counter.OVERFLOWS);
      return;
    }
    tap.packet((InetSocketAddress) socket.localAddress(), to, datagram);
    destination = to;
    // A failure goes to the socket's handler.
    ChannelFuture unused =
        socket.writeAndFlush(
            new DatagramPacket(Unpooled.wrappedBuffer(datagram), to), socket.voidPromise());
  }
}
