package org.isupgw.sip.trunk;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.isupgw.config.PeerLink.Destination;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks names up on threads of its own. Each peer has one look-up at a time, which bounds them. */
public final class DnsLocator implements Locator, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DnsLocator.class);

  private static final int THREADS = 8;
  private static final int START_SECONDS = 3;

  private volatile List<InetSocketAddress> nameservers;
  private final Executor loop;
  private final ExecutorService workers =
      Executors.newFixedThreadPool(THREADS, new DefaultThreadFactory("dns", true));
  private final Phaser underWay = new Phaser(1);

  /** Without nameservers, it uses the system's. */
  public DnsLocator(List<InetSocketAddress> nameservers, Executor loop) {
    this.nameservers = nameservers;
    this.loop = loop;
  }

  /** For the look-ups that begin from now on. */
  public void use(List<InetSocketAddress> next) {
    nameservers = next;
  }

  @Override
  public void locate(Destination name, Consumer<Answer> answer) {
    underWay.register();
    workers.execute(
        () -> {
          Answer found = lookUp(name);
          loop.execute(() -> answer.accept(found));
          underWay.arriveAndDeregister();
        });
  }

  /** Waits a little, once and not on the loop, so that the first calls find their peers. */
  public void awaitFirstAnswers() {
    try {
      underWay.awaitAdvanceInterruptibly(underWay.arrive(), START_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      LOG.warn("Starting although DNS has not yet answered for every SIP peer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    workers.shutdownNow();
  }

  /** Always answers, since the next look-up is timed from this one's answer. */
  private Answer lookUp(Destination name) {
    try {
      return new DnsLookup(nameservers).run(name);
    } catch (RuntimeException e) {
      LOG.debug("The look-up of {} failed", name.host(), e);
      return new Answer(List.of(), Duration.ZERO, Optional.of(e.toString()));
    }
  }
}
