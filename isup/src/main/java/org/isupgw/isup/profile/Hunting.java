package org.isupgw.isup.profile;

/** The order in which idle circuits are chosen, to make dual seizure rare (Q.767 D.2.10.1.3). */
public enum Hunting {
  /** Method 1, from the lowest CIC. */
  ASCENDING,
  /** Method 1, from the highest CIC. */
  DESCENDING,
  /** Method 1: the end with the lower point code ascends, the other descends (HIF-004 2.9.1). */
  BY_POINT_CODE,
  /** Method 2: of the circuits we control the longest idle, else of the rest the latest freed. */
  CONTROLLED_FIRST
}
