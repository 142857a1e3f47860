package org.isupgw.console.pair;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a pair stands, as one of its members knows it.
 *
 * @param epoch rises with each takeover; 0 before the first, or while the database was never seen
 * @param other null until the other member has been seen
 * @param unprotected why a failure of the active member would not be covered now, as a sentence;
 *     null while a standby is ready
 * @param lagMs the age of the newest saved state that the standby has; null without a standby
 * @param savedCalls those that the standby follows
 * @param differences the parts of the configuration in which the members differ
 * @param problem what fails on this member, as a sentence; null if nothing does
 */
public record PairStatus(
    String member,
    PairRole role,
    long epoch,
    @Nullable Other other,
    @Nullable String unprotected,
    @Nullable Long lagMs,
    int savedCalls,
    List<String> differences,
    @Nullable String problem,
    @Nullable Switchover lastSwitchover) {
  /** Whether this member carries no calls, as is so until it has taken over. */
  public boolean standsBy() {
    return role != PairRole.ACTIVE;
  }

  /** What a member does. Only of the other one can it be said that it is absent. */
  public enum PairRole {
    ACTIVE,
    /** It has claimed the lease, and waits for the service address. */
    TAKING_OVER,
    STANDBY,
    ABSENT;

    @JsonValue
    public String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** As in "member a stands by". */
    public String doing() {
      return switch (this) {
        case ACTIVE -> "is active";
        case TAKING_OVER -> "stands by, and is taking over";
        case STANDBY -> "stands by";
        case ABSENT -> "is absent";
      };
    }
  }

  /** The other member, with the version of isupgw that it runs. */
  public record Other(String member, PairRole role, String version) {}

  /**
   * A change of the active member.
   *
   * @param time in ISO 8601
   * @param gapMs from the last sign of life of the one until the other had the lease
   */
  public record Switchover(String time, String from, String to, boolean planned, long gapMs) {}
}
