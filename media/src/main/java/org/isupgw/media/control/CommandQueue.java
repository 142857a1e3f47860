package org.isupgw.media.control;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The commands that wait for the {@link Window}, in one lane for each {@link Urgency}. The most
 * urgent goes first, but no lane is passed over for ever.
 *
 * @param <T> a command
 */
final class CommandQueue<T> {
  /** An endpoint has one command at a time, so this is beyond any gateway's number of them. */
  static final int CAPACITY = 1 << 18;

  /** How many commands of other lanes may go while one waits at the head of its own. */
  private static final int MAX_PASSED_OVER = 4;

  private static final int MAX_PASSED_OVER_IN_BULK = 9;

  private record Place(Urgency urgency, String endpoint) {}

  private final class Lane {
    final Set<T> commands = new LinkedHashSet<>();
    final int maxPassedOver;
    int passedOver;

    Lane(Urgency urgency) {
      maxPassedOver = urgency == Urgency.BULK ? MAX_PASSED_OVER_IN_BULK : MAX_PASSED_OVER;
    }
  }

  private final Map<Urgency, Lane> lanes = new EnumMap<>(Urgency.class);
  private final Map<T, Place> places = new HashMap<>();
  private final Map<String, T> byEndpoint = new HashMap<>();

  boolean isEmpty() {
    return places.isEmpty();
  }

  int size() {
    return places.size();
  }

  int size(Urgency urgency) {
    return lane(urgency).commands.size();
  }

  /** False if the queue is full. */
  boolean add(T command, Urgency urgency, String endpoint) {
    if (places.size() == CAPACITY) {
      return false;
    }
    Place place = new Place(urgency, Lines.key(endpoint));
    places.put(command, place);
    byEndpoint.put(place.endpoint(), command);
    lane(urgency).commands.add(command);
    return true;
  }

  /** The command that waits for that endpoint. */
  @Nullable T on(String endpoint) {
    return byEndpoint.get(Lines.key(endpoint));
  }

  /** Moves it to the end of that lane, unless its own is as urgent. */
  void raise(T command, Urgency urgency) {
    Place place = places.get(command);
    if (place != null && urgency.compareTo(place.urgency()) < 0) {
      remove(command);
      add(command, urgency, place.endpoint());
    }
  }

  void remove(T command) {
    Place place = places.remove(command);
    if (place != null) {
      byEndpoint.remove(place.endpoint(), command);
      lane(place.urgency()).commands.remove(command);
    }
  }

  /** Takes out the one whose turn it is. */
  @Nullable T poll() {
    Lane chosen = null;
    for (Lane lane : lanes.values()) {
      if (lane.commands.isEmpty()) {
        lane.passedOver = 0;
      } else if (lane.passedOver++ >= lane.maxPassedOver || chosen == null) {
        chosen = lane;
      }
    }
    if (chosen == null) {
      return null;
    }
    chosen.passedOver = 0;
    T next = chosen.commands.iterator().next();
    remove(next);
    return next;
  }

  /** Takes out all. */
  List<T> drain() {
    List<T> all = new ArrayList<>();
    lanes.values().forEach(lane -> all.addAll(lane.commands));
    lanes.clear();
    places.clear();
    byEndpoint.clear();
    return all;
  }

  private Lane lane(Urgency urgency) {
    return lanes.computeIfAbsent(urgency, Lane::new);
  }
}
