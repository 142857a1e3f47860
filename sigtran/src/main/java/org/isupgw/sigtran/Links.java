package org.isupgw.sigtran;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.PromiseCombiner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.isupgw.sigtran.Leftover.Kind;

/** The links of a node: the configured ones, and those that reloads have removed. */
final class Links {
  private final EventLoop loop;
  private final Network network;
  private final Tap tap;
  private final Map<Link, Kind> removed = new LinkedHashMap<>();
  private volatile List<Link> configured;
  private volatile boolean open;
  private boolean started;
  private boolean closed;

  Links(EventLoop loop, Network network, Tap tap) {
    this.loop = loop;
    this.network = network;
    this.tap = tap;
    configured = network.links().stream().map(this::newLink).toList();
  }

  Link newLink(LinkPlan plan) {
    return new Link(plan, loop, network, tap);
  }

  EventLoop loop() {
    return loop;
  }

  /** From any thread. */
  List<Link> configured() {
    return configured;
  }

  /** Those that a reload can keep or take back, the configured ones first. */
  List<Link> running() {
    return all().filter(link -> !link.isLeaving()).toList();
  }

  /** Binds the listening links, once. Not for the I/O thread. */
  synchronized void open() throws IOException {
    if (!open) {
      open = true;
      for (Link link : configured) {
        link.open();
      }
    }
  }

  boolean isOpen() {
    return open;
  }

  void start() {
    started = true;
    configured.forEach(Link::start);
  }

  /** Puts these links in place of the configured ones. */
  void change(Node node, Map<Link, LinkSettings> wanted) {
    List<Link> surplus = running().stream().filter(link -> !wanted.containsKey(link)).toList();
    removed.keySet().removeIf(link -> link.isClosed() || wanted.containsKey(link));
    for (Link link : surplus) {
      Optional<LinkSettings> successor =
          wanted.values().stream().filter(s -> s.name().equals(link.settings().name())).findAny();
      removed.put(link, successor.map(next -> kindOf(link, next)).orElse(Kind.REMOVED_LINK));
      link.remove(successor.isPresent());
    }
    Map<LinkPlan, LinkSettings> plans = new LinkedHashMap<>();
    wanted.forEach((link, settings) -> plans.put(link.plan(), settings));
    network.reconfigure(node, plans);
    configured = List.copyOf(wanted.keySet());
    configured.forEach(Link::keep);
    surplus.stream().filter(link -> !started || isInTheWay(link)).forEach(Link::withdraw);
    if (started) {
      start();
    }
  }

  private static Kind kindOf(Link former, LinkSettings next) {
    return former.settings().addresses().equals(next.addresses())
        ? Kind.FORMER_ASSOCIATION
        : Kind.FORMER_ADDRESS;
  }

  /** Whether the link that is to carry all its traffic cannot connect while it has their port. */
  private boolean isInTheWay(Link former) {
    LinkSettings was = former.settings();
    for (Link link : configured) {
      LinkSettings next = link.settings();
      boolean listens = former.listener().isPresent();
      // Only TCP lets connections to different peers share a source port.
      boolean shares =
          !listens
              && was.transport() == LinkSettings.Transport.TCP
              && !Sockets.overlap(was.addresses(), next.addresses());
      if (!shares
          && next.transport() == was.transport()
          && Sockets.overlap(listens ? was.addresses() : was.from(), next.from())
          && link.plan().destinations().containsAll(former.plan().needed())) {
        return true;
      }
    }
    return false;
  }

  /** {@code closer} runs a task on the I/O thread. */
  List<Leftover> leftovers(Executor closer) {
    List<Leftover> all = new ArrayList<>();
    for (Link link : running()) {
      Kind kind = removed.get(link);
      if (kind != null) {
        all.add(new Leftover(kind, link, closer, () -> withdraw(link)));
      } else if (network.hasLeftover(link.plan())) {
        all.add(new Leftover(Kind.FORMER_ROUTES, link, closer, () -> network.shed(link.plan())));
      }
    }
    return all;
  }

  private void withdraw(Link link) {
    if (removed.containsKey(link) && !link.isLeaving()) {
      link.withdraw();
    }
  }

  /** Adds the end of each connection to {@code ends}. */
  void close(PromiseCombiner ends) {
    closed = true;
    all().toList().forEach(link -> link.close(ends));
  }

  /** Runs a task on the I/O thread, and waits for it. It is not run once the links are closed. */
  <T> Optional<T> ask(Callable<T> task) {
    try {
      Callable<Optional<T>> unlessClosed =
          () -> closed ? Optional.empty() : Optional.of(task.call());
      return loop.submit(unlessClosed).syncUninterruptibly().getNow();
    } catch (RejectedExecutionException shutDown) {
      return Optional.empty();
    }
  }

  private Stream<Link> all() {
    return Stream.concat(configured.stream(), removed.keySet().stream());
  }
}
