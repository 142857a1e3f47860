package org.isupgw.isup;

/** Why a group of circuits is blocked or unblocked (Q.767 C.3.11). */
public enum SupervisionType {
  MAINTENANCE,
  HARDWARE_FAILURE,
  NATIONAL_USE,
  SPARE
}
