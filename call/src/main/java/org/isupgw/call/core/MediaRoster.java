package org.isupgw.call.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.isupgw.call.isup.Trunk.Termination;
import org.isupgw.media.BChannel;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Drains;

/**
 * The media gateways that are configured or still drain, and the circuits on each. Two of them may
 * be one device, so a gateway does not get a B-channel while a circuit is leaving it on another: it
 * would sweep away that circuit's call.
 */
public final class MediaRoster {
  private final Map<String, MediaGateway> supplied;
  private final Map<MediaGateway, GatewayCircuits> circuits = new LinkedHashMap<>();
  private Map<String, MediaGateway> configured = Map.of();

  /** The B-channels whose circuits wait for their calls to end, by {@link #identity}. */
  private final Map<Object, List<Termination>> leaving = new HashMap<>();

  /** See {@link Core.Ports#mediaGateways}. */
  MediaRoster(Map<String, MediaGateway> supplied) {
    this.supplied = supplied;
  }

  /** The circuits on a gateway, which may drain. */
  public GatewayCircuits on(MediaGateway gateway) {
    return circuits.computeIfAbsent(gateway, GatewayCircuits::new);
  }

  /** Runs {@code close} when a gateway that is no longer configured has no circuit or resource. */
  public Drains.Drain drain(Drains drains, String name, MediaGateway gateway, Runnable close) {
    return drains.add(
        "media gateway",
        name,
        () -> on(gateway).size() + gateway.resourcesInUse(),
        () -> {
          circuits.remove(gateway);
          close.run();
        });
  }

  /** Equal for two names of a B-channel, also on two gateways that are one device. */
  static Object identity(Termination end) {
    return end.gateway().identify(end.channel());
  }

  MediaGateway named(String name) {
    return Objects.requireNonNull(configured.get(name));
  }

  boolean isConfigured(MediaGateway gateway) {
    return configured.containsValue(gateway);
  }

  /** Takes the gateways of the configuration that is being put in force. */
  void follow() {
    configured = new LinkedHashMap<>(supplied);
    configured.values().forEach(this::on);
    leaving.clear();
  }

  void leaves(Termination end) {
    leaving.computeIfAbsent(identity(end), any -> new ArrayList<>(1)).add(end);
  }

  void release(Termination end) {
    on(end.gateway()).release(end.channel());
    leaving.computeIfPresent(
        identity(end), (any, ends) -> ends.remove(end) && ends.isEmpty() ? null : ends);
  }

  /** Whether a circuit that is leaving has a B-channel of that name, on whichever gateway. */
  boolean isHeld(Termination end) {
    return leaving.containsKey(identity(end));
  }

  /**
   * Tells each gateway which B-channels are ours. Those of circuits that may be waiting for another
   * gateway are left out, until they join.
   */
  void tell(Stream<Termination> joined, Stream<Termination> wanted) {
    List<MediaGateway> left =
        leaving.values().stream()
            .flatMap(List::stream)
            .map(Termination::gateway)
            .distinct()
            .toList();
    Map<MediaGateway, List<BChannel>> channels = new HashMap<>();
    Stream.concat(joined, wanted.filter(end -> left.stream().allMatch(end.gateway()::equals)))
        .forEach(
            end ->
                channels
                    .computeIfAbsent(end.gateway(), any -> new ArrayList<>())
                    .add(end.channel()));
    circuits.forEach((gateway, its) -> its.use(channels.getOrDefault(gateway, List.of())));
  }
}
