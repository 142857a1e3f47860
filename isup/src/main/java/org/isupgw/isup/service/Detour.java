package org.isupgw.isup.service;

/** What has taken a call off its first way, and counts for the attempts that follow. */
public enum Detour {
  /** A REL with NP.DH (163 TR 75.98 2.8.5). */
  DUAL_HOMING,
  /** A query on release that found a routing number (6.11). */
  QUERY,
  /** A 3xx to another callee, which makes us a diverting exchange. */
  DIVERSION
}
