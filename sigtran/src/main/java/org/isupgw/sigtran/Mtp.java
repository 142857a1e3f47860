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
import java.util.List;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.isupgw.runtime.ExecutorScheduler;
import org.isupgw.runtime.SparseLog;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The MTP3 service of one signalling end point. All its links share one I/O thread. */
public final class Mtp implements AutoCloseable {
  /** The most user data in one message: a broadband signalling information field less its label. */
  public static final int MAX_DATA = 4092;

  private final EventLoopGroup group;
  private final EventLoop loop;
  private final Listeners listeners;
  private final Router router;
  private final Claim claim;
  private final Outbox outbox;
  private final List<Link> links;
  private final AtomicBoolean bound = new AtomicBoolean();
  private final AtomicBoolean started = new AtomicBoolean();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Tenure tenure;

  public Mtp(
      Spc pointCode,
      int networkIndicator,
      Set<Spc> destinations,
      List<LinkSettings> links,
      MtpUser user) {
    this(pointCode, networkIndicator, destinations, links, user, message -> {});
  }

  /**
   * Makes the service; nothing is opened before {@link #start}.
   *
   * @param networkIndicator 0 (international) to 3; 2 is national
   * @param destinations the point codes that can be sent to, and are paused and resumed
   * @throws IllegalArgumentException with a line for the operator, if the links do not fit together
   */
  public Mtp(
      Spc pointCode,
      int networkIndicator,
      Set<Spc> destinations,
      List<LinkSettings> links,
      MtpUser user,
      Tap tap) {
    listeners = new Listeners(user, tap);
    Network network =
        new Network(new Node(pointCode, networkIndicator, destinations), links, listeners);
    router = network.router();
    claim = network.claim();
    group =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("sigtran", true), NioIoHandler.newFactory());
    loop = group.next();
    outbox = new Outbox(loop, router::send);
    this.links = links.stream().map(link -> new Link(link, loop, network, listeners)).toList();
  }

  /**
   * Binds the listening links, unless they are bound. No peer is taken before {@link #start}.
   *
   * @throws IOException with one line for the operator, if SCTP is missing or an address cannot be
   *     bound; the service is then closed
   */
  public void bind() throws IOException {
    if (closed.get() || bound.getAndSet(true)) {
      return;
    }
    try {
      for (Link link : links) {
        link.open();
      }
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
    links.forEach(Link::start);
  }

  /**
   * Sends a message, from any thread, without blocking. Messages with the same destination and SLS
   * keep their order. The caller must not change the data afterwards.
   *
   * @return false if it is not sent: the destination is unreachable, the peer is not keeping up, or
   *     the message does not fit the protocol's fields
   */
  public boolean transfer(Msu msu) {
    return !closed.get() && fits(msu) && router.accepts(msu) && outbox.offer(msu);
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
    try {
      loop.execute(claim::reclaim);
    } catch (RejectedExecutionException e) {
      // The service is closed, so there is nothing to take the traffic for.
    }
  }

  /** Every link, in the order given. From any thread. */
  public List<LinkStatus> links() {
    return links.stream().map(Link::status).toList();
  }

  /** The destinations that have no route now. From any thread. */
  public List<Spc> unreachable() {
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
    links.forEach(link -> link.close(ends));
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
