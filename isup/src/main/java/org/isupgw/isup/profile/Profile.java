package org.isupgw.isup.profile;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;

/** A variant of ISUP, as data. Each is made as a delta on another, as the standards are. */
public final class Profile {
  private final String name;
  private final Map<IsupTimer, Duration> timers;
  private final Hunting hunting;

  private Profile(Builder builder) {
    name = builder.name;
    timers = new EnumMap<>(builder.timers);
    hunting = builder.hunting;
  }

  /** Starts the profile that all others derive from. */
  static Builder root(String name) {
    return new Builder(name);
  }

  public String name() {
    return name;
  }

  /** The value of a timer. Zero, which only {@link IsupTimer#PAUSE} can be, means it is not run. */
  public Duration timer(IsupTimer timer) {
    return timers.getOrDefault(timer, Duration.ZERO);
  }

  public Hunting hunting() {
    return hunting;
  }

  /** Starts a profile that equals this one but for what the builder is told. */
  public Builder derive(String name) {
    Builder builder = new Builder(name).hunting(hunting);
    builder.timers.putAll(timers);
    return builder;
  }

  @Override
  public String toString() {
    return name;
  }

  /** The differences of a profile from its parent. */
  public static final class Builder {
    private final String name;
    private final Map<IsupTimer, Duration> timers = new EnumMap<>(IsupTimer.class);
    private Hunting hunting = Hunting.CONTROLLED_FIRST;

    private Builder(String name) {
      this.name = name;
    }

    /**
     * Sets a timer.
     *
     * @throws IllegalArgumentException if the timer cannot have that value
     */
    public Builder timer(IsupTimer timer, Duration value) {
      if (value.isNegative() || (value.isZero() && timer != IsupTimer.PAUSE)) {
        throw new IllegalArgumentException(timer + " must be longer than zero");
      }
      timers.put(timer, value);
      return this;
    }

    Builder timers(Duration value, IsupTimer... all) {
      for (IsupTimer timer : all) {
        timer(timer, value);
      }
      return this;
    }

    public Builder hunting(Hunting hunting) {
      this.hunting = hunting;
      return this;
    }

    public Profile build() {
      return new Profile(this);
    }
  }
}
