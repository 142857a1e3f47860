package org.isupgw.isup.profile;

import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;

/** A variant of ISUP, as data. Each is made as a delta on another, as the standards are. */
public final class Profile {
  private final String name;
  private final Map<IsupTimer, Duration> timers;
  private final Hunting hunting;
  private final Dialect dialect;
  private final Set<MessageType> messages;
  private final Location location;
  private final CauseValue timeoutCause;
  private final CauseValue lostCircuitCause;
  private final boolean correctsBlocking;
  private final Map<Option<?>, Object> options;

  private Profile(Builder builder) {
    name = builder.name;
    timers = new EnumMap<>(builder.timers);
    hunting = builder.hunting;
    dialect = builder.dialect;
    messages = EnumSet.copyOf(builder.messages);
    location = builder.location;
    timeoutCause = builder.timeoutCause;
    lostCircuitCause = builder.lostCircuitCause;
    correctsBlocking = builder.correctsBlocking;
    options = Map.copyOf(builder.options);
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

  /** The value that this profile or one it derives from has set, else the option's default. */
  public <T> T get(Option<T> option) {
    return option.in(options);
  }

  public Hunting hunting() {
    return hunting;
  }

  public Dialect dialect() {
    return dialect;
  }

  /** Whether the variant has this message. One that it has not is neither sent nor acted on. */
  public boolean allows(MessageType type) {
    return messages.contains(type) && type.isIn(dialect);
  }

  /** The location in the causes that the circuits make themselves. */
  public Location location() {
    return location;
  }

  /** The cause when T7 expires. */
  public CauseValue timeoutCause() {
    return timeoutCause;
  }

  /** The cause of a call that is ended by reset or blocking. */
  public CauseValue lostCircuitCause() {
    return lostCircuitCause;
  }

  /**
   * Whether an acknowledgement that disagrees with our blocks is answered with blocking or
   * unblocking, beside the notice to maintenance.
   */
  public boolean correctsBlocking() {
    return correctsBlocking;
  }

  /** Starts a profile that equals this one but for what the builder is told. */
  public Builder derive(String name) {
    Builder builder = new Builder(name).hunting(hunting);
    builder.timers.putAll(timers);
    builder.messages.addAll(messages);
    builder.options.putAll(options);
    builder.dialect(dialect).correctsBlocking(correctsBlocking);
    builder.location(location).timeoutCause(timeoutCause).lostCircuitCause(lostCircuitCause);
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
    private Dialect dialect = Dialect.ITU;
    private final Set<MessageType> messages = EnumSet.noneOf(MessageType.class);
    private Location location = Location.TRANSIT;
    private CauseValue timeoutCause = CauseValue.RECOVERY_ON_TIMER_EXPIRY;
    private CauseValue lostCircuitCause = CauseValue.TEMPORARY_FAILURE;
    private boolean correctsBlocking = true;
    private final Map<Option<?>, Object> options = new HashMap<>();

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

    public <T> Builder set(Option<T> option, T value) {
      options.put(option, value);
      return this;
    }

    public Builder hunting(Hunting hunting) {
      this.hunting = hunting;
      return this;
    }

    Builder dialect(Dialect dialect) {
      this.dialect = dialect;
      return this;
    }

    Builder withMessages(MessageType... types) {
      messages.addAll(List.of(types));
      return this;
    }

    Builder withoutMessages(MessageType... types) {
      List.of(types).forEach(messages::remove);
      return this;
    }

    Builder onlyMessages(MessageType... types) {
      messages.clear();
      return withMessages(types);
    }

    Builder location(Location location) {
      this.location = location;
      return this;
    }

    Builder timeoutCause(CauseValue timeoutCause) {
      this.timeoutCause = timeoutCause;
      return this;
    }

    Builder lostCircuitCause(CauseValue lostCircuitCause) {
      this.lostCircuitCause = lostCircuitCause;
      return this;
    }

    Builder correctsBlocking(boolean correctsBlocking) {
      this.correctsBlocking = correctsBlocking;
      return this;
    }

    public Profile build() {
      return new Profile(this);
    }
  }
}
