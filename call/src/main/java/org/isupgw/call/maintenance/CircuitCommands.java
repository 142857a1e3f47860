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
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.isup.Cic;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.runtime.loop.CallLoop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out the operator's commands: first on disk, in the caller's thread, then on the loop. */
public final class CircuitCommands {
  private static final Logger LOG = LoggerFactory.getLogger(CircuitCommands.class);

  private final Map<String, PointCode> exchanges = new ConcurrentHashMap<>();
  private final StoredBlocks blocks;
  private final CallLoop loop;
  private final Supplier<Stream<TrunkGroup>> trunkGroups;

  /** The stored blocks that the circuits have been given. */
  private final Map<PointCode, Set<Cic>> applied = new HashMap<>();

  /**
   * Restores the stored blocks, so it must come before the links start, and from then on follows
   * them. Those of circuits that are not configured stay stored, so that a start with the wrong
   * configuration loses none.
   *
   * @param trunkGroups asked on the loop; those that are configured come before those that drain
   */
  public CircuitCommands(
      Config config, StoredBlocks blocks, CallLoop loop, Supplier<Stream<TrunkGroup>> trunkGroups) {
    this.blocks = blocks;
    this.loop = loop;
    this.trunkGroups = trunkGroups;
    config.trunkGroups().forEach(group -> exchanges.put(group.name(), group.pointCode()));
    blocks.watch(() -> follow("blocked, as on the other member"));
    follow("still blocked");
  }

  /** The stored blocks to an exchange. From any thread. */
  public Set<Cic> blocked(PointCode exchange) {
    return blocks.to(exchange);
  }

  /** Runs a change to these trunk groups between two commands. */
  public synchronized void changeTo(Config config, Runnable change) {
    change.run();
    config.trunkGroups().forEach(group -> exchanges.put(group.name(), group.pointCode()));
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
      PointCode exchange = Objects.requireNonNull(exchanges.get(trunkGroup));
      blocks.set(exchange, cics, action == CircuitAction.BLOCK);
      Set<Cic> given = applied.computeIfAbsent(exchange, none -> new HashSet<>());
      cics.forEach(action == CircuitAction.BLOCK ? given::add : given::remove);
    }
    LOG.info(
        "Trunk group {}: operator's {} of CIC {}",
        trunkGroup,
        action.word(),
        CicRanges.format(cics));
    return loop.ask(() -> apply(named(trunkGroup), cics, action));
  }

  private TrunkGroup named(String name) {
    return trunkGroups.get().filter(group -> group.name().equals(name)).findFirst().orElseThrow();
  }

  /** Gives the circuits what is stored, ahead of all that the loop is given after this call. */
  private synchronized void follow(String howBlocked) {
    Map<PointCode, Set<Cic>> before = Map.copyOf(applied);
    Map<PointCode, Set<Cic>> now = blocks.all();
    applied.clear();
    now.forEach((exchange, cics) -> applied.put(exchange, new HashSet<>(cics)));
    loop.post(
        () -> trunkGroups.get().toList().forEach(group -> follow(group, before, now, howBlocked)));
  }

  private static void follow(
      TrunkGroup group,
      Map<PointCode, Set<Cic>> before,
      Map<PointCode, Set<Cic>> now,
      String howBlocked) {
    List<Cic> blocked = onlyIn(now, before, group);
    if (!blocked.isEmpty()) {
      LOG.info("Trunk group {}: CIC {} {}", group.name(), CicRanges.format(blocked), howBlocked);
      group.block(blocked);
    }
    List<Cic> freed = onlyIn(before, now, group);
    if (!freed.isEmpty()) {
      LOG.info(
          "Trunk group {}: CIC {} unblocked, as on the other member",
          group.name(),
          CicRanges.format(freed));
      group.unblock(freed);
    }
  }

  private static List<Cic> onlyIn(
      Map<PointCode, Set<Cic>> one, Map<PointCode, Set<Cic>> other, TrunkGroup group) {
    Set<Cic> others = other.getOrDefault(group.farPointCode(), Set.of());
    return one.getOrDefault(group.farPointCode(), Set.of()).stream()
        .filter(cic -> !others.contains(cic) && group.has(cic))
        .toList();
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
