package org.isupgw.config;

import java.math.BigDecimal;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.Schedule.Moment;

/** The routes of the configuration and of its route files, with their prices and holidays. */
public final class RoutingConfig {
  private static final RouteTable NONE = new RouteTable();

  private final List<RouteConfig> routes;
  private final Map<String, RouteTable> tables;
  private final Map<String, Map<String, BigDecimal>> prices;
  private final Holidays holidays;

  RoutingConfig(
      List<RouteConfig> routes,
      Map<String, RouteTable> tables,
      Map<String, Map<String, BigDecimal>> prices,
      Holidays holidays) {
    this.routes = List.copyOf(routes);
    this.tables = Map.copyOf(tables);
    this.prices = Map.copyOf(prices);
    this.holidays = holidays;
  }

  /** In the order of the configuration, and then of each file. */
  public List<RouteConfig> routes() {
    return routes;
  }

  public RouteTable from(String source) {
    return tables.getOrDefault(source, NONE);
  }

  /** Whether any route has days or times. It goes through them all. */
  public boolean isTimed() {
    return routes.stream().anyMatch(route -> !route.when().isAlways());
  }

  public Holidays holidays() {
    return holidays;
  }

  public Moment moment(ZonedDateTime local) {
    return holidays.moment(local);
  }

  /** The targets that have a price list, in the order of their names. */
  public List<String> priced() {
    return prices.keySet().stream().sorted().toList();
  }

  /** By prefix. */
  public Map<String, BigDecimal> prices(String target) {
    return Collections.unmodifiableMap(prices.getOrDefault(target, Map.of()));
  }

  /** By the longest prefix in the target's price list. */
  public Optional<BigDecimal> price(String target, String number) {
    Map<String, BigDecimal> list = prices.get(target);
    for (int length = number.length(); list != null && length >= 0; length--) {
      BigDecimal price = list.get(number.substring(0, length));
      if (price != null) {
        return Optional.of(price);
      }
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return "Routing["
        + routes
        + ", "
        + priced().stream().map(this::prices).toList()
        + holidays
        + "]";
  }
}
