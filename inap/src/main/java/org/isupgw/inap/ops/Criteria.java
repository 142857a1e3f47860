package org.isupgw.inap.ops;

import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/**
 * The calls that a gap or a filter applies to: those that match every part that is present. The
 * numbers may be the leading digits only. The factories give the combinations that INAP can carry.
 *
 * <p>The dialledNumber and callingLineID of a filter have no nature of address, and are read as
 * numbers of unknown nature.
 */
public record Criteria(
    @Nullable PartyNumber called,
    @Nullable Integer serviceKey,
    @Nullable PartyNumber calling,
    @Nullable PartyNumber location) {
  /** The gapAllInTraffic of CS-2. */
  public static final Criteria ALL = new Criteria(null, null, null, null);

  /** The calledAddressValue of a gap, or the dialledNumber of a filter. */
  public static Criteria ofCalled(PartyNumber called) {
    return new Criteria(called, null, null, null);
  }

  /** The callingLineID of a filter. */
  public static Criteria ofCalling(PartyNumber calling) {
    return new Criteria(null, null, calling, null);
  }

  /** The gapOnService of a gap, or the serviceKey of a filter. */
  public static Criteria ofService(int serviceKey) {
    return new Criteria(null, serviceKey, null, null);
  }

  /** The calledAddressAndService of a gap, or the addressAndService of a filter. */
  public static Criteria ofCalledAndService(PartyNumber called, int serviceKey) {
    return new Criteria(called, serviceKey, null, null);
  }

  /** The callingAddressAndService of a gap. */
  public static Criteria ofCallingAndService(
      PartyNumber calling, int serviceKey, @Nullable PartyNumber location) {
    return new Criteria(null, serviceKey, calling, location);
  }
}
