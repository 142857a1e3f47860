package org.isupgw.gateway;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.isupgw.config.MediaGatewayConfig;
import org.isupgw.config.MediaGatewayConfig.Builtin;
import org.isupgw.runtime.PortSharing;

/** Finds, for the entries of a configuration, the media gateways that run and can become them. */
final class MediaMatching {
  /** The best evidence comes first. */
  private static final List<BiPredicate<MediaGatewayConfig, MediaGatewayConfig>> RULES =
      List.of(
          (one, other) -> isNamesake(one, other) && MediaBackEnds.isSameDevice(one, other),
          MediaBackEnds::isSameDevice,
          (one, other) -> isNamesake(one, other) && shareASocket(one, other),
          MediaMatching::shareASocket,
          (one, other) ->
              isNamesake(one, other) && one instanceof Builtin && other instanceof Builtin);

  private MediaMatching() {}

  /** By the names of the entries. One that is left out needs a new gateway. */
  static Map<String, MediaUnit> of(List<MediaGatewayConfig> entries, List<MediaUnit> running) {
    List<MediaUnit> free = new ArrayList<>(running);
    Map<String, MediaUnit> found = new HashMap<>();
    for (BiPredicate<MediaGatewayConfig, MediaGatewayConfig> rule : RULES) {
      for (MediaGatewayConfig entry : entries) {
        free.stream()
            .filter(unit -> !found.containsKey(entry.name()) && rule.test(unit.config(), entry))
            .findFirst()
            .ifPresent(unit -> found.put(entry.name(), unit));
        free.remove(found.get(entry.name()));
      }
    }
    return found;
  }

  private static boolean isNamesake(MediaGatewayConfig one, MediaGatewayConfig other) {
    return one.name().equals(other.name());
  }

  private static boolean shareASocket(MediaGatewayConfig one, MediaGatewayConfig other) {
    return one instanceof Builtin a
        && other instanceof Builtin b
        && a.spans().stream()
            .map(MediaGatewayConfig.Span::listen)
            .filter(listen -> listen.getPort() != 0)
            .anyMatch(
                listen ->
                    b.spans().stream()
                        .anyMatch(span -> PortSharing.overlap(span.listen(), listen)));
  }
}
