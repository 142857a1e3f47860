package org.isupgw.media.control;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The endpoints that a command of the gateway names, with or without wildcards. It looks only at
 * those that begin as it does, so a command for one span costs no more on a large gateway.
 *
 * @param whole names that it may stand for
 * @param stems how all others that it may stand for begin
 * @param meant the exact test, of a name in lower case
 */
public record NamePattern(List<String> whole, List<String> stems, Predicate<String> meant) {
  /** Those of these names, all in lower case, that it stands for. */
  public Set<String> among(NavigableSet<String> names) {
    List<String> candidates = new ArrayList<>();
    whole.stream().filter(names::contains).forEach(candidates::add);
    String covered = null;
    for (String stem : stems.stream().sorted().toList()) {
      // A stem that an earlier one takes in would have its names looked at twice.
      if (covered == null || !stem.startsWith(covered)) {
        covered = stem;
        candidates.addAll(names.subSet(stem, stem + Character.MAX_VALUE));
      }
    }
    return candidates.stream().filter(meant).collect(Collectors.toSet());
  }
}
