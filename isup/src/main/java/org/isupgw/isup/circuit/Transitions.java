package org.isupgw.isup.circuit;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.runtime.StateTable;

/**
 * What each event does to a circuit in each phase, and to which phase it leads. Every procedure
 * declares its own rows. An event is a {@link MessageType} that is received, an {@link IsupTimer}
 * that expires, or a kind of {@link CircuitEvent}.
 *
 * <p>A circuit changes its phase only while a row is in hand, and only to a phase that the row
 * names. An event that comes amid another, from a procedure or a user, has a row of its own, and
 * where it leaves the circuit must suit both.
 */
final class Transitions {
  /** What is done with a message. */
  interface Action extends BiConsumer<Circuit, IsupMessage> {}

  /** What one event does in one phase. */
  record Row(Phase from, Object event, BiConsumer<Circuit, Object> action) {
    /** Throws unless the row names this phase. */
    void check(Phase next) {
      TABLE.next(from, event, next);
    }

    void run(Circuit circuit, Object data) {
      circuit.changing();
      Row outer = circuit.swapRow(this);
      try {
        action.accept(circuit, data);
      } finally {
        circuit.swapRow(outer);
      }
      check(circuit.phase());
    }
  }

  private static final Transitions ALL = declared();

  static final StateTable<Phase, Object> TABLE = ALL.table;

  private final StateTable<Phase, Object> table = new StateTable<>("Circuit");
  private final Map<Phase, Map<Object, Row>> rows = new EnumMap<>(Phase.class);
  private final Map<MessageType, Action> supervision = new EnumMap<>(MessageType.class);

  private static Transitions declared() {
    Transitions table = new Transitions();
    CallSetup.declare(table);
    AnswerWait.declare(table);
    Sending.declare(table);
    Admission.declare(table);
    DualSeizure.declare(table);
    Segmentation.declare(table);
    Suspension.declare(table);
    CallRelease.declare(table);
    Preemption.declare(table);
    IncomingCheck.declare(table);
    OutgoingCheck.declare(table);
    Reset.declare(table);
    Doubts.declare(table);
    Blocking.declare(table);
    GroupQuery.declare(table);
    Unequipped.declare(table);
    UserPartTest.declare(table);
    Pause.declare(table);
    Departures.declare(table);
    Adoption.declare(table);
    Unexpected.declare(table);
    return table;
  }

  static void receive(Circuit circuit, IsupMessage message) {
    Action supervising = ALL.supervision.get(message.type());
    if (supervising != null) {
      supervising.accept(circuit, message);
    } else if (!TABLE.takes(circuit.phase(), message.type())) {
      Unexpected.handle(circuit, message);
    } else if (Directions.mayReceive(circuit, message)) {
      run(circuit, message.type(), message);
    } else {
      Unexpected.discard(circuit, message);
    }
  }

  static void expire(Circuit circuit, IsupTimer timer) {
    run(circuit, timer, timer);
  }

  static void apply(Circuit circuit, CircuitEvent event) {
    run(circuit, event.getClass(), event);
  }

  private static void run(Circuit circuit, Object event, Object data) {
    Row row = ALL.rows.getOrDefault(circuit.phase(), Map.of()).get(event);
    if (row == null) {
      throw new IllegalStateException(
          circuit + " has no row for " + event + " in " + circuit.phase());
    }
    row.run(circuit, data);
  }

  Rows in(Phase... phases) {
    return new Rows(List.of(phases));
  }

  Rows always() {
    return in(Phase.values());
  }

  Rows except(Phase... phases) {
    return new Rows(Stream.of(Phase.values()).filter(p -> !List.of(phases).contains(p)).toList());
  }

  /**
   * A circuit supervision message. It is taken whatever the phase, and may name many circuits. So
   * it has no row, and changes a phase only by the event that it gives to each of those.
   */
  Transitions supervise(MessageType type, Action action) {
    supervision.put(type, action);
    return this;
  }

  /**
   * The transitions of some phases. There are four kinds of row:
   *
   * <ul>
   *   <li>{@code on} with one phase enters it, which stops the timers of the old one, and then
   *       acts. With several phases, its action enters one of them.
   *   <li>{@code into} leaves it to its action to enter the one phase, as something comes first.
   *   <li>{@code may} stays, unless its action enters one of the phases named.
   *   <li>{@code stay} acts, and the phase and its timers go on.
   * </ul>
   */
  final class Rows {
    private final List<Phase> phases;

    private Rows(List<Phase> phases) {
      this.phases = phases;
    }

    Rows on(MessageType type, Action action, Phase... next) {
      return leave(type, typed(IsupMessage.class, action), next);
    }

    Rows on(IsupTimer timer, Consumer<Circuit> action, Phase... next) {
      return leave(timer, (circuit, expired) -> action.accept(circuit), next);
    }

    <E extends CircuitEvent> Rows on(Class<E> kind, BiConsumer<Circuit, E> action, Phase... next) {
      return leave(kind, typed(kind, action), next);
    }

    /** The change of phase is all that the message does. */
    Rows on(MessageType type, Phase next) {
      return leave(type, (circuit, message) -> {}, next);
    }

    Rows on(Class<? extends CircuitEvent> kind, Phase next) {
      return leave(kind, (circuit, event) -> {}, next);
    }

    <E extends CircuitEvent> Rows into(Class<E> kind, BiConsumer<Circuit, E> action, Phase next) {
      phases.forEach(from -> add(new Row(from, kind, typed(kind, action)), next));
      return this;
    }

    Rows may(MessageType type, Action action, Phase... others) {
      return stayOrLeave(type, typed(IsupMessage.class, action), others);
    }

    Rows may(Set<MessageType> types, Action action, Phase... others) {
      types.forEach(type -> may(type, action, others));
      return this;
    }

    Rows may(IsupTimer timer, Consumer<Circuit> action, Phase... others) {
      return stayOrLeave(timer, (circuit, expired) -> action.accept(circuit), others);
    }

    <E extends CircuitEvent> Rows may(
        Class<E> kind, BiConsumer<Circuit, E> action, Phase... others) {
      return stayOrLeave(kind, typed(kind, action), others);
    }

    Rows stay(MessageType type, Action action) {
      return may(type, action);
    }

    Rows stay(Set<MessageType> types, Action action) {
      return may(types, action);
    }

    Rows stay(IsupTimer timer, Consumer<Circuit> action) {
      return may(timer, action);
    }

    <E extends CircuitEvent> Rows stay(Class<E> kind, BiConsumer<Circuit, E> action) {
      return may(kind, action);
    }

    Rows ignore(MessageType type) {
      return stay(type, (circuit, message) -> {});
    }

    Rows ignore(Class<? extends CircuitEvent> kind) {
      return stay(kind, (circuit, event) -> {});
    }

    private Rows leave(Object event, BiConsumer<Circuit, Object> action, Phase... next) {
      BiConsumer<Circuit, Object> enter = (circuit, data) -> circuit.enter(next[0]);
      BiConsumer<Circuit, Object> whole = next.length == 1 ? enter.andThen(action) : action;
      phases.forEach(from -> add(new Row(from, event, whole), next));
      return this;
    }

    private Rows stayOrLeave(Object event, BiConsumer<Circuit, Object> action, Phase... others) {
      for (Phase from : phases) {
        Phase[] next = Stream.concat(Stream.of(from), Stream.of(others)).toArray(Phase[]::new);
        add(new Row(from, event, action), next);
      }
      return this;
    }

    private void add(Row row, Phase... next) {
      table.in(row.from()).on(row.event(), next);
      rows.computeIfAbsent(row.from(), first -> new HashMap<>()).put(row.event(), row);
    }

    private static <T> BiConsumer<Circuit, Object> typed(
        Class<T> type, BiConsumer<Circuit, T> action) {
      return (circuit, data) -> action.accept(circuit, type.cast(data));
    }
  }
}
