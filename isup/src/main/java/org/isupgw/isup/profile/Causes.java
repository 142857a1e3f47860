package org.isupgw.isup.profile;

import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;

/**
 * The causes of a profile that has only some. They are coded to the ITU standard, and have no
 * diagnostics.
 *
 * @param values must hold the default of each class
 */
public record Causes(Set<Integer> values, Set<Location> locations) {
  /** Empty where every cause is permitted. */
  public static final Option<Optional<Causes>> LIMITED = Option.of("causes", Optional.empty());

  /** A cause that we send. Its "local" is the far exchange's "remote" (Q.767 4.1.2.2). */
  public Cause sent(Cause cause, Location otherwise) {
    Location location =
        switch (cause.location()) {
          case PRIVATE_LOCAL -> Location.PRIVATE_REMOTE;
          case PUBLIC_LOCAL -> Location.PUBLIC_REMOTE;
          default -> cause.location();
        };
    return received(cause.withLocation(location), otherwise);
  }

  /** What a cause that arrives is taken as (Q.767 Table 9). */
  public Cause received(Cause cause, Location otherwise) {
    CauseValue value = cause.value();
    return Cause.of(
        values.contains(value.value()) ? value : value.classDefault(),
        locations.contains(cause.location()) ? cause.location() : otherwise);
  }
}
