package org.isupgw.media.builtin;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaGateway;
import org.jspecify.annotations.Nullable;

/**
 * The spans as they run, on their way to those that are configured, and what the gateway's listener
 * is told of them. Takes any thread; the media thread never waits for it.
 */
final class Spans {
  private final Counters<Counter> counters;
  private final RandomGenerator random;
  private final Executor loop;
  private final SpanSockets sockets;
  private final Map<Integer, Entry> entries = new ConcurrentSkipListMap<>();

  /** For settings that are about to be put in force. */
  private final Set<UdpPort> reserved = new HashSet<>();

  private volatile Span[] all = {};
  private Duration holdOff = Duration.ZERO;
  private MediaGateway.@Nullable Listener listener;

  Spans(Counters<Counter> counters, RandomGenerator random, Executor loop) {
    this.counters = counters;
    this.random = random;
    this.loop = loop;
    sockets = new SpanSockets(counters);
  }

  static Object identity(int span, int timeslot) {
    return List.of(span, timeslot);
  }

  /** For the media thread. */
  Span[] all() {
    return all;
  }

  Optional<Span> find(int number) {
    return Optional.ofNullable(entries.get(number)).map(entry -> entry.span);
  }

  /** Binds the sockets that these settings need, and holds them until they are used. */
  synchronized void reserve(BuiltinSettings settings) throws IOException {
    for (SpanSettings span : settings.spans()) {
      try {
        reserved.add(sockets.bind(span));
      } catch (IOException e) {
        cancel();
        String address = NetUtil.toSocketAddressString(span.listen());
        throw new IOException(
            "%s cannot bind span %d to %s: %s"
                .formatted(settings.name(), span.span(), address, e.getMessage()),
            e);
      }
    }
  }

  synchronized void cancel() {
    reserved.clear();
    closeUnusedSockets();
  }

  synchronized void start(BuiltinSettings reservedFor, MediaGateway.Listener observer) {
    listener = observer;
    use(reservedFor);
  }

  /** A span that these settings lack runs on until it is closed. */
  synchronized void use(BuiltinSettings reservedFor) {
    holdOff = reservedFor.options().holdOff();
    entries.values().forEach(entry -> entry.wanted = null);
    for (SpanSettings span : reservedFor.spans()) {
      entries.computeIfAbsent(span.span(), Entry::new).wanted = span;
    }
    reserved.clear();
    for (Entry entry : List.copyOf(entries.values())) {
      Span span = entry.span;
      if (span != null) {
        span.setHoldOff(holdOff);
        if (span.wires().stream().skip(1).anyMatch(next -> !next.settings.equals(entry.wanted))) {
          span.await(null);
        }
      }
    }
    arrange();
  }

  synchronized List<Integer> removed() {
    return entries.values().stream().filter(it -> it.wanted == null).map(it -> it.number).toList();
  }

  synchronized List<Integer> lingering() {
    return entries.values().stream()
        .filter(entry -> entry.wires().count() > 1)
        .map(entry -> entry.number)
        .toList();
  }

  /** Unless it is wanted again. */
  synchronized void close(int number) {
    Entry entry = entries.get(number);
    if (entry != null && entry.wanted == null) {
      entries.remove(number);
      entry.span = null;
      entry.fault = null;
      entry.report();
      arrange();
    }
  }

  synchronized void closeAll() {
    entries.clear();
    cancel();
  }

  /** Tells again of the B-channels that are down. */
  synchronized void retell() {
    entries.values().forEach(entry -> entry.tellDown(entry.told));
  }

  /**
   * No two spans read one socket. Those that trade sockets all move at once, and one that wants the
   * socket of a removed span waits until that is closed.
   */
  private synchronized void arrange() {
    Map<UdpPort, Entry> holders = new HashMap<>();
    entries.values().forEach(it -> it.wires().forEach(wire -> holders.put(wire.port, it)));
    List<Entry> moving = entries.values().stream().filter(it -> it.mayMove(holders)).toList();
    Set<Entry> trading = new HashSet<>();
    for (Entry entry : moving) {
      entry.rival(holders).ifPresent(rival -> trading.addAll(List.of(entry, rival)));
    }
    moving.forEach(entry -> entry.move(trading.contains(entry)));
    all = entries.values().stream().flatMap(it -> Stream.ofNullable(it.span)).toArray(Span[]::new);
    entries.values().forEach(Entry::report);
    closeUnusedSockets();
  }

  private void closeUnusedSockets() {
    Set<UdpPort> used = new HashSet<>(reserved);
    for (Entry entry : entries.values()) {
      entry.wires().forEach(wire -> used.add(wire.port));
      Optional.ofNullable(entry.wanted).map(sockets::of).ifPresent(used::add);
    }
    sockets.closeAllBut(used);
  }

  private final class Entry implements SpanAlarms.Listener {
    final int number;

    /** Null once it has been removed. */
    @Nullable SpanSettings wanted;

    /** Null while it waits for its socket. */
    volatile @Nullable Span span;

    @Nullable String fault;

    /** The timeslots that the listener takes to be down. */
    Set<Integer> told = Set.of();

    Entry(int number) {
      this.number = number;
    }

    @Override
    public void down(String reason) {
      counters.count(Counter.SPAN_FAILURES);
      loop.execute(() -> setFault("span " + number + " is down: " + reason));
    }

    @Override
    public void up() {
      loop.execute(() -> setFault(null));
    }

    Stream<SpanWire> wires() {
      return Stream.ofNullable(span).flatMap(running -> running.wires().stream());
    }

    /** The other span that has the socket which this one wants. */
    Optional<Entry> rival(Map<UdpPort, Entry> holders) {
      return Optional.ofNullable(wanted)
          .map(sockets::of)
          .map(holders::get)
          .filter(holder -> holder.number != number);
    }

    /** Each socket is wanted once, so the chain of rivals ends or leads back here. */
    boolean mayMove(Map<UdpPort, Entry> holders) {
      Entry link = this;
      for (int steps = 0; link.wanted != null && steps < entries.size(); steps++) {
        link = link.rival(holders).orElse(link);
      }
      return link.wanted != null;
    }

    void move(boolean atOnce) {
      SpanSettings settings = wanted;
      Span running = span;
      if (settings == null) {
        return;
      }
      SpanWire made =
          wires().filter(wire -> wire.settings.equals(settings)).findFirst().orElse(null);
      SpanWire wire =
          made != null ? made : new SpanWire(settings, sockets.of(settings), random.nextInt());
      if (running == null) {
        span = new Span(wire, counters, holdOff, this, () -> loop.execute(Spans.this::arrange));
      } else if (atOnce) {
        running.moveTo(wire);
      } else if (made == null) {
        running.await(wire);
      }
    }

    void report() {
      Set<Integer> before = told;
      Set<Integer> now = lost();
      told = now;
      tellDown(now.stream().filter(slot -> !before.contains(slot)).collect(Collectors.toSet()));
      Set<Object> back = identities(before.stream().filter(slot -> !now.contains(slot)));
      MediaGateway.Listener observer = listener;
      if (observer != null && !back.isEmpty()) {
        loop.execute(() -> observer.channelsUp(back));
      }
    }

    void tellDown(Set<Integer> timeslots) {
      MediaGateway.Listener observer = listener;
      String reason =
          fault != null
              ? fault
              : "span " + number + " waits for its new pseudowire to come into use";
      if (observer != null && !timeslots.isEmpty()) {
        Set<Object> lost = identities(timeslots.stream());
        loop.execute(() -> observer.channelsDown(lost, reason));
      }
    }

    private void setFault(@Nullable String reason) {
      synchronized (Spans.this) {
        if (span != null) {
          fault = reason;
          report();
        }
      }
    }

    private Set<Integer> lost() {
      if (fault != null) {
        return IntStream.range(0, Span.TIMESLOTS).boxed().collect(Collectors.toSet());
      }
      Optional<SpanWire> inForce = wires().findFirst();
      return Stream.ofNullable(wanted)
          .flatMap(settings -> settings.timeslots().stream())
          .filter(slot -> inForce.filter(wire -> wire.carries(slot)).isEmpty())
          .collect(Collectors.toSet());
    }

    private Set<Object> identities(Stream<Integer> timeslots) {
      return timeslots.map(slot -> identity(number, slot)).collect(Collectors.toUnmodifiableSet());
    }
  }
}
