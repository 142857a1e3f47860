package org.isupgw.gateway;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isupgw.call.core.Core;
import org.isupgw.config.Config;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.gateway.pair.Fence;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.control.ControlSockets;
import org.isupgw.runtime.Staging;
import org.isupgw.runtime.loop.CallLoop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The media gateways of a {@link Service}: those that are configured, and those that a reload has
 * removed and that still have calls. Its steps come one at a time, and off the call loop.
 */
final class MediaGateways implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MediaGateways.class);

  /**
   * A reload waits so long for a new gateway, lest its circuits be blocked only to be unblocked.
   */
  private static final Duration FIRST_ANSWER = Duration.ofMillis(500);

  private enum State {
    CONSTRUCTED,
    BOUND,
    STARTED
  }

  private final CallLoop loop;
  private final Optional<Fence> fence;
  private final ControlSockets sockets = new ControlSockets();

  /** Also those that drain. */
  private final List<MediaUnit> units = new CopyOnWriteArrayList<>();

  /** The call loop's own. */
  private final Map<String, MediaGateway> configured = new LinkedHashMap<>();

  private final List<CompletableFuture<Void>> closings = new CopyOnWriteArrayList<>();
  private volatile State state = State.CONSTRUCTED;

  /** A member of a pair has a fence. */
  MediaGateways(Config config, CallLoop loop, Optional<Fence> fence) {
    this.loop = loop;
    this.fence = fence;
    for (MediaGatewayConfig entry : config.mediaGateways()) {
      MediaUnit unit = make(entry);
      units.add(unit);
      configured.put(entry.name(), unit.gateway);
    }
  }

  /** Those that are configured. The map follows each reload, on the call loop. */
  Map<String, MediaGateway> byName() {
    return Collections.unmodifiableMap(configured);
  }

  /** Why each configured one that is not up is not, by name; on the call loop. */
  Map<String, String> faults() {
    Map<String, String> faults = new HashMap<>();
    units.stream()
        .filter(this::isConfigured)
        .forEach(unit -> unit.fault().ifPresent(why -> faults.put(unit.name(), why)));
    return faults;
  }

  void bind() throws IOException {
    for (MediaUnit unit : units) {
      unit.gateway.bind();
    }
    state = State.BOUND;
  }

  void start(Core core) throws IOException {
    state = State.STARTED;
    for (MediaUnit unit : units) {
      start(unit, core);
    }
  }

  /** It must be staged before the call plan, which gives the circuits their gateways. */
  void stage(Config next, Core core, Staging staging) throws IOException {
    Map<String, MediaUnit> kept =
        loop.ask(
            () -> {
              Map<String, MediaUnit> found = MediaMatching.of(next.mediaGateways(), units);
              found.values().forEach(MediaUnit::takeBack);
              return found;
            });
    Reload reload = new Reload(core);
    staging.add(reload);
    for (MediaGatewayConfig entry : next.mediaGateways()) {
      MediaUnit unit = kept.get(entry.name());
      if (unit == null) {
        reload.add(make(entry));
      } else {
        reload.keep(unit, entry);
      }
    }
  }

  /**
   * A gateway that drains leaves its connections only if it has a successor of its name and
   * protocol, through which the next process may find them; on the call loop.
   */
  void detach() {
    units.stream()
        .filter(unit -> unit.gateway.getClass().isInstance(configured.get(unit.name())))
        .forEach(unit -> unit.gateway.detach());
  }

  @Override
  public void close() {
    List<MediaUnit> open = List.copyOf(units);
    try (Parts gateways = new Parts()) {
      open.stream().filter(units::remove).forEach(unit -> gateways.onClose(unit.gateway));
    }
    closings.forEach(CompletableFuture::join);
  }

  private MediaUnit make(MediaGatewayConfig entry) {
    MediaUnit unit = new MediaUnit(entry, MediaBackEnds.make(entry, loop.executor(), sockets));
    fence.ifPresent(it -> unit.gateway.fence(it::maySend));
    unit.gateway.spareResourcesWhile(() -> mayShareResources(unit));
    return unit;
  }

  private void start(MediaUnit unit, Core core) throws IOException {
    unit.start(loop.ask(() -> core.isup().media().on(unit.gateway)));
  }

  private boolean isConfigured(MediaUnit unit) {
    return unit.gateway.equals(configured.get(unit.name()));
  }

  /** One that drains may be the same device as any other. */
  private boolean mayShareResources(MediaUnit unit) {
    return units.stream()
        .filter(other -> !other.equals(unit) && !(isConfigured(other) && isConfigured(unit)))
        .anyMatch(other -> other.gateway.resourcesInUse() > 0);
  }

  private void drainTheRest(Core core) {
    for (MediaUnit unit : units) {
      if (!isConfigured(unit)) {
        unit.drain(core, () -> closeAside(unit));
      }
    }
  }

  /** A close may wait for the gateway's responses, which the call loop must not. */
  private void closeAside(MediaUnit unit) {
    if (units.remove(unit)) {
      closings.removeIf(CompletableFuture::isDone);
      closings.add(
          CompletableFuture.runAsync(
              unit.gateway::close, task -> new Thread(task, "close-" + unit.name()).start()));
    }
  }

  private final class Reload implements Staging.Staged {
    private final Core core;
    private final List<MediaUnit> all = new ArrayList<>();
    private final List<MediaUnit> added = new ArrayList<>();
    private final List<Staging.Staged> changes = new ArrayList<>();

    Reload(Core core) {
      this.core = core;
    }

    void add(MediaUnit unit) throws IOException {
      all.add(unit);
      added.add(unit);
      if (state == State.STARTED) {
        unit.reserve();
      } else if (state == State.BOUND) {
        unit.gateway.bind();
      }
    }

    void keep(MediaUnit unit, MediaGatewayConfig entry) throws IOException {
      all.add(unit);
      changes.add(unit.prepare(entry));
    }

    @Override
    public void commit() {
      loop.await(
          () -> {
            changes.forEach(Staging.Staged::commit);
            units.addAll(added);
            configured.clear();
            all.forEach(unit -> configured.put(unit.name(), unit.gateway));
          });
      if (state == State.STARTED) {
        added.stream().map(this::startUp).toList().forEach(CompletableFuture::join);
      }
    }

    private CompletableFuture<Boolean> startUp(MediaUnit unit) {
      try {
        start(unit, core);
      } catch (IOException e) {
        LOG.error("A media gateway did not start: {}", e.getMessage());
      }
      return unit.upWithin(FIRST_ANSWER);
    }

    @Override
    public void retire() {
      loop.await(
          () -> {
            all.forEach(unit -> unit.drainSpans(core));
            drainTheRest(core);
          });
    }

    @Override
    public void abandon() {
      added.forEach(unit -> unit.gateway.close());
      loop.await(
          () -> {
            changes.forEach(Staging.Staged::abandon);
            drainTheRest(core);
          });
    }
  }
}
