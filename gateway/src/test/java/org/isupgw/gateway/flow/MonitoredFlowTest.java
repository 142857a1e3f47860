package org.isupgw.gateway.flow;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.console.monitor.Monitor;
import org.isupgw.console.monitor.Sources;
import org.isupgw.console.pair.Pair;
import org.isupgw.db.StoreStatus;
import org.isupgw.runtime.Environment;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.LinkStatus;
import org.junit.jupiter.api.AfterEach;

/** A flow test with a monitor, whose link, store and media gateway the test describes. */
abstract class MonitoredFlowTest extends FlowTest {
  static final StoreStatus SOUND = new StoreStatus(true, 0, null, 0, 0);

  final Environment environment =
      new Environment(clock, () -> START.plusNanos(clock.nanos()), new Random(1), counters);
  final Alarms alarms = new Alarms(environment.wallClock());
  LinkStatus.State link = LinkStatus.State.ACTIVE;
  List<Destination> unreachable = List.of();
  Map<String, String> mediaFaults = Map.of();
  StoreStatus store = SOUND;
  Optional<Pair> membership = Optional.empty();
  int questions;
  Monitor monitor;

  void watch() {
    Monitor.Loop loop =
        new Monitor.Loop() {
          @Override
          public <T> T ask(Supplier<T> question) {
            questions++;
            return question.get();
          }
        };
    Sources sources =
        new Sources(
            START,
            () -> List.of(new LinkStatus("sg1", link, "so it is", null, null, Map.of())),
            () -> unreachable,
            () -> Map.of("mg1", media),
            () -> mediaFaults,
            () -> store,
            membership);
    monitor = Monitor.start(core, ssp(), environment, loop, sources, alarms);
  }

  <T> T resource(Class<T> type) {
    return Monitor.resources(() -> monitor, alarms).stream()
        .filter(type::isInstance)
        .map(type::cast)
        .findAny()
        .orElseThrow();
  }

  @AfterEach
  void stopWatching() {
    monitor.close();
  }
}
