package org.isupgw.sigtran;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.PromiseCombiner;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.isupgw.runtime.ExecutorScheduler;
import org.isupgw.runtime.SparseLog;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.Role;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.jspecify.annotations.Nullable;

/** Keeps one configured link connected, or admits its peers, and knows how it stands. */
final class Link {
  static final int MAX_ASSOCIATIONS = 16;
  private static final Duration FIRST_RETRY = Duration.ofMillis(100);
  private static final Duration LONGEST_RETRY = Duration.ofSeconds(2);
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(4);
  private static final Duration FIRST_TAKEOVER_TIMEOUT = Duration.ofMillis(150);

  private record Standing(
      State state,
      String detail,
      @Nullable InetSocketAddress local,
      @Nullable InetSocketAddress remote) {}

  /** Where a link is in its life. */
  private enum Phase {
    CONFIGURED,
    /** A reload has removed it. It keeps itself connected while it is needed. */
    REMOVED,
    /** As a removed one, but it does not connect again: that might displace its successor. */
    REPLACED,
    WITHDRAWING,
    CLOSED
  }

  private final LinkPlan plan;
  private final EventLoop loop;
  private final Network network;
  private final Tap tap;
  private final Timer retry;
  private final SparseLog stateLog;
  private final SparseLog faultLog;
  private final Map<Counter, AtomicLong> counters = new EnumMap<>(Counter.class);

  /** Oldest first. */
  private final List<Connection> connections = new ArrayList<>();

  private volatile Standing standing = new Standing(State.DOWN, "not started", null, null);
  private volatile Phase phase = Phase.CONFIGURED;
  private @Nullable ListeningSocket listener;
  private @Nullable Channel attempt;
  private int failures;
  private int nextAddress;
  private boolean started;

  Link(LinkPlan plan, EventLoop loop, Network network, Tap tap) {
    this.plan = plan;
    this.loop = loop;
    this.network = network;
    this.tap = tap;
    retry = new Timer(new ExecutorScheduler(loop));
    stateLog = Mtp.sparseLog();
    faultLog = Mtp.sparseLog();
    for (Counter counter : Counter.values()) {
      counters.put(counter, new AtomicLong());
    }
  }

  /** Does what can fail at start. It blocks, so it is not for the I/O thread. */
  void open() throws IOException {
    new Sockets(settings(), loop).requireTransport();
    if (settings().role() == Role.LISTEN) {
      listenOn(new ListeningSocket(settings(), loop), settings());
    } else {
      down("connecting to " + Sockets.text(settings().addresses().get(0)));
    }
  }

  void listenOn(ListeningSocket socket, LinkSettings settings) {
    listener = socket;
    socket.serve(settings, this::admit);
    if (connections.isEmpty()) {
      down("no peer has connected");
    }
  }

  /** Leaves its listening socket to another link. */
  void stopListening() {
    listener = null;
  }

  Optional<ListeningSocket> listener() {
    return Optional.ofNullable(listener);
  }

  /** Sets it going, also after a reload has changed it or taken it back. */
  void start() {
    if (listener != null) {
      listener.accept();
    } else if (settings().role() == Role.CONNECT && (!started || isIdle())) {
      down("connecting to " + Sockets.text(settings().addresses().get(0)));
      connect();
    }
    started = true;
  }

  private boolean isIdle() {
    return connections.isEmpty() && !retry.isRunning() && (attempt == null || !attempt.isOpen());
  }

  /** The counters of a link go on when a reload gives it a new association. */
  void countOnFrom(Link predecessor) {
    counters.putAll(predecessor.counters);
  }

  /** It has its new settings. The peers that those do not admit are seen off. */
  void keep() {
    phase = Phase.CONFIGURED;
    List.copyOf(connections).stream()
        .filter(connection -> !settings().admits(connection.remote().getAddress()))
        .forEach(Connection::withdraw);
  }

  void remove(boolean hasSuccessor) {
    phase = hasSuccessor ? Phase.REPLACED : Phase.REMOVED;
  }

  /** Whether it has an association, or may get one again. From any thread. */
  boolean mayCarry() {
    return standing.state != State.DOWN
        || phase != Phase.REPLACED
        || settings().role() == Role.LISTEN;
  }

  /** Whether it has been told to withdraw or to close. */
  boolean isLeaving() {
    return phase == Phase.WITHDRAWING || phase == Phase.CLOSED;
  }

  boolean isClosed() {
    return phase == Phase.CLOSED;
  }

  /** The peers of the connections that are in this state or a better one. */
  List<InetSocketAddress> peers(State atLeast) {
    return connections.stream()
        .filter(connection -> connection.state().compareTo(atLeast) >= 0)
        .map(Connection::remote)
        .toList();
  }

  /** Frees its port, has each connection hand over and leave, and then leaves the network. */
  void withdraw() {
    phase = Phase.WITHDRAWING;
    stopConnecting();
    List.copyOf(connections).forEach(Connection::withdraw);
    endIfWithdrawn();
  }

  void endIfWithdrawn() {
    if (phase == Phase.WITHDRAWING && connections.isEmpty()) {
      phase = Phase.CLOSED;
      network.forget(plan);
    }
  }

  /** Adds the end of each connection to {@code ends}. */
  void close(PromiseCombiner ends) {
    phase = Phase.CLOSED;
    List.copyOf(connections)
        .forEach(connection -> ends.add(connection.leave(network.claim().isShared())));
    stopConnecting();
    standing = new Standing(State.DOWN, "shut down", null, null);
  }

  private void stopConnecting() {
    retry.stop();
    listener().ifPresent(ListeningSocket::close);
    listener = null;
    if (attempt != null && connections.isEmpty()) {
      Sockets.close(attempt);
    }
  }

  /** Whether another member of a pair may have the traffic by now. */
  boolean isInDoubt() {
    return !network.claim().isCertain();
  }

  LinkStatus status() {
    Standing now = standing;
    Map<Counter, Long> counts = new EnumMap<>(Counter.class);
    counters.forEach((counter, count) -> counts.put(counter, count.get()));
    return new LinkStatus(
        settings().name(),
        now.state,
        now.detail,
        now.local,
        now.remote,
        Collections.unmodifiableMap(counts));
  }

  LinkPlan plan() {
    return plan;
  }

  LinkSettings settings() {
    return plan.settings();
  }

  Session newSession(Wire wire) {
    return network.newSession(wire);
  }

  void count(Counter counter) {
    Objects.requireNonNull(counters.get(counter)).incrementAndGet();
  }

  void fault(Counter counter, String what) {
    count(counter);
    faultLog.warn("link {}: {}: {}", settings().name(), counter.label(), what);
  }

  void failed(Throwable bug) {
    faultLog.error("link {}: internal error", settings().name(), bug);
  }

  void congested(Session session) {
    network.router().congested(session);
  }

  void connected(Connection connection) {
    count(Counter.CONNECTIONS);
    connections.add(connection);
  }

  void disconnected(Connection connection, String reason) {
    connections.remove(connection);
    if (connections.isEmpty()) {
      retryAfter(reason);
    } else {
      faultLog.info("link {}: {}", settings().name(), reason);
      changed();
    }
  }

  /** Publishes the state of the best connection; of equals, the newest. */
  void changed() {
    Connection best = null;
    for (Connection connection : connections) {
      if (best == null || connection.state().compareTo(best.state()) >= 0) {
        best = connection;
      }
    }
    if (best != null && best.state() != State.DOWN) {
      if (best.state() == State.ACTIVE) {
        failures = 0;
      }
      publish(
          new Standing(
              best.state(), best.detail(), listening().orElse(best.local()), best.remote()));
    }
  }

  static Duration backOff(int failures) {
    Duration doubled = FIRST_RETRY.multipliedBy(1L << Math.min(failures, 10));
    return doubled.compareTo(LONGEST_RETRY) < 0 ? doubled : LONGEST_RETRY;
  }

  /**
   * Just after an address has moved, the first packets may be lost, and the kernel would repeat
   * them only after a second or more. The time grows, so that a distant peer is reached as well.
   */
  static Duration connectTimeout(@Nullable Duration takeover) {
    return takeover == null
        ? CONNECT_TIMEOUT
        : Collections.max(List.of(FIRST_TAKEOVER_TIMEOUT, takeover.dividedBy(2)));
  }

  private void connect() {
    Claim claim = network.claim();
    if (phase == Phase.REPLACED) {
      return;
    }
    if (settings().protocol() == Protocol.M2PA && !claim.holds()) {
      // M2PA has no standby state: to align would take the link from whoever has it.
      down("not connecting, as the other member of the pair may be active");
      retry.start(Claim.POLL, this::connect);
      return;
    }
    nextAddress %= settings().addresses().size();
    InetSocketAddress peer = settings().addresses().get(nextAddress++);
    try {
      attempt =
          new Sockets(settings(), loop)
              .openClient(
                  Sockets.onNewChannel(channel -> Connection.attach(channel, this, tap)),
                  connectTimeout(claim.takeover()));
      attempt
          .connect(peer)
          .addListener(
              outcome -> {
                if (!outcome.isSuccess()) {
                  retryAfter(Sockets.connectFailure(peer, outcome.cause()));
                }
              });
    } catch (IOException e) {
      retryAfter(String.valueOf(e.getMessage()));
    }
  }

  private void retryAfter(String reason) {
    down(reason);
    if (settings().role() == Role.CONNECT && !isLeaving()) {
      retry.start(
          network.claim().takeover() == null ? backOff(failures++) : FIRST_RETRY, this::connect);
    }
  }

  private void admit(Channel channel) {
    Optional<String> refusal =
        channel.remoteAddress() instanceof InetSocketAddress peer
            ? refusal(peer)
            : Optional.of("a peer that left at once");
    if (refusal.isEmpty()) {
      Connection.attach(channel, this, tap);
      return;
    }
    fault(Counter.REFUSED, refusal.get());
    if (connections.isEmpty()) {
      down("refused " + refusal.get());
    }
    Sockets.close(channel);
  }

  private Optional<String> refusal(InetSocketAddress peer) {
    String who = peer.getAddress().getHostAddress();
    if (!settings().admits(peer.getAddress())) {
      return Optional.of(who + ", which is not an admitted address");
    }
    return makeRoom()
        ? Optional.empty()
        : Optional.of(who + ", as " + MAX_ASSOCIATIONS + " associations are active");
  }

  /** Idle connections must not lock the real peer out, so the oldest of them gives way. */
  private boolean makeRoom() {
    List<Connection> open = connections.stream().filter(Connection::isOpen).toList();
    if (open.size() < MAX_ASSOCIATIONS) {
      return true;
    }
    Connection idlest = Collections.min(open, Comparator.comparing(Connection::state));
    if (idlest.state() == State.ACTIVE) {
      return false;
    }
    idlest.close("it was idle, and a new one needed its place");
    return true;
  }

  private void down(String reason) {
    String detail =
        listening()
            .map(local -> "listening on " + Sockets.text(local) + "; " + reason)
            .orElse(reason);
    publish(new Standing(State.DOWN, detail, listening().orElse(null), null));
  }

  private Optional<InetSocketAddress> listening() {
    return listener().map(ListeningSocket::address);
  }

  private void publish(Standing next) {
    if (isLeaving()) {
      return;
    }
    Standing last = standing;
    standing = next;
    if (phase == Phase.REPLACED) {
      // Its name is its successor's now.
      return;
    }
    if (last.state == State.ACTIVE && next.state != State.ACTIVE) {
      stateLog.warn("link {}: {}", settings().name(), next.detail);
    } else if (!next.detail.equals(last.detail)) {
      stateLog.info("link {}: {}", settings().name(), next.detail);
    }
  }
}
