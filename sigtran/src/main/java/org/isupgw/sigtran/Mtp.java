package org.isupgw.sigtran;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Promise;
import io.netty.util.concurrent.PromiseCombiner;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.isupgw.runtime.ExecutorScheduler;
import org.isupgw.runtime.SparseLog;
import org.isupgw.runtime.Staging;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The MTP3 service of our signalling end points. All its links share one I/O thread. */
public final class Mtp implements AutoCloseable {
  /** The most user data in one message: a broadband signalling information field less its label. */
  public static final int MAX_DATA = 4092;

  private final EventLoopGroup group;
  private final EventLoop loop;
  private final Listeners listeners;
  private final Router router;
  private final Claim claim;
  private final Outbox outbox;
  private final Network network;
  private final Links links;
  private final AtomicBoolean started = new AtomicBoolean();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Tenure tenure;

  /** For one point code. */
  public Mtp(
      Spc pointCode,
      int networkIndicator,
      Set<Spc> destinations,
      List<LinkSettings> links,
      MtpUser user) {
    this(Node.of(pointCode, networkIndicator, destinations), links, own -> user, message -> {});
  }

  /**
   * Makes the service; nothing is opened before {@link #start}.
   *
   * @param users that of each of our signalling points, also of those that a reload adds
   * @throws IllegalArgumentException with a line for the operator, if the links do not fit together
   */
  public Mtp(
      Node node, List<LinkSettings> links, Function<SignallingPoint, MtpUser> users, Tap tap) {
    listeners = new Listeners(users, tap);
    network = new Network(node, links, listeners::at);
    router = network.router();
    claim = network.claim();
    group =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("sigtran", true), NioIoHandler.newFactory());
    loop = group.next();
    outbox = new Outbox(loop, router::send);
    this.links = new Links(loop, network, listeners);
  }

  /**
   * Binds the listening links, unless they are bound. No peer is taken before {@link #start}.
   *
   * @throws IOException with one line for the operator, if SCTP is missing or an address cannot be
   *     bound; the service is then closed
   */
  public void bind() throws IOException {
    if (closed.get()) {
      return;
    }
    try {
      links.open();
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Does {@link #bind}, and sets the other links connecting. It does not wait for a peer. */
  public void start() throws IOException {
    if (closed.get() || started.getAndSet(true)) {
      throw new IllegalStateException("an MTP service starts only once");
    }
    bind();
    loop.execute(this::startLinks);
  }

  private void startLinks() {
    Tenure shared = tenure;
    if (shared != null) {
      claim.share(shared, new ExecutorScheduler(loop));
    }
    links.start();
  }

  /**
   * Sends a message, from any thread, without blocking. Messages with the same destination and SLS
   * keep their order. Its OPC and network indicator say which of our points sends it. The caller
   * must not change the data afterwards.
   *
   * @return false if it is not sent: the destination is unreachable, the peer is not keeping up, or
   *     the message does not fit the protocol's fields
   */
  public boolean transfer(Msu msu) {
    return !closed.get() && fits(msu) && router.accepts(msu) && outbox.offer(msu);
  }

  /**
   * Makes ready for another configuration, before or after the start. The commit retains the
   * destinations that it lacks, and makes a {@link Leftover} of the rest. No leftover may be closed
   * in between, and nothing bound or started. It blocks.
   *
   * @throws IOException with one line for the operator, if SCTP is missing or an address cannot be
   *     bound; nothing has changed then
   */
  public Staging.Staged stage(Node node, List<LinkSettings> settings) throws IOException {
    Network.requireDistinct(node, settings);
    return new LinksChange(links, node, settings);
  }

  /** What reloads have removed from the links, and has not been closed. It blocks. */
  public List<Leftover> leftovers() {
    return links.ask(() -> links.leftovers(this::afterOutbox)).orElse(List.of());
  }

  /** Serves these as well, though they are not configured. From any thread. */
  public void retain(Collection<Destination> destinations) {
    afterOutbox(() -> network.retain(destinations));
  }

  /** Stops serving a destination, unless it is configured. From any thread. */
  public void drop(Destination destination) {
    afterOutbox(() -> network.drop(destination));
  }

  private void afterOutbox(Runnable change) {
    post(
        () -> {
          outbox.drain();
          change.run();
        });
  }

  private void post(Runnable task) {
    try {
      loop.execute(task);
    } catch (RejectedExecutionException e) {
      // The service is closed, so there is nothing left to change.
    }
  }

  /** Makes this one of several processes that may speak for the point code. Before the start. */
  public void share(Tenure tenure) {
    if (started.get()) {
      throw new IllegalStateException("an MTP service is shared before it starts");
    }
    this.tenure = tenure;
  }

  /** After {@link Tenure#overridden}, if the tenure holds after all: takes the traffic back. */
  public void reclaim() {
    post(claim::reclaim);
  }

  /** Every configured link, in the order given. From any thread. */
  public List<LinkStatus> links() {
    return links.configured().stream().map(Link::status).toList();
  }

  /** The configured destinations that have no route now. From any thread. */
  public List<Destination> unreachable() {
    return router.unreachable();
  }

  /** Sends what waits, takes leave of the peers and frees the ports. The user hears no more. */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    listeners.silence();
    loop.execute(this::shutDown);
    if (!loop.inEventLoop()) {
      group.terminationFuture().awaitUninterruptibly(10, TimeUnit.SECONDS);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // close() waits for the group's termination
  private void shutDown() {
    claim.stop();
    outbox.drain();
    PromiseCombiner ends = new PromiseCombiner(loop);
    links.close(ends);
    Promise<Void> ended = loop.newPromise();
    ended.addListener(all -> group.shutdownGracefully(0, 1, TimeUnit.SECONDS));
    ends.finish(ended);
  }

  private static boolean fits(Msu msu) {
    return msu.data().length <= MAX_DATA
        && msu.serviceIndicator() >>> 4 == 0
        && msu.networkIndicator() >>> 2 == 0
        && msu.sls() >>> 8 == 0;
  }

  /** For what a peer can cause. docs/signalling.md states the ration. */
  static SparseLog sparseLog() {
    return new SparseLog(
        LoggerFactory.getLogger(Mtp.class), System::nanoTime, 20, Duration.ofMinutes(1));
  }
}
