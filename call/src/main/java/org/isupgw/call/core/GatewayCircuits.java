package org.isupgw.call.core;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.media.BChannel;
import org.isupgw.media.MediaGateway;

/**
 * The circuits on one media gateway, by their B-channels, and whether each has its bearer. News of
 * some B-channels costs time for those alone.
 */
public final class GatewayCircuits implements TrunkGroup.Pool {
  private enum State {
    DOWN,
    SILENT,
    UP
  }

  private record Place(TrunkGroup group, Cic cic, int span) {}

  private final MediaGateway gateway;

  // A B-channel goes by what the gateway identifies it as, however it is named.
  private final Map<Object, Place> places = new LinkedHashMap<>();
  private final Set<Object> down = new HashSet<>();

  /** Those that the gateway has been told of. */
  private final Set<Object> known = new HashSet<>();

  private final SortedMap<Integer, Integer> downBySpan = new TreeMap<>();
  private State state = State.DOWN;

  GatewayCircuits(MediaGateway gateway) {
    this.gateway = gateway;
  }

  @Override
  public boolean isCongested() {
    return gateway.isCongested();
  }

  public boolean isSilent() {
    return state == State.SILENT;
  }

  /** How many circuits of each span have lost their B-channel while the gateway has not gone. */
  public SortedMap<Integer, Integer> downBySpan() {
    return Collections.unmodifiableSortedMap(downBySpan);
  }

  /** How many circuits it has on a span. */
  public int sizeOf(int span) {
    return (int) places.values().stream().filter(place -> place.span() == span).count();
  }

  int size() {
    return places.size();
  }

  /** Gives a B-channel to a circuit; false if another still has it. */
  boolean take(BChannel channel, TrunkGroup group, Cic cic) {
    Object identity = gateway.identify(channel);
    boolean free = places.putIfAbsent(identity, new Place(group, cic, channel.span())) == null;
    if (free && down.contains(identity)) {
      count(identity, 1);
    }
    return free;
  }

  void release(BChannel channel) {
    Object identity = gateway.identify(channel);
    if (down.contains(identity)) {
      count(identity, -1);
    }
    places.remove(identity);
  }

  boolean works(BChannel channel) {
    return state == State.UP && !down.contains(gateway.identify(channel));
  }

  /** Tells the gateway which B-channels are ours, and forgets all others. */
  void use(List<BChannel> channels) {
    known.clear();
    gateway.useChannels(channels.stream().filter(c -> known.add(gateway.identify(c))).toList());
    down.retainAll(known);
  }

  /** Tells the gateway of one more, unless it knows. */
  void add(BChannel channel) {
    if (known.add(gateway.identify(channel))) {
      gateway.addChannel(channel);
    }
  }

  void cede(BChannel channel) {
    known.remove(gateway.identify(channel));
    gateway.cedeChannel(channel);
  }

  /** B-channels that were down before a silence stay down. Otherwise all count as working. */
  public void up() {
    if (state != State.SILENT) {
      forgetDown();
    }
    state = State.UP;
    List<Object> working = places.keySet().stream().filter(each -> !down.contains(each)).toList();
    tell(working, (group, cics) -> group.setBearerAvailable(cics, true));
  }

  public void silent() {
    state = State.SILENT;
    tell(places.keySet(), TrunkGroup::setBearerInDoubt);
  }

  public void down() {
    state = State.DOWN;
    forgetDown();
    tell(places.keySet(), (group, cics) -> group.setBearerAvailable(cics, false));
  }

  /** The circuits of B-channels that return while the gateway is not up wait until it is. */
  public void setChannelsUp(Set<?> which, boolean up) {
    for (Object identity : which) {
      if (up ? down.remove(identity) : down.add(identity)) {
        count(identity, up ? -1 : 1);
      }
    }
    if (!up || state == State.UP) {
      tell(which, (group, cics) -> group.setBearerAvailable(cics, up));
    }
  }

  private void forgetDown() {
    down.clear();
    downBySpan.clear();
  }

  private void count(Object identity, int change) {
    Place place = places.get(identity);
    if (place != null && downBySpan.merge(place.span(), change, Integer::sum) == 0) {
      downBySpan.remove(place.span());
    }
  }

  /** Tells each trunk group once, so that it can use group messages. */
  private void tell(Collection<?> identities, BiConsumer<TrunkGroup, List<Cic>> news) {
    Map<TrunkGroup, List<Cic>> byGroup = new LinkedHashMap<>();
    identities.stream()
        .map(places::get)
        .filter(Objects::nonNull)
        .filter(place -> place.group().has(place.cic()))
        .forEach(p -> byGroup.computeIfAbsent(p.group(), any -> new ArrayList<>()).add(p.cic()));
    byGroup.forEach(news);
  }
}
