package org.isupgw.sigtran;

import java.util.Arrays;
import java.util.Optional;

/** The Status of a Notify message: its type and information (RFC 4666 3.8.2). */
enum AsStatus {
  AS_INACTIVE(1, 2),
  AS_ACTIVE(1, 3),
  AS_PENDING(1, 4),
  INSUFFICIENT_ASP_RESOURCES(2, 1),
  ALTERNATE_ASP_ACTIVE(2, 2),
  ASP_FAILURE(2, 3);

  final int word;

  AsStatus(int type, int information) {
    word = type << 16 | information;
  }

  static Optional<AsStatus> of(long word) {
    return Arrays.stream(values()).filter(status -> status.word == word).findFirst();
  }
}
