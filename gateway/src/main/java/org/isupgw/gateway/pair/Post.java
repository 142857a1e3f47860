package org.isupgw.gateway.pair;

import java.util.Optional;
import org.isupgw.console.pair.PairStatus.PairRole;

/** A member's present role, as its other threads see it. No method waits. */
interface Post {
  PairRole role();

  ServiceAddress.Want want();

  /** What fails, as a sentence. */
  Optional<String> problem();

  /** Why a takeover from or by this member would not go well now, as a clause. */
  Optional<String> unfit();
}
