package org.isupgw.sigtran;

/** Why a remote user part is unavailable (RFC 4666 3.4.5). */
public enum Unavailability {
  UNKNOWN,
  UNEQUIPPED,
  INACCESSIBLE;

  static Unavailability of(int code) {
    return switch (code) {
      case 1 -> UNEQUIPPED;
      case 2 -> INACCESSIBLE;
      default -> UNKNOWN;
    };
  }
}
