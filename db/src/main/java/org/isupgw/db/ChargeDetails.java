package org.isupgw.db;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the details that hold a call's charge. No limit drops them, and no mask hides them.
 */
public final class ChargeDetails {
  public static final String CHARGE = "charge";
  public static final String CURRENCY = "currency";
  public static final String PULSES = "pulses";
  public static final String SOURCE = "chargeSource";

  static final Set<String> ALL = Set.of(CHARGE, CURRENCY, PULSES, SOURCE);

  private ChargeDetails() {}

  static @Nullable Long pulses(CallRecord call) {
    String count = call.details().get(PULSES);
    return count != null && count.matches("[0-9]{1,18}") ? Long.valueOf(count) : null;
  }
}
