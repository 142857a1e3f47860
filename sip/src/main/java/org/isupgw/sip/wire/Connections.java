package org.isupgw.sip.wire;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.isupgw.runtime.Drains;
import org.jspecify.annotations.Nullable;

/** The table of TCP and TLS connections, which makes, finds and bounds them. */
final class Connections {
  static final Duration HANDSHAKE = Duration.ofSeconds(10);

  private static final int MAX_STRANGERS = 50;
  private static final int STRANGER_SECONDS = 32;
  private static final int CONNECT_MILLIS = 4000;
  private static final Duration SILENCE = Duration.ofSeconds(4);

  /**
   * With the names, so that a connection is reused only for whom it proved (RFC 5923 8.1).
   *
   * @param local null for the flows of any listener
   */
  private record Key(
      Flow.Transport transport,
      @Nullable InetSocketAddress local,
      InetSocketAddress far,
      Set<String> names) {
    static Key own(Flow flow) {
      return new Key(flow.transport(), flow.local(), flow.remote(), flow.names());
    }

    static Key shared(Flow flow) {
      return new Key(flow.transport(), null, flow.remote(), flow.names());
    }
  }

  private record Shown(List<X509Certificate> chain, boolean server) {}

  private final EventLoop loop;
  private final Set<Connection> all = new HashSet<>();
  private final Map<Key, Connection> table = new HashMap<>();
  private final Distrusted distrusted;
  private final ConnectionLimit made;
  private final ConnectionLimit accepted;

  /** The listeners that drain, whose connections no other may use. */
  private final Set<Listener> reserved = new HashSet<>();

  /** The last that was configured, since a removed listener may still need it. */
  private volatile @Nullable Tls tls;

  private volatile SipWire.@Nullable Receiver receiver;
  private volatile NettyWire.@Nullable Directory peers;
  private volatile Supplier<Set<InetSocketAddress>> withCalls = Set::of;
  private int strangers;

  Connections(EventLoop loop, int mostEachWay) {
    this.loop = loop;
    made = new ConnectionLimit(mostEachWay, () -> withCalls.get());
    accepted = new ConnectionLimit(mostEachWay, () -> withCalls.get());
    distrusted = new Distrusted(loop);
  }

  void serve(SipWire.Receiver receiver, NettyWire.Directory peers) {
    this.receiver = receiver;
    this.peers = peers;
  }

  void spareThoseOf(FlowUsers users) {
    withCalls = users::farEnds;
  }

  int size() {
    long listed = table.values().stream().distinct().count();
    return Math.max((int) listed, Math.max(all.size(), made.size() + accepted.size()));
  }

  @Nullable Tls tls() {
    return tls;
  }

  /** New handshakes go by this. */
  void secureBy(Tls next) {
    tls = next;
  }

  /**
   * Has the TLS connections drain whose far end is no longer trusted, and takes the others back.
   */
  void reviewTrust(Drains drains, FlowUsers users) {
    // A peer's connections all show one chain, and checking it takes a millisecond.
    Map<Shown, Boolean> verdicts = new HashMap<>();
    for (Connection connection : List.copyOf(all)) {
      if (!connection.flow().isSecure()) {
        continue;
      }
      if (!connection.ready.isDone()) {
        connection.ready.addListener(
            done -> {
              if (done.isSuccess()) {
                review(connection, new HashMap<>(), drains, users);
              }
            });
      } else if (connection.ready.isSuccess()) {
        review(connection, verdicts, drains, users);
      }
    }
  }

  private void review(
      Connection connection, Map<Shown, Boolean> verdicts, Drains drains, FlowUsers users) {
    boolean trusted =
        verdicts.computeIfAbsent(
            new Shown(connection.certificates(), connection.isOurs()),
            shown -> Objects.requireNonNull(tls).trusts(shown.chain(), shown.server()));
    if (!trusted && connection.isTrusted()) {
      forget(connection);
      distrusted.add(connection, drains, users);
    } else if (trusted && !connection.isTrusted() && distrusted.takeBack(connection)) {
      remember(connection);
    }
  }

  /**
   * Keeps the connections of a removed listener for its own flows. One that could as well be a
   * wanted listener's goes over to that, so that the peer's new calls on it are taken.
   */
  void reserve(Listener listener, List<Listener> wanted) {
    reserved.add(listener);
    for (Connection connection : thoseOf(listener)) {
      Flow flow = connection.flow();
      Optional<Listener> heir = wanted.stream().filter(connection::fits).findFirst();
      if (heir.isEmpty()) {
        table.remove(Key.shared(flow), connection);
      } else {
        boolean listed = table.remove(Key.own(flow), connection);
        connection.moveTo(heir.get());
        if (listed) {
          remember(connection);
        }
      }
    }
  }

  /** Undoes {@link #reserve}. */
  void share(Listener listener) {
    reserved.remove(listener);
    thoseOf(listener).stream()
        .filter(connection -> connection.equals(table.get(Key.own(connection.flow()))))
        .forEach(this::remember);
  }

  void closeThoseOf(Listener listener) {
    reserved.remove(listener);
    thoseOf(listener).forEach(Connection::close);
  }

  private List<Connection> thoseOf(Listener listener) {
    return all.stream().filter(connection -> listener.carries(connection.flow())).toList();
  }

  /** The connection for a message on a flow, which is made if there is none. */
  Future<Channel> to(Flow flow, byte[] message) {
    Connection open = find(flow);
    Connection former = distrusted.find(flow);
    // A flow without names has come from that connection, and its response goes back there.
    if (former != null
        && (open == null || !open.ready.isSuccess() || flow.names().isEmpty())
        && !Distrusted.isOutsideDialog(message)) {
      return former.ready;
    }
    return open != null ? open.ready : connect(onward(flow));
  }

  /** Without this, calls would wait on a dead connection until the kernel gave it up. */
  void closeIfSilent(Flow flow) {
    Connection open = find(flow);
    if (open != null && open.isOurs() && open.isSilentFor(SILENCE)) {
      open.close();
    }
  }

  /** {@code owners} gives the listener, if any, that takes a transport at the channel's socket. */
  void accept(SocketChannel channel, Function<Flow.Transport, @Nullable Listener> owners) {
    Listener plain = owners.apply(Flow.Transport.TCP);
    Listener secure = owners.apply(Flow.Transport.TLS);
    Listener first = plain != null ? plain : secure;
    if (first == null || !admits(channel, flow(first, channel))) {
      var unused = channel.close();
    } else if (plain != null && secure != null) {
      channel
          .pipeline()
          .addLast(new FirstOctet(transport -> take(channel, owners.apply(transport))));
    } else {
      take(channel, first);
    }
  }

  private static Flow flow(Listener listener, SocketChannel channel) {
    return new Flow(listener.transport(), listener.address(), channel.remoteAddress());
  }

  private boolean admits(SocketChannel channel, Flow flow) {
    boolean stranger = !Objects.requireNonNull(peers).includes(flow.remote().getAddress());
    if (stranger && (accepted.isReached() || strangers >= MAX_STRANGERS)) {
      Objects.requireNonNull(receiver).overstepped(flow, "too many connections are open");
      return false;
    }
    makeRoom(accepted);
    accepted.add(channel, flow, stranger);
    if (stranger) {
      limitStranger(channel);
    }
    return true;
  }

  private void makeRoom(ConnectionLimit limit) {
    if (limit.isReached()) {
      Objects.requireNonNull(receiver)
          .overstepped(limit.closeIdlest(), "it is the idlest of too many connections");
    }
  }

  private void take(SocketChannel channel, @Nullable Listener listener) {
    if (listener == null) {
      var unused = channel.close();
      return;
    }
    Flow flow = flow(listener, channel);
    Connection connection = begin(channel, flow, false, loop.newPromise());
    connection.ready.addListener(
        done -> {
          if (done.isSuccess() && channel.isOpen()) {
            remember(connection);
          }
        });
    connection.attach(flow.isSecure() ? Objects.requireNonNull(tls).server() : null);
  }

  private Connection begin(SocketChannel channel, Flow flow, boolean ours, Promise<Channel> ready) {
    Connection connection =
        new Connection(channel, flow, ours, ready, Objects.requireNonNull(receiver));
    all.add(connection);
    connection.onClose(
        () -> {
          all.remove(connection);
          forget(connection);
        });
    return connection;
  }

  private @Nullable Connection find(Flow flow) {
    Connection open = listed(flow);
    return open != null ? open : listed(onward(flow));
  }

  private @Nullable Connection listed(Flow flow) {
    Connection own = table.get(Key.own(flow));
    return own != null ? own : table.get(Key.shared(flow));
  }

  /** The flow of a new connection. On TLS it always has a name to prove. */
  private Flow onward(Flow flow) {
    Flow onward = flow.to(flow.reconnectAddress());
    return flow.isSecure() && flow.names().isEmpty()
        ? onward.withNames(Set.of(Objects.requireNonNull(peers).tlsName(onward.remote())))
        : onward;
  }

  private Future<Channel> connect(Flow flow) {
    Promise<Channel> ready = loop.newPromise();
    Tls secure = flow.isSecure() ? tls : null;
    if (flow.isSecure() && secure == null) {
      return ready.setFailure(new IOException("sip.tls is not configured"));
    }
    new Bootstrap()
        .group(loop)
        .channel(NioSocketChannel.class)
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
        .handler(
            new ChannelInitializer<SocketChannel>() {
              @Override
              protected void initChannel(SocketChannel channel) {
                makeRoom(made);
                made.add(channel, flow, false);
                Connection connection = begin(channel, flow, true, ready);
                remember(connection);
                connection.attach(secure != null ? secure.client(flow) : null);
              }
            })
        .connect(flow.remote(), new InetSocketAddress(flow.local().getAddress(), 0))
        .addListener(
            done -> {
              if (!done.isSuccess()) {
                ready.tryFailure(done.cause());
              }
            });
    return ready;
  }

  private void remember(Connection connection) {
    Flow flow = connection.flow();
    table.put(Key.own(flow), connection);
    if (!reserved.contains(Listener.of(flow))) {
      table.put(Key.shared(flow), connection);
    }
  }

  private void forget(Connection connection) {
    table.remove(Key.own(connection.flow()), connection);
    table.remove(Key.shared(connection.flow()), connection);
  }

  private void limitStranger(SocketChannel channel) {
    strangers++;
    Runnable close =
        () -> {
          var unused = channel.close();
        };
    Future<?> limit = loop.schedule(close, STRANGER_SECONDS, TimeUnit.SECONDS);
    channel
        .closeFuture()
        .addListener(
            closed -> {
              strangers--;
              limit.cancel(false);
            });
  }
}
