package org.isupgw.gateway;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedHold;
import org.isupgw.call.core.Adoption;
import org.isupgw.call.core.Estate;
import org.isupgw.call.core.SavedForms;
import org.isupgw.db.RecordStore;
import org.isupgw.db.Survivor;
import org.isupgw.db.Survivors;
import org.isupgw.sip.transaction.SavedFarewell;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the last process has left in the journal. It is read while the gateway is constructed. */
final class Inheritance {
  private static final Logger LOG = LoggerFactory.getLogger(Inheritance.class);

  private final Survivors survivors;
  private final long foundAt = System.nanoTime();
  private final CompletableFuture<List<Adoption.Left>> calls;

  Inheritance(RecordStore store) {
    survivors = store.survivors();
    calls =
        CompletableFuture.supplyAsync(
            () ->
                IntStream.range(0, survivors.calls().size())
                    .parallel()
                    .boxed()
                    .flatMap(this::read)
                    .toList());
  }

  Estate estate() {
    Map<String, Optional<SavedFarewell>> farewells = new LinkedHashMap<>();
    List<SavedHold> holds = new ArrayList<>();
    survivors
        .kept()
        .forEach(
            (id, json) ->
                SavedForms.hold(json)
                    .ifPresentOrElse(
                        holds::add, () -> farewells.put(id, SavedForms.farewell(json))));
    Duration before = survivors.gap();
    long since = foundAt;
    return new Estate(
        calls.join(),
        farewells,
        holds,
        survivors.detached(),
        () -> before.plusNanos(System.nanoTime() - since));
  }

  /** The list parses a call when it is asked for it, and one that fails must not stop the start. */
  private Stream<Adoption.Left> read(int index) {
    try {
      Survivor call = survivors.calls().get(index);
      Optional<SavedCall> state = SavedForms.call(call.record().id(), call.state());
      return Stream.of(new Adoption.Left(call.record(), state, call.quiet()));
    } catch (RuntimeException e) {
      LOG.error("The record of a saved call cannot be read", e);
      return Stream.empty();
    }
  }
}
