package org.isupgw.media.control;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.isupgw.media.MediaGateway;

/**
 * The connections that have no B-channel. They stand in no line, since the gateway chooses a free
 * endpoint or termination for each, by whose name it is then found. So is any other connection that
 * the gateway has given a name, as H.248 does to every RTP termination.
 */
public final class Resources<C extends ControlledConnection> {
  private final Set<C> resources = new LinkedHashSet<>();
  private final Map<C, String> names = new HashMap<>();
  private final NavigableMap<String, C> byName = new TreeMap<>();
  private BooleanSupplier othersHaveSome = () -> false;

  public List<C> all() {
    return List.copyOf(resources);
  }

  /** The resource of that name. */
  public Optional<C> at(String name) {
    return holderOf(name).filter(resources::contains);
  }

  /** The connection that was last given that name, which need not be a resource. */
  public Optional<C> holderOf(String name) {
    return Optional.ofNullable(byName.get(Lines.key(name)));
  }

  /** The same for several names. */
  public List<C> holdersOf(NamePattern pattern) {
    return pattern.among(byName.navigableKeySet()).stream()
        .sorted()
        .map(name -> Objects.requireNonNull(byName.get(name)))
        .toList();
  }

  /**
   * Notes that the gateway has given a name to a connection, which need not be a resource.
   *
   * @return the resource that had the name until now, and so no longer exists
   */
  public Optional<C> give(String name, C connection) {
    if (name.isEmpty()) {
      return Optional.empty();
    }
    String key = Lines.key(name);
    forgetName(connection);
    names.put(connection, key);
    return Optional.ofNullable(byName.put(key, connection)).filter(resources::contains);
  }

  /** See {@link MediaGateway#spareResourcesWhile}. */
  public boolean areSpared() {
    return othersHaveSome.getAsBoolean();
  }

  void spareWhile(BooleanSupplier condition) {
    othersHaveSome = condition;
  }

  int inUse() {
    return (int) resources.stream().filter(resource -> !resource.ended()).count();
  }

  boolean isFull() {
    return resources.size() >= MediaGateway.MAX_RESOURCES;
  }

  void add(C resource) {
    resources.add(resource);
  }

  void remove(Object connection) {
    resources.remove(connection);
    forgetName(connection);
  }

  void clear() {
    resources.clear();
    names.clear();
    byName.clear();
  }

  private void forgetName(Object connection) {
    String name = names.remove(connection);
    if (name != null) {
      byName.remove(name, connection);
    }
  }
}
