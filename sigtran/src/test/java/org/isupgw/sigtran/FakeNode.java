package org.isupgw.sigtran;

import static org.isupgw.sigtran.Fixtures.FAR;
import static org.isupgw.sigtran.Fixtures.NATIONAL;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.US;
import static org.isupgw.sigtran.Fixtures.loopback;

import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.isupgw.runtime.ExecutorScheduler;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sigtran.LinkSettings.Protocol;

/** A node's sessions and routing on a fake clock, with wires that a test holds the far end of. */
final class FakeNode {
  final RecordingUser user = new RecordingUser();
  final Network network;
  final List<FakeWire> wires = new ArrayList<>();
  private final EmbeddedChannel time = new EmbeddedChannel();
  private final Map<SignallingPoint, RecordingUser> users = new HashMap<>();
  private long nanos;
  final Scheduler clock =
      new ExecutorScheduler(
          time.eventLoop(),
          () -> nanos,
          failure -> {
            throw new AssertionError(failure);
          });

  /** Point code 100, with destinations 200 and 201. */
  FakeNode(LinkSettings.Builder... links) {
    this(US, Set.of(THEM, FAR), links);
  }

  FakeNode(Spc own, Set<Spc> destinations, LinkSettings.Builder... links) {
    this(Node.of(own, NATIONAL, destinations), links);
  }

  /** {@link #user} is that of the first signalling point. */
  FakeNode(Node node, LinkSettings.Builder... links) {
    users.put(node.points().get(0), user);
    network =
        new Network(node, Stream.of(links).map(LinkSettings.Builder::build).toList(), this::at);
    time.freezeTime();
  }

  static LinkSettings.Builder asp(String name) {
    return LinkSettings.connect(name, loopback(2905)).auditOnActive(false);
  }

  static LinkSettings.Builder ipsp() {
    return LinkSettings.listen("in", loopback(2905));
  }

  static LinkSettings.Builder m2pa(Spc adjacent, int slc) {
    return LinkSettings.connect(adjacent + "/" + slc, loopback(3565))
        .protocol(Protocol.M2PA)
        .adjacent(adjacent)
        .slc(slc);
  }

  RecordingUser at(SignallingPoint own) {
    return users.computeIfAbsent(own, any -> new RecordingUser());
  }

  /** A link that has the name of a running one goes on with its associations. */
  void reload(Node node, LinkSettings.Builder... links) {
    Map<LinkPlan, LinkSettings> wanted = new LinkedHashMap<>();
    for (LinkSettings link : Stream.of(links).map(LinkSettings.Builder::build).toList()) {
      wanted.put(
          network.links().stream()
              .filter(plan -> plan.settings().name().equals(link.name()))
              .findFirst()
              .orElseGet(() -> new LinkPlan(link, node)),
          link);
    }
    network.reconfigure(node, wanted);
  }

  FakeWire connect(int link) {
    FakeWire wire = new FakeWire(network.links().get(link), clock);
    wires.add(wire);
    wire.session = network.newSession(wire);
    wire.session.start();
    return wire;
  }

  boolean transfer(Msu msu) {
    boolean accepted = network.router().accepts(msu);
    if (accepted) {
      network.router().send(msu);
    }
    return accepted;
  }

  void advance(Duration duration) {
    for (long millis = 0; millis < duration.toMillis(); millis += 10) {
      freeze(Duration.ofMillis(10));
      time.runScheduledPendingTasks();
    }
  }

  /** Time passes, and no timer runs. */
  void freeze(Duration duration) {
    nanos += duration.toNanos();
    time.advanceTimeBy(duration.toNanos(), TimeUnit.NANOSECONDS);
  }

  boolean hasTimers() {
    return time.runScheduledPendingTasks() >= 0;
  }
}
