package org.isupgw.isup.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.isup.IsupMessage;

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

  Optional<IsupMessage> byRole(IsupMessage iam) {
    Optional<IsupMessage> onward = Optional.of(iam);
    for (Procedure next : all) {
      onward = onward.flatMap(next::byRole);
    }
    return onward;
  }

  void stop() {
    all.forEach(Procedure::stop);
  }
}
