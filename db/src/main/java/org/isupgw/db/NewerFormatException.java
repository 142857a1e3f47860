package org.isupgw.db;

import java.io.IOException;

/** Stored data comes from a later release. Unlike other failures, trying again will not help. */
final class NewerFormatException extends IOException {
  private static final long serialVersionUID = 1;

  NewerFormatException(String found, int known) {
    super(
        found
            + ", but this isupgw knows only up to "
            + known
            + ". Run the newer isupgw that wrote it, or set another dataDir.");
  }
}
