package org.isupgw.isup.tariff;

import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * What one operator charges for a call. In ES 201 296 each operator on the way may send a tariff of
 * its own, and the caller pays them all.
 *
 * @param operator empty until tariff information has named one
 * @param advised present once the caller is advised of something other than what is billed
 */
public record Share(String operator, Account billed, Optional<Account> advised) {
  static final Share EMPTY = new Share("", Account.EMPTY, Optional.empty());

  Account shown() {
    return advised.orElse(billed);
  }

  Share map(UnaryOperator<Account> change) {
    return new Share(operator, change.apply(billed), advised.map(change));
  }

  /** Keeps its name unless another is given. */
  Share named(String name) {
    return name.isEmpty() ? this : new Share(name, billed, advised);
  }

  boolean isUsed() {
    return shown().source().isPresent() || shown().hold() != Account.Hold.NONE;
  }

  /** Whether amounts in that unit can be added to these. */
  boolean addsUpWith(Unit unit) {
    return shown().settled().admits(unit)
        && shown().tariff().stream()
            .allMatch(own -> Sum.isSameOrOpen(own.unit().currency(), unit.currency()));
  }
}
