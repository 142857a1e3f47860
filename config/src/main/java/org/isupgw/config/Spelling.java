package org.isupgw.config;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Guesses what a mistyped word was meant to be. */
final class Spelling {
  private static final int MOST_LISTED = 30;

  private Spelling() {}

  /** The mend for a word that is none of the choices. */
  static String suggest(String typed, Collection<String> choices) {
    return nearest(typed, choices)
        .map(word -> "did you mean " + word + "?")
        .orElseGet(() -> oneOf(choices));
  }

  static String oneOf(Collection<String> choices) {
    String listed = String.join(", ", choices.stream().limit(MOST_LISTED).toList());
    if (choices.size() < 2) {
      return choices.isEmpty() ? "define it first" : "use " + listed;
    }
    return "use one of " + listed + (choices.size() > MOST_LISTED ? ", ..." : "");
  }

  /** The one closest choice, if about a third of its letters or fewer differ. */
  static Optional<String> nearest(String typed, Collection<String> choices) {
    Optional<String> best = Optional.empty();
    int least = Integer.MAX_VALUE;
    for (String choice : choices) {
      int distance =
          new DamerauLevenshteinDistance(Math.max(1, choice.length() / 3))
              .apply(typed.toLowerCase(Locale.ROOT), choice.toLowerCase(Locale.ROOT));
      if (distance >= 0 && distance <= least) {
        best = distance < least ? Optional.of(choice) : Optional.empty();
        least = distance;
      }
    }
    return best;
  }
}
