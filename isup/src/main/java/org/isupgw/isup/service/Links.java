package org.isupgw.isup.service;

import java.util.ArrayList;
import java.util.List;

/** The procedures of one call in their order, from the exchange's end to the user's. */
final class Links {
  private final transient List<Procedure> all = new ArrayList<>();

  void add(Procedure... next) {
    all.addAll(List.of(next));
  }

  Procedure circuitEnd() {
    return all.get(0);
  }

  Procedure userEnd() {
    return all.get(all.size() - 1);
  }

  Procedure towardUser(Procedure from) {
    return all.get(all.indexOf(from) + 1);
  }

  Procedure towardExchange(Procedure from) {
    return all.get(all.indexOf(from) - 1);
  }

  void stop() {
    all.forEach(Procedure::stop);
  }
}
