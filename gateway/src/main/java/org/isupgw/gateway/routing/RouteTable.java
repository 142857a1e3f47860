package org.isupgw.gateway.routing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.RouteConfig;

/** Finds the route with the longest prefix, in a time that the number of routes does not change. */
public final class RouteTable {
  private final Map<String, Map<String, RouteConfig>> bySourceAndPrefix = new HashMap<>();

  public RouteTable(List<RouteConfig> routes) {
    for (RouteConfig route : routes) {
      bySourceAndPrefix
          .computeIfAbsent(route.from(), from -> new HashMap<>())
          .putIfAbsent(route.prefix(), route);
    }
  }

  /** The route for a call from that trunk group or peer. */
  public Optional<RouteConfig> find(String from, String called) {
    Map<String, RouteConfig> byPrefix = bySourceAndPrefix.getOrDefault(from, Map.of());
    for (int length = called.length(); length >= 0; length--) {
      RouteConfig route = byPrefix.get(called.substring(0, length));
      if (route != null) {
        return Optional.of(route);
      }
    }
    return Optional.empty();
  }
}
