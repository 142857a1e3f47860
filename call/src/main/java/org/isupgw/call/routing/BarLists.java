package org.isupgw.call.routing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.config.NumberPattern;
import org.isupgw.config.ScreeningConfig.ScreeningList;
import org.isupgw.config.ScreeningTable.Row;
import org.isupgw.isup.CauseValue;

/** The screening lists of one source. Neither their order nor that of their rows counts. */
record BarLists(List<ScreeningList> lists) {
  static final BarLists NONE = new BarLists(List.of());

  /** As among routes: by the called number, and then by the calling one. */
  private static final Comparator<Hit> CLOSEST_FIRST =
      Comparator.<Hit>comparingInt(hit -> hit.row().called().rank())
          .thenComparingInt(hit -> hit.row().calling().rank())
          .reversed();

  /**
   * Every form of a call's numbers. The first of each is the one that it is routed by.
   *
   * @param calling with an empty one first, if the call has no calling number
   */
  record Numbers(List<String> called, List<String> calling, boolean withheld) {}

  private record Hit(ScreeningList list, Row row) {
    String label() {
      String name = list.name(row);
      String place = list.place(row);
      return place.startsWith(name) ? place : place + " of list " + name;
    }
  }

  /**
   * The closest of the counted bars that no row lifts. A bar catches any form of the numbers. What
   * allows a further form lifts no bar on the first ones, as a caller can put anything into From.
   */
  Optional<Screener.Bar> bar(Numbers call, Predicate<Row> counted, Consumer<String> notes) {
    List<Hit> ofFirst = hits(call.called().get(0), call.calling().get(0), call.withheld());
    Optional<Hit> found = closest(ofFirst, ofFirst, counted, notes);
    for (int i = 1; found.isEmpty() && i < call.called().size() * call.calling().size(); i++) {
      String called = call.called().get(i / call.calling().size());
      String calling = call.calling().get(i % call.calling().size());
      List<Hit> hits = hits(called, calling, call.withheld());
      List<Hit> both = Stream.concat(hits.stream(), ofFirst.stream()).toList();
      found = closest(hits, both, counted, note -> {});
    }
    return found.map(hit -> bar(hit, call.withheld()));
  }

  boolean dependsOnMore(String calledSoFar) {
    return lists.stream().anyMatch(list -> list.table().dependsOnMore(calledSoFar));
  }

  private List<Hit> hits(String called, String calling, boolean withheld) {
    List<NumberPattern> callees = NumberPattern.of(called);
    List<NumberPattern> callers = NumberPattern.ofCaller(calling, withheld);
    List<Hit> hits = new ArrayList<>();
    for (ScreeningList list : lists) {
      list.table().find(callees, callers, row -> hits.add(new Hit(list, row)));
    }
    hits.sort(CLOSEST_FIRST);
    return hits;
  }

  private static Optional<Hit> closest(
      List<Hit> hits, List<Hit> exceptions, Predicate<Row> counted, Consumer<String> notes) {
    for (Hit hit : hits) {
      if (hit.row().allows() || !counted.test(hit.row())) {
        continue;
      }
      Optional<Hit> exception =
          exceptions.stream().filter(other -> other.row().lifts(hit.row())).findFirst();
      if (exception.isEmpty()) {
        return Optional.of(hit);
      }
      notes.accept(exception.get().label() + " allows the call, in spite of " + hit.label());
    }
    return Optional.empty();
  }

  /** Viewers read the reason, and even the start of a withheld number is not for them. */
  private static Screener.Bar bar(Hit hit, boolean withheld) {
    Row row = hit.row();
    String caller = "";
    if (row.calling().isNumber()) {
      caller = " from " + (withheld ? "this withheld number" : row.calling());
    } else if (!row.calling().equals(NumberPattern.EVERY)) {
      caller = " whose calling number is " + row.calling();
    }
    String calls = (row.called().isNumber() ? " to " + row.called() : "") + caller;
    return new Screener.Bar(
        new CauseValue(row.cause()),
        hit.list().name(row),
        hit.list().place(row),
        hit.label()
            + (calls.isEmpty() ? " bars all calls that no row allows" : " bars calls" + calls));
  }
}
