package org.isupgw.isup;

import java.util.List;

/**
 * Where a cause or a progress indication arose. Every 4-bit code has a constant, in the order of
 * the codes.
 */
public enum Location {
  USER,
  PRIVATE_LOCAL,
  PUBLIC_LOCAL,
  TRANSIT,
  PUBLIC_REMOTE,
  PRIVATE_REMOTE,
  SPARE_6,
  INTERNATIONAL,
  SPARE_8,
  SPARE_9,
  BEYOND_INTERWORKING,
  SPARE_11,
  NATIONAL_12,
  NATIONAL_13,
  NATIONAL_14,
  NATIONAL_15;

  private static final List<Location> BY_CODE = List.of(values());

  public static Location of(int code) {
    return BY_CODE.get(Check.range("a location", code, 15));
  }

  public int code() {
    return BY_CODE.indexOf(this);
  }
}
