package org.isupgw.isup.circuit;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.Role;
import org.jspecify.annotations.Nullable;

/**
 * What a circuit keeps while it awaits RLC.
 *
 * @param rel what is repeated at T1
 * @param claimant the call with priority that waits for the circuit, if any
 */
record PendingRelease(IsupMessage rel, @Nullable Claimant claimant, Role role) {
  /** One of our own making. */
  PendingRelease(IsupMessage rel, @Nullable Claimant claimant) {
    this(rel, claimant, Role.END);
  }
}
