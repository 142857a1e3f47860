package org.isupgw.gateway.pair;

import java.util.Optional;
import org.isupgw.call.core.SavedForms;

/** Which version of the saved state is written, where the members run different releases. */
final class Versions {
  private Versions() {}

  /** The latest that both know; this release's own if there is no other member, or none such. */
  static int forOther(Optional<Report> other) {
    return other.flatMap(Versions::common).orElse(SavedForms.newest());
  }

  static Optional<Integer> common(Report other) {
    return other.commonVersion(SavedForms.oldest(), SavedForms.newest());
  }
}
