package org.isupgw.db;

import org.jspecify.annotations.Nullable;

/**
 * The numbers as one leg signalled them: ISUP digits with their nature of address, or the user
 * parts of SIP URIs, which have none.
 */
public record Parties(
    @Nullable String calling,
    @Nullable Integer callingNature,
    @Nullable String called,
    @Nullable Integer calledNature) {
  public static final Parties NONE = new Parties(null, null, null, null);

  public Parties {
    calling = Storable.word(calling);
    called = Storable.word(called);
  }

  Parties withCalling(@Nullable String other) {
    return new Parties(other, callingNature, called, calledNature);
  }
}
