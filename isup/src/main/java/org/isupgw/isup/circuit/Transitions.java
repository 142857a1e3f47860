package org.isupgw.isup.circuit;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;

/** What each message does to a circuit in each phase. Every procedure declares its own rows. */
final class Transitions {
  /** What is done with a message. */
  interface Action extends BiConsumer<Circuit, IsupMessage> {}

  private static final Transitions ALL = declared();

  private final Map<Phase, Map<MessageType, Action>> rows = new EnumMap<>(Phase.class);

  private static Transitions declared() {
    Transitions table = new Transitions();
    CallSetup.declare(table);
    Admission.declare(table);
    DualSeizure.declare(table);
    Segmentation.declare(table);
    Suspension.declare(table);
    IncomingCheck.declare(table);
    OutgoingCheck.declare(table);
    CallRelease.declare(table);
    Reset.declare(table);
    Blocking.declare(table);
    GroupQuery.declare(table);
    Unequipped.declare(table);
    UserPartTest.declare(table);
    Unexpected.declare(table);
    return table;
  }

  static void apply(Circuit circuit, IsupMessage message) {
    ALL.row(circuit.phase())
        .getOrDefault(message.type(), Unexpected::handle)
        .accept(circuit, message);
  }

  Rows in(Phase... phases) {
    return new Rows(List.of(phases));
  }

  Rows always() {
    return in(Phase.values());
  }

  private Map<MessageType, Action> row(Phase phase) {
    return rows.computeIfAbsent(phase, unused -> new EnumMap<>(MessageType.class));
  }

  /** The transitions of some phases. */
  final class Rows {
    private final List<Phase> phases;

    private Rows(List<Phase> phases) {
      this.phases = phases;
    }

    Rows on(MessageType type, Action action) {
      for (Phase phase : phases) {
        if (row(phase).put(type, action) != null) {
          throw new IllegalStateException("two procedures take " + type + " in " + phase);
        }
      }
      return this;
    }

    /** Enters the next phase, which stops the timers of this one, and then acts. */
    Rows on(MessageType type, Phase next, Action action) {
      return on(
          type,
          (circuit, message) -> {
            circuit.enter(next);
            action.accept(circuit, message);
          });
    }

    Rows on(Set<MessageType> types, Action action) {
      types.forEach(type -> on(type, action));
      return this;
    }

    Rows ignore(MessageType type) {
      return on(type, (circuit, message) -> {});
    }
  }
}
