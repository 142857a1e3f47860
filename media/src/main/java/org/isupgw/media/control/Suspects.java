package org.isupgw.media.control;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/**
 * Finds the part for which a gateway has refused a request, since its error codes do not say. The
 * parts that it has not yet taken are added one at a time, in the order of their enum.
 */
public final class Suspects<P extends Enum<P>> {
  private final EnumSet<P> proven;
  private final EnumSet<P> barred;
  private final EnumSet<P> suspected;

  public Suspects(Class<P> parts) {
    proven = EnumSet.noneOf(parts);
    barred = EnumSet.noneOf(parts);
    suspected = EnumSet.noneOf(parts);
  }

  /** Cuts the wanted parts down to those for the next request. */
  public void narrow(Set<P> wanted) {
    wanted.removeAll(barred);
    if (!wanted.containsAll(suspected)) {
      suspected.clear();
    }
    if (areOnTrial()) {
      wanted.retainAll(proven);
      wanted.add(suspected.iterator().next());
    }
  }

  /** Whether a request is due even if it changes nothing. */
  public boolean areOnTrial() {
    return !suspected.isEmpty();
  }

  /** Gives the part to blame, if all the others are now cleared. */
  public Optional<P> accepted(Set<P> asked) {
    proven.addAll(asked);
    suspected.removeAll(asked);
    return verdict();
  }

  /** Gives the part to blame, if only one can be. */
  public Optional<P> refused(Set<P> asked) {
    if (proven.containsAll(asked)) {
      proven.removeAll(asked);
    }
    suspected.clear();
    suspected.addAll(asked);
    suspected.removeAll(proven);
    return verdict();
  }

  /** Ends the trial with no verdict. */
  public void dismiss() {
    suspected.clear();
  }

  public boolean isBarred(P part) {
    return barred.contains(part);
  }

  /** The part stands for something new, or gets another chance. */
  public void forget(P part) {
    proven.remove(part);
    barred.remove(part);
  }

  private Optional<P> verdict() {
    if (suspected.size() != 1) {
      return Optional.empty();
    }
    P guilty = suspected.iterator().next();
    suspected.clear();
    barred.add(guilty);
    return Optional.of(guilty);
  }
}
