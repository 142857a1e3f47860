package org.isupgw.sip.wire;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.DatagramPacket;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.isupgw.config.TlsConfig;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.Heap;
import org.isupgw.runtime.Staging;
import org.isupgw.sip.wire.Flow.Transport;
import org.jspecify.annotations.Nullable;

/** SIP's sockets. They are served by the call loop itself. */
public final class NettyWire implements SipWire {
  private static final int UNSENT_WHEN_SHORT = 16 << 10;
  private static final String STOPPED_READING = "it has stopped reading";

  /** What the wire must know of the peers. */
  public interface Directory {
    /** Other hosts get a few short connections only, to hear their 403. */
    boolean includes(InetAddress host);

    /** What a certificate at that socket must name, for a flow that does not say. */
    String tlsName(InetSocketAddress far);
  }

  private final EventLoop loop;
  private final Connections connections;
  private final SipListeners listeners;
  private final Duration handshake;
  private volatile @Nullable Receiver receiver;
  private long unsent;

  public NettyWire(EventLoop loop) {
    this(loop, Connections.HANDSHAKE, Heap.OWN.connections());
  }

  NettyWire(EventLoop loop, Duration handshake, int mostEachWay) {
    this.loop = loop;
    this.handshake = handshake;
    connections = new Connections(loop, mostEachWay);
    listeners =
        new SipListeners(
            loop,
            connections,
            (flow, message) -> Objects.requireNonNull(receiver).received(flow, message));
  }

  /** Names who takes the messages, before any socket is opened. */
  public void serve(Receiver receiver, Directory peers) {
    this.receiver = receiver;
    connections.serve(receiver, peers);
  }

  /** At the limit of connections, those that these use are the last to be closed. */
  public void spareConnectionsOf(FlowUsers users) {
    connections.spareThoseOf(users);
  }

  /** The TCP and TLS connections that are open or being made; to be read on the loop. */
  int connectionCount() {
    return connections.size();
  }

  /**
   * Binds the first listeners; not to be called on the loop. Shutting the loop down closes them.
   */
  public void listen(List<Listener> first) throws IOException {
    listeners.bind(first);
    onLoop(() -> listeners.serve(first));
  }

  /** Binds what a reload adds. At its end, the listeners that it lacks begin to drain. */
  public Staging.Staged stageListeners(List<Listener> next, Drains drains, FlowUsers users)
      throws IOException {
    listeners.bind(next);
    return new Staging.Staged() {
      @Override
      public void commit() {
        onLoop(() -> listeners.serve(next));
      }

      @Override
      public void retire() {
        onLoop(() -> listeners.drainAllBut(next, drains, users));
      }

      @Override
      public void abandon() {
        onLoop(listeners::closeSpareSockets);
      }
    };
  }

  /** Takes the first certificates. A failure's message is a line for the operator. */
  public void secureBy(TlsConfig first) throws IOException {
    connections.secureBy(new Tls(first, handshake));
  }

  /** Makes ready those of a reload, for the handshakes after it. */
  public Staging.Staged stageTls(TlsConfig config, Drains drains, FlowUsers users)
      throws IOException {
    Tls present = connections.tls();
    if (present != null && present.isOf(config)) {
      return () -> {};
    }
    Tls next = new Tls(config, handshake);
    return () ->
        onLoop(
            () -> {
              connections.secureBy(next);
              if (present != null && !next.trustsLike(present)) {
                connections.reviewTrust(drains, users);
              }
            });
  }

  private void onLoop(Runnable task) {
    loop.submit(task).syncUninterruptibly();
  }

  @Override
  public void send(Flow flow, byte[] message, Consumer<String> failed) {
    Consumer<String> later = reason -> loop.execute(() -> failed.accept(reason));
    if (flow.remote().getAddress().isAnyLocalAddress()) {
      // The kernel would deliver this to our own host.
      later.accept("it has no address");
      return;
    }
    if (flow.transport() == Transport.UDP) {
      Channel socket = listeners.udpSocket(flow.local());
      if (socket != null && socket.isWritable()) {
        var unused =
            write(
                socket, new DatagramPacket(Unpooled.wrappedBuffer(message), flow.remote()), later);
      }
      return;
    }
    Future<Channel> connection = connections.to(flow, message);
    if (connection.isSuccess() && hasStoppedReading(connection.getNow())) {
      if (connection.getNow().isOpen()) {
        Objects.requireNonNull(receiver).overstepped(flow, STOPPED_READING);
      }
      later.accept(STOPPED_READING);
      var unused = connection.getNow().close();
    } else if (!connection.isDone() && unsent > Heap.OWN.unsent()) {
      later.accept("too much waits for connections");
    } else {
      writeOnceMade(connection, message, later);
    }
  }

  /** When all together have too much unsent, far less is borne of each. */
  private boolean hasStoppedReading(Channel channel) {
    return !channel.isWritable()
        || (unsent > Heap.OWN.unsent()
            && Connection.UNSENT.high() - channel.bytesBeforeUnwritable() > UNSENT_WHEN_SHORT);
  }

  private void writeOnceMade(Future<Channel> connection, byte[] message, Consumer<String> failed) {
    int length = message.length;
    unsent += length;
    // Listeners run in the order of adding, so messages that wait for the connection keep theirs.
    connection.addListener(
        done -> {
          if (done.isSuccess()) {
            write(connection.getNow(), Unpooled.wrappedBuffer(message), failed)
                .addListener(written -> unsent -= length);
          } else {
            unsent -= length;
            failed.accept(Connection.reason(done.cause()));
          }
        });
  }

  @Override
  public void unanswered(Flow flow) {
    connections.closeIfSilent(flow);
  }

  private static ChannelFuture write(Channel channel, Object message, Consumer<String> failed) {
    return channel
        .writeAndFlush(message)
        .addListener(
            written -> {
              if (!written.isSuccess()) {
                failed.accept(Connection.reason(written.cause()));
              }
            });
  }
}
