package org.isupgw.db;

import java.util.Set;

/** The keys of the details that an IMS correlates and locates a call by. No limit drops them. */
public final class ImsDetails {
  public static final String CHARGING_ID = "chargingId";

  /** A callee's, where it is not the one that we sent. */
  public static final String PEER_CHARGING_ID = "peerChargingId";

  public static final String ORIG_IOI = "origIoi";
  public static final String TERM_IOI = "termIoi";
  public static final String LOCATION_NUMBER = "locationNumber";
  public static final String LOCATION_RESTRICTED = "locationRestricted";

  static final Set<String> ALL =
      Set.of(
          CHARGING_ID, PEER_CHARGING_ID, ORIG_IOI, TERM_IOI, LOCATION_NUMBER, LOCATION_RESTRICTED);

  private ImsDetails() {}
}
