package org.isupgw.media.h248;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.isupgw.media.MediaGateway;

/**
 * The contexts that hold one RTP termination and nothing else. No TDM termination leads to such a
 * context, so each is marked by the request ids of its Events: a fixed top octet, the resource's
 * serial number, and four bits that count its requests.
 */
final class Resources {
  /** The line in which their sweeps wait. No termination has a space in its name. */
  static final String LINE = "all resources";

  /** Other request ids stay below this, and so below the mark. */
  static final int PLAIN_IDS = 1 << 30;

  private static final long MARK = 0x5C;
  private static final int SERIALS = 1 << 20;

  private final Map<Connection, Integer> serials = new HashMap<>();
  private final Map<String, Connection> byStream = new HashMap<>();
  private int lastSerial;

  Resources(RandomGenerator random) {
    lastSerial = random.nextInt(SERIALS);
  }

  boolean areAllInUse() {
    return serials.size() >= MediaGateway.MAX_RESOURCES;
  }

  int nextSerial() {
    lastSerial = (lastSerial + 1) % SERIALS;
    return lastSerial;
  }

  static LongSupplier requestIds(int serial) {
    return new LongSupplier() {
      private int requests;

      @Override
      public long getAsLong() {
        return MARK << 24 | (long) serial << 4 | (requests++ & 0xF);
      }
    };
  }

  void add(Connection resource, int serial) {
    serials.put(resource, serial);
  }

  /** Takes any connection that has got its RTP termination, which no resource can then have. */
  void named(Connection connection) {
    if (serials.isEmpty()) {
      return;
    }
    String name = key(connection.stream());
    Connection former =
        serials.containsKey(connection) ? byStream.put(name, connection) : byStream.remove(name);
    if (former != null) {
      former.displace();
    }
  }

  Optional<Connection> withStream(String name) {
    return Optional.ofNullable(byStream.get(key(name)));
  }

  void remove(Connection connection) {
    if (serials.remove(connection) != null) {
      byStream.remove(key(connection.stream()), connection);
    }
  }

  /**
   * Judges the request ids in the reply to an audit that is sent now. That reply may be slow, so
   * every resource that exists now, or is opened from now on, is spared.
   */
  LongPredicate strays() {
    Set<Integer> spared = new HashSet<>(serials.values());
    int from = lastSerial;
    return id -> {
      int serial = (int) (id >> 4) & (SERIALS - 1);
      boolean newer =
          Math.floorMod(serial - from - 1, SERIALS) < Math.floorMod(lastSerial - from, SERIALS);
      return id >> 24 == MARK && !spared.contains(serial) && !newer;
    };
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
