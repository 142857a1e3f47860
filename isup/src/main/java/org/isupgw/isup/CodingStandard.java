package org.isupgw.isup;

/** Whose code table a cause or a Q.931 element uses. */
public enum CodingStandard {
  ITU,
  OTHER_INTERNATIONAL,
  NATIONAL,
  NETWORK_SPECIFIC
}
