package org.isupgw.call.maintenance;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.isupgw.call.isup.Trunk;
import org.isupgw.config.Config;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.runtime.loop.CallLoop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out the operator's commands: first on disk, in the caller's thread, then on the loop. */
public final class CircuitCommands {
  private static final Logger LOG = LoggerFactory.getLogger(CircuitCommands.class);

  private final Map<String, Destination> exchanges = new ConcurrentHashMap<>();
  private final StoredBlocks blocks;
  private final CallLoop loop;
  private final Supplier<List<Trunk>> trunks;

  /** The stored blocks that the circuits have been given. */
  private final Map<Destination, Set<Cic>> applied = new HashMap<>();

  /**
   * Restores the stored blocks, so it must come before the links start, and from then on follows
   * them. Those of circuits that are not configured stay stored, so that a start with the wrong
   * configuration loses none.
   *
   * @param trunks asked on the loop; those that are configured come before those that drain
   */
  public CircuitCommands(
      Config config, StoredBlocks blocks, CallLoop loop, Supplier<List<Trunk>> trunks) {
    this.blocks = blocks;
    this.loop = loop;
    this.trunks = trunks;
    blocks.configure(config.networks());
    config.trunkGroups().forEach(group -> exchanges.put(group.name(), group.destination()));
    blocks.watch(() -> follow("blocked, as on the other member"));
    follow("still blocked");
  }

  /** The stored blocks to an exchange. From any thread. */
  public Set<Cic> blocked(Destination exchange) {
    return blocks.to(exchange);
  }

  /** Runs a change to these trunk groups between two commands. */
  public synchronized void changeTo(Config config, Runnable change) {
    blocks.configure(config.networks());
    change.run();
    Map<Destination, Set<Cic>> before = Map.copyOf(applied);
    applied.clear();
    before.forEach((far, cics) -> given(blocks.present(far)).addAll(cics));
    config.trunkGroups().forEach(group -> exchanges.put(group.name(), group.destination()));
  }

  /**
   * One command at a time, so that disk and circuits see the same order. The circuits must exist.
   *
   * @return the circuits acted on
   * @throws IOException if it could not be stored; the circuits are then left as they were
   */
  public synchronized List<Cic> run(String trunkGroup, List<Cic> cics, CircuitAction action)
      throws IOException {
    if (action.isStored()) {
      Destination exchange = Objects.requireNonNull(exchanges.get(trunkGroup));
      blocks.set(exchange, cics, action == CircuitAction.BLOCK);
      Set<Cic> given = given(exchange);
      cics.forEach(action == CircuitAction.BLOCK ? given::add : given::remove);
    }
    LOG.info(
        "Trunk group {}: operator's {} of CIC {}",
        trunkGroup,
        action.word(),
        CicRanges.format(cics));
    return loop.ask(() -> apply(trunkGroup, cics, action));
  }

  private Set<Cic> given(Destination exchange) {
    return applied.computeIfAbsent(exchange, none -> new HashSet<>());
  }

  /** The busy circuits of a trunk group that a reload has changed are still in its former self. */
  private List<Cic> apply(String name, List<Cic> cics, CircuitAction action) {
    return trunks.get().stream()
        .map(Trunk::group)
        .filter(group -> group.name().equals(name))
        .flatMap(group -> apply(group, cics.stream().filter(group::has).toList(), action).stream())
        .distinct()
        .toList();
  }

  /** Gives the circuits what is stored, ahead of all that the loop is given after this call. */
  private synchronized void follow(String howBlocked) {
    Map<Destination, Set<Cic>> before = Map.copyOf(applied);
    Map<Destination, Set<Cic>> now = blocks.all();
    applied.clear();
    now.forEach((exchange, cics) -> applied.put(exchange, new HashSet<>(cics)));
    loop.post(() -> trunks.get().forEach(trunk -> follow(trunk, before, now, howBlocked)));
  }

  private void follow(
      Trunk trunk,
      Map<Destination, Set<Cic>> before,
      Map<Destination, Set<Cic>> now,
      String howBlocked) {
    TrunkGroup group = trunk.group();
    Destination far = blocks.present(trunk.destination());
    List<Cic> was = stored(before, far, group);
    List<Cic> is = stored(now, far, group);
    List<Cic> blocked = without(is, was);
    if (!blocked.isEmpty()) {
      LOG.info("Trunk group {}: CIC {} {}", group.name(), CicRanges.format(blocked), howBlocked);
      group.block(blocked);
    }
    List<Cic> freed = without(was, is);
    if (!freed.isEmpty()) {
      LOG.info(
          "Trunk group {}: CIC {} unblocked, as on the other member",
          group.name(),
          CicRanges.format(freed));
      group.unblock(freed);
    }
  }

  private static List<Cic> stored(
      Map<Destination, Set<Cic>> all, Destination far, TrunkGroup group) {
    return all.getOrDefault(far, Set.of()).stream().filter(group::has).toList();
  }

  private static List<Cic> without(List<Cic> some, List<Cic> others) {
    Set<Cic> left = new HashSet<>(some);
    others.forEach(left::remove);
    return left.stream().sorted().toList();
  }

  private static List<Cic> apply(TrunkGroup group, List<Cic> cics, CircuitAction action) {
    switch (action) {
      case BLOCK -> group.block(cics);
      case UNBLOCK -> group.unblock(cics);
      case RESET -> group.reset(cics);
      case RELEASE -> {
        return group.release(cics);
      }
      case CONTINUITY -> {
        return group.checkContinuity(cics);
      }
    }
    return cics;
  }
}
