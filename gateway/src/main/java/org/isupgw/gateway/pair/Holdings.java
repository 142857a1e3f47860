package org.isupgw.gateway.pair;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.call.SavedCall;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Estate;
import org.isupgw.db.RecordStore;
import org.isupgw.db.pair.CallRows;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The calls that a member had when it stopped being active, or that its last process left. While it
 * is still the owner of the lease, they are newer than the database's. For one thread.
 */
final class Holdings {
  private static final Logger LOG = LoggerFactory.getLogger(Holdings.class);

  private final RecordStore records;
  private final boolean handedOver;
  private Optional<Estate> held;

  /** Answered calls that are given up, until the database has been asked whether it knows them. */
  private final Map<String, SavedCall> answered = new LinkedHashMap<>();

  /** {@code handedOver} says that the database is known to have had them all. */
  Holdings(RecordStore records, Estate own, boolean handedOver) {
    this.handedOver = handedOver;
    this.records = records;
    held =
        Optional.of(own)
            .filter(
                it -> !it.calls().isEmpty() || !it.farewells().isEmpty() || !it.holds().isEmpty());
  }

  boolean isEmpty() {
    return held.isEmpty();
  }

  /**
   * Another member has the lease. Each call gets a record, which the database passes over unless
   * nobody else will write one. One of whose answer the pair never heard is left to be cleared.
   */
  void giveUp(CallRows rows, int version) throws IOException {
    held.ifPresent(this::close);
    held = Optional.empty();
    while (!answered.isEmpty()) {
      Map<String, String> some = new LinkedHashMap<>();
      for (String id : answered.keySet().stream().limit(MirrorQueue.AT_ONCE).toList()) {
        String state = SavedText.write(Objects.requireNonNull(answered.get(id)), version);
        some.put(id, Objects.requireNonNullElse(state, "{}"));
      }
      int strays = rows.offerStrays(some);
      if (strays > 0) {
        LOG.warn(
            "The pair never heard of {} answered calls; the active member clears them", strays);
      }
      answered.keySet().removeAll(some.keySet());
    }
  }

  /** These, and what else the database has. */
  Estate with(Estate followed) {
    if (held.isEmpty()) {
      return followed;
    }
    Estate own = held.get();
    Map<String, Adoption.Left> calls = new LinkedHashMap<>();
    Stream.concat(own.calls().stream(), followed.calls().stream())
        .forEach(call -> calls.putIfAbsent(call.record().id(), call));
    return new Estate(
        List.copyOf(calls.values()), own.farewells(), own.holds(), own.detached(), own.gap());
  }

  private void close(Estate estate) {
    for (Adoption.Left call : estate.calls()) {
      records.append(call.record());
      if (!handedOver && call.record().answerTime() != null) {
        call.state().ifPresent(state -> answered.put(call.record().id(), state));
      }
    }
    estate.farewells().keySet().forEach(id -> records.keep(id, null));
    estate.holds().forEach(hold -> records.keep(hold.id(), null));
    records.settled();
  }
}
