package org.isupgw.isup.circuit;

import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.SupervisionType;
import org.jspecify.annotations.Nullable;

/** The two kinds of blocking. Each is set and removed without regard to the other. */
public enum Block {
  MAINTENANCE(SupervisionType.MAINTENANCE, "maintenance"),
  HARDWARE(SupervisionType.HARDWARE_FAILURE, "hardware failure");

  final SupervisionType type;
  final String reason;

  Block(SupervisionType type, String reason) {
    this.type = type;
    this.reason = reason;
  }

  /** The kind that a group message names, or null if it names a spare code. */
  static @Nullable Block of(IsupMessage message) {
    return switch (message.get(SUPERVISION_TYPE).orElseThrow()) {
      case MAINTENANCE -> MAINTENANCE;
      case HARDWARE_FAILURE -> HARDWARE;
      case NATIONAL_USE, SPARE -> null;
    };
  }

  int bit() {
    return this == MAINTENANCE ? 1 : 2;
  }
}
