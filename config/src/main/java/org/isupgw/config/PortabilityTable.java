package org.isupgw.config;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Ported numbers and number blocks, with their routing numbers and the times at which they hold.
 */
public final class PortabilityTable {
  /** Of a national number: E.164 has 15 digits, with a country code of one at least. */
  static final int LONGEST_NUMBER = 14;

  static final int LONGEST_ROUTING_NUMBER = 8;

  /**
   * Of the rows for one block: the narrowest, the latest, a port before a deletion, the briefest.
   */
  private static final Comparator<Port> PRECEDENCE =
      Comparator.<Port>comparingInt(port -> -port.outcome().depth())
          .thenComparingLong(port -> -port.from())
          .thenComparing(Port::isDeletion)
          .thenComparingLong(Port::until);

  private final PortabilityRows rows;
  private final ZoneId zone;

  PortabilityTable(PortabilityRows rows, ZoneId zone) {
    this.rows = rows;
    this.zone = zone;
  }

  /**
   * That of the narrowest row that this national number starts with, and that holds at the time.
   */
  public Optional<String> routingNumber(String national, Instant time) {
    int digits = (int) national.chars().takeWhile(c -> c >= '0' && c <= '9').count();
    long key = PortabilityRows.key(national.substring(0, Math.min(digits, LONGEST_NUMBER)));
    for (; key > 1; key /= 10) {
      Port port = inForce(rows.ports(key), Port.second(time));
      if (port != null) {
        return Optional.of(port.routingNumber());
      }
    }
    return Optional.empty();
  }

  private static @Nullable Port inForce(List<Port> ports, long second) {
    long deletedDepth = -1;
    for (Port port : ports.size() < 2 ? ports : ports.stream().sorted(PRECEDENCE).toList()) {
      if (port.holdsAt(second) && port.outcome().depth() != deletedDepth) {
        if (!port.isDeletion()) {
          return port;
        }
        if (ports.stream().anyMatch(port::deletes)) {
          deletedDepth = port.outcome().depth();
        }
      }
    }
    return null;
  }

  /** A national number or block with its routing number in two tables; null where it has none. */
  public record Porting(String number, @Nullable String before, @Nullable String after) {}

  /** How many rows differ between two tables, and the first few of them. */
  public record Difference(int count, List<Porting> first) {}

  public Difference differenceTo(PortabilityTable next, int most) {
    List<Porting> first = new ArrayList<>();
    int count = 0;
    int here = 0;
    int there = 0;
    while (here < rows.size() || there < next.rows.size()) {
      long key = Math.min(rows.keyAt(here), next.rows.keyAt(there));
      List<Port> before = rows.keyAt(here) == key ? rows.portsFrom(here) : List.of();
      List<Port> after = next.rows.keyAt(there) == key ? next.rows.portsFrom(there) : List.of();
      here += before.size();
      there += after.size();
      if (!before.equals(after)
          && !Objects.equals(describe(before), describe(after))
          && ++count <= most) {
        first.add(
            new Porting(PortabilityRows.number(key), next.describe(before), next.describe(after)));
      }
    }
    return new Difference(count, first);
  }

  /** In rows. */
  public int size() {
    return rows.size();
  }

  /** The size, and the two ends, from which an operator sees how the file was understood. */
  @Override
  public String toString() {
    long networks =
        rows.outcomes().stream()
            .filter(it -> !it.deleted())
            .map(Port.Outcome::routingNumber)
            .distinct()
            .count();
    String size = "numbers and blocks: " + rows.size() + ", routing numbers: " + networks;
    return rows.size() == 0 ? size : size + "; first " + row(0) + ", last " + row(rows.size() - 1);
  }

  private String row(int row) {
    long key = rows.keyAt(row);
    return PortabilityRows.number(key) + " to " + describe(rows.ports(key));
  }

  private @Nullable String describe(List<Port> ports) {
    return ports.isEmpty()
        ? null
        : ports.stream()
            .sorted(PRECEDENCE.thenComparing(Port::routingNumber))
            .map(this::describe)
            .collect(joining(" or else "));
  }

  private String describe(Port port) {
    return (port.isDeletion() ? port.routingNumber() + " deleted" : port.routingNumber()).strip()
        + (port.from() == 0 ? "" : " from " + local(port.from()))
        + (port.until() == Port.NEVER ? "" : " until " + local(port.until()));
  }

  private LocalDateTime local(long second) {
    return LocalDateTime.ofInstant(Instant.ofEpochSecond(second), zone);
  }
}
