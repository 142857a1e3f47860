package org.isupgw.isup.circuit;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.TrunkGroup.Pool;
import org.isupgw.isup.profile.Hunting;
import org.jspecify.annotations.Nullable;

/** The circuits of a trunk group that can be seized, in hunting order (Q.767 D.2.10.1.3). */
final class IdleCircuits {
  static final long ABSENT = Long.MIN_VALUE;

  private static final Comparator<Circuit> BY_RANK =
      Comparator.comparingLong(circuit -> circuit.rank);
  private static final Pool ALL = () -> false;

  private final TreeSet<Circuit> order = new TreeSet<>(BY_RANK);
  private final Map<Pool, TreeSet<Circuit>> byPool = new LinkedHashMap<>();
  private Function<Cic, Pool> poolOf = cic -> ALL;
  private Hunting hunting;
  private long freed;
  private @Nullable Circuit shunned;

  IdleCircuits(Hunting hunting) {
    this.hunting = hunting;
  }

  void setPools(Function<Cic, Pool> pools) {
    poolOf = pools;
  }

  void setHunting(Hunting next) {
    if (next != hunting) {
      List<Circuit> all = List.copyOf(order);
      all.forEach(circuit -> update(circuit, false));
      hunting = next;
      all.forEach(circuit -> update(circuit, true));
    }
  }

  void update(Circuit circuit, boolean idle) {
    if (idle && circuit.rank == ABSENT) {
      circuit.rank = rank(circuit);
      order.add(circuit);
      poolmates(circuit).add(circuit);
    } else if (!idle && circuit.rank != ABSENT) {
      order.remove(circuit);
      poolmates(circuit).remove(circuit);
      circuit.rank = ABSENT;
    }
  }

  boolean isEmpty() {
    return order.isEmpty();
  }

  boolean hasOtherThan(Circuit circuit) {
    return order.size() > (circuit.rank == ABSENT ? 0 : 1);
  }

  /** The circuit to seize next. There must be one. */
  Circuit next() {
    Circuit first = firstOf(order);
    if (byPool.size() == 1 || !poolOf.apply(first.cic).isCongested()) {
      return first;
    }
    return byPool.entrySet().stream()
        .filter(pool -> !pool.getValue().isEmpty() && !pool.getKey().isCongested())
        .map(pool -> firstOf(pool.getValue()))
        .filter(circuit -> !circuit.equals(shunned))
        .min(BY_RANK)
        .orElse(first);
  }

  private Circuit firstOf(NavigableSet<Circuit> idle) {
    Circuit first = idle.first();
    return first.equals(shunned) ? Objects.requireNonNullElse(idle.higher(first), first) : first;
  }

  private NavigableSet<Circuit> poolmates(Circuit circuit) {
    return byPool.computeIfAbsent(poolOf.apply(circuit.cic), any -> new TreeSet<>(BY_RANK));
  }

  /** Runs a repeat attempt, which takes the circuit it failed on only if no other is idle. */
  void shunning(Circuit circuit, Runnable attempt) {
    shunned = circuit;
    try {
      attempt.run();
    } finally {
      shunned = null;
    }
  }

  private long rank(Circuit circuit) {
    int cic = circuit.cic.value();
    return switch (hunting) {
      case ASCENDING -> cic;
      case DESCENDING -> -cic;
      case BY_POINT_CODE -> circuit.relation().hasHigherPointCode() ? -cic : cic;
      case CONTROLLED_FIRST -> DualSeizure.weControl(circuit) ? ++freed : Long.MAX_VALUE - ++freed;
    };
  }
}
