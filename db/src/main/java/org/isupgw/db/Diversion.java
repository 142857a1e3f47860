package org.isupgw.db;

import org.jspecify.annotations.Nullable;

/**
 * How a call had been diverted before it arrived.
 *
 * @param redirecting who diverted it last, and usually pays for this part of it
 * @param restricted whether either number is withheld
 */
public record Diversion(
    @Nullable String redirecting,
    @Nullable String originalCalled,
    @Nullable String reason,
    boolean restricted) {
  public static final Diversion NONE = new Diversion(null, null, null, false);

  public Diversion {
    redirecting = Storable.word(redirecting);
    originalCalled = Storable.word(originalCalled);
    reason = Storable.word(reason);
  }
}
