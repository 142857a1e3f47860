package org.isupgw.sigtran;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.isupgw.sigtran.LinkSettings.Protocol;

/**
 * What one link serves. A reload takes nothing away from it at once: a destination keeps its former
 * settings as a last resort, until they are shed.
 */
final class LinkPlan {
  /** By what right a link carries a destination, from the first choice to the last. */
  enum Tier {
    CONFIGURED,
    FORMER_SETTINGS,
    REMOVED_LINK,
    /** The link's settings would cover a destination that is no longer configured. */
    BY_DEFAULT
  }

  private final Optional<Destination> adjacent;
  private final Map<Destination, LinkSettings> former = new TreeMap<>();
  private volatile LinkSettings settings;
  private Node node;
  private boolean removed;
  private Set<Destination> configured;
  private Set<Destination> destinations = Set.of();
  private Set<SignallingPoint> points = Set.of();
  private List<RoutingContext> contexts = List.of();
  private volatile Set<Destination> needed = Set.of();

  LinkPlan(LinkSettings settings, Node node) {
    this.settings = settings;
    this.node = node;
    adjacent = adjacent(settings, node);
    configured = Set.copyOf(node.destinationsOver(settings));
    refresh(Set.of());
  }

  static Optional<Destination> adjacent(LinkSettings settings, Node node) {
    return settings.protocol() == Protocol.M2PA
        ? Optional.of(node.adjacent(settings))
        : Optional.empty();
  }

  /** The ends of an M2PA link, which no reload changes. */
  Optional<Destination> adjacent() {
    return adjacent;
  }

  /** From any thread. */
  LinkSettings settings() {
    return settings;
  }

  /** To be followed by {@link #refresh}, as are the next two. */
  void change(LinkSettings next, Node within) {
    configured.forEach(destination -> former.putIfAbsent(destination, settings));
    settings = next;
    node = within;
    removed = false;
    configured = Set.copyOf(node.destinationsOver(next));
    former.entrySet().removeIf(was -> goesOnAs(was.getKey(), was.getValue()));
  }

  void remove(Node from) {
    configured.forEach(destination -> former.putIfAbsent(destination, settings));
    node = from;
    removed = true;
    configured = Set.of();
  }

  /** Gives up the former settings, except for the destinations that drain by themselves. */
  void shed() {
    former.keySet().removeAll(node.destinations());
  }

  /** Takes note of the destinations that are served although they are not configured. */
  void refresh(Set<Destination> retained) {
    former.keySet().removeIf(d -> !retained.contains(d) && !node.destinations().contains(d));
    destinations = new TreeSet<>(configured);
    destinations.addAll(former.keySet());
    if (!removed) {
      retained.stream().filter(d -> node.reaches(settings, d)).forEach(destinations::add);
    }
    points = new LinkedHashSet<>(node.pointsOn(settings));
    destinations.forEach(destination -> points.add(destination.own()));
    contexts =
        Stream.concat(
                settings.contexts().stream(),
                former.keySet().stream().flatMap(d -> formerContexts(d).stream()))
            .distinct()
            .toList();
  }

  boolean isRemoved() {
    return removed;
  }

  /** In the order of their point codes. */
  Set<Destination> destinations() {
    return destinations;
  }

  Set<SignallingPoint> points() {
    return points;
  }

  Tier tier(Destination destination) {
    if (configured.contains(destination)) {
      return Tier.CONFIGURED;
    }
    return former.containsKey(destination) ? formerTier() : Tier.BY_DEFAULT;
  }

  Tier formerTier() {
    return removed ? Tier.REMOVED_LINK : Tier.FORMER_SETTINGS;
  }

  Set<Destination> formerDestinations() {
    return former.keySet();
  }

  /** The destinations that have no better route than by former settings. From any thread. */
  Set<Destination> needed() {
    return needed;
  }

  void setNeeded(Collection<Destination> these) {
    needed = Set.copyOf(these);
  }

  /** Never empty. */
  List<RoutingContext> contexts() {
    return contexts;
  }

  List<RoutingContext> currentContexts(Destination destination) {
    return settingsOf(destination).contextsFor(destination);
  }

  List<RoutingContext> formerContexts(Destination destination) {
    LinkSettings was = former.get(destination);
    return was == null ? List.of() : was.contextsFor(destination);
  }

  /** Whether the destination's traffic can go under one of these routing contexts. */
  boolean isUnder(Destination destination, Collection<Long> numbers) {
    return Stream.concat(
            currentContexts(destination).stream(), formerContexts(destination).stream())
        .anyMatch(c -> numbers.contains(c.own()) || numbers.contains(c.outgoing()));
  }

  OptionalLong appearance(Destination destination) {
    return settingsOf(destination).appearanceOf(destination.own());
  }

  /** Empty if the link has none, and so takes any. */
  List<Long> appearances() {
    return settings.appearances().isEmpty()
        ? List.of()
        : Stream.concat(Stream.of(settings), former.values().stream())
            .flatMap(each -> each.appearances().stream())
            .distinct()
            .toList();
  }

  /** Whose a message is. Only on a link of several networks must its network indicator be right. */
  Optional<SignallingPoint> addressee(Msu msu) {
    SignallingPoint named = new SignallingPoint(msu.dpc(), msu.networkIndicator());
    if (points.contains(named)) {
      return Optional.of(named);
    }
    return node.pointsOn(settings).size() > 1 || node.points().contains(named)
        ? Optional.empty()
        : points.stream().filter(own -> own.pointCode().equals(msu.dpc())).findFirst();
  }

  private LinkSettings settingsOf(Destination destination) {
    return configured.contains(destination) ? settings : former.getOrDefault(destination, settings);
  }

  private boolean goesOnAs(Destination destination, LinkSettings was) {
    List<RoutingContext> now = settings.contextsFor(destination);
    return configured.contains(destination)
        && was.contextsFor(destination).stream()
            .allMatch(then -> now.stream().anyMatch(then::hasNumbersOf));
  }
}
