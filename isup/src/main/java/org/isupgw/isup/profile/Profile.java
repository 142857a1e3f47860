package org.isupgw.isup.profile;

import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.Parameters;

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
  private final Contents contents;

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
    contents = builder.contents.copy();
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

  /** Whether we may send this message. */
  public boolean sends(MessageType type) {
    return allows(type) && !get(Formatting.RECEIVED_ONLY).contains(type);
  }

  /** Whether it has the compatibility procedure, by which a message that it lacks may pass. */
  public boolean passesUnknownMessages() {
    return carries(MessageType.UNKNOWN, Parameters.MESSAGE_COMPATIBILITY);
  }

  /** Whether the optional part of this message may hold the parameter. */
  public boolean carries(MessageType type, Parameter<?> parameter) {
    return contents.carries(type, parameter);
  }

  /** Whether a text or the operator has taken it out, so that it is not even passed on. */
  public boolean bars(Parameter<?> parameter) {
    return contents.turnedOff.contains(parameter);
  }

  /** The limits on the values of a parameter, in the order in which they are applied. */
  public List<ValueRule> rules(Parameter<?> parameter) {
    return contents.rules.getOrDefault(parameter, List.of());
  }

  public boolean permits(Parameter<?> parameter, String field, int value) {
    return rules(parameter).stream()
        .allMatch(rule -> !rule.field().equals(field) || rule.permitted().contains(value));
  }

  /** The compatibility instruction that this message is sent with. */
  public Optional<Octets> instruction(IsupMessage message) {
    return Optional.ofNullable(contents.messageInstructions.get(message.type()))
        .map(instruction -> instruction.apply(message));
  }

  /** The compatibility instruction that a parameter with this content is sent with. */
  public Optional<Octets> instruction(Parameter<?> parameter, Octets content) {
    return Optional.ofNullable(contents.parameterInstructions.get(parameter))
        .map(instruction -> instruction.apply(content));
  }

  /** For a called number in all; {@link CallOptions#IAM_SIGNALS} says how many an IAM holds. */
  public int maxDigits() {
    return get(Formatting.MAX_DIGITS);
  }

  /** An IAM that was made for a call from SIP, with this profile's default indicators. */
  public IsupMessage withIamDefaults(IsupMessage iam) {
    // SIP never requires ISUP, so this is the SSP's own IAM, with the values of ETR 164 table 9.
    if (iam.all(Parameters.FORWARD_CALL).stream()
        .anyMatch(
            bits -> bits.get(ForwardCall.ISUP_PREFERENCE) == ForwardCall.IsupPreference.REQUIRED)) {
      return iam;
    }
    IsupMessage result = iam;
    for (Map.Entry<IamIndicator, Integer> setting : contents.iamDefaults.entrySet()) {
      result = setting.getKey().set(result, setting.getValue());
    }
    return result;
  }

  /** Whether the backward indicators call plain SIP interworking. A setting for the IAM wins. */
  public boolean interworksWithSip() {
    Integer inIam = contents.iamDefaults.get(IamIndicator.INTERWORKING);
    return inIam == null ? get(CallOptions.REPORTS_INTERWORKING) : inIam == 1;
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
    builder.contents = contents.copy();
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
    private Contents contents = new Contents();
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

    public Builder withMessages(MessageType... types) {
      messages.addAll(List.of(types));
      return this;
    }

    public Builder withoutMessages(MessageType... types) {
      List.of(types).forEach(messages::remove);
      return this;
    }

    Builder onlyMessages(MessageType... types) {
      messages.clear();
      return withMessages(types);
    }

    /** Takes the part of a delta that has a file of its own. */
    Builder contents(Consumer<Builder> delta) {
      delta.accept(this);
      return this;
    }

    /** Lets any message that has an optional part hold any parameter. */
    Builder anyParameters() {
      contents.choose((type, parameter) -> true);
      return this;
    }

    Builder onlyParameters(Parameter<?>... parameters) {
      contents.optional.clear();
      return withParameters(parameters);
    }

    /** Adds optional parameters, each to the messages whose type lists it. */
    public Builder withParameters(Parameter<?>... parameters) {
      List<Parameter<?>> added = List.of(parameters);
      added.forEach(contents.turnedOff::remove);
      contents.choose(
          (type, one) ->
              contents.carries(type, one)
                  || (added.contains(one) && type.optional().contains(one)));
      return this;
    }

    public Builder withoutParameters(Parameter<?>... parameters) {
      List<Parameter<?>> removed = List.of(parameters);
      contents.turnedOff.addAll(removed);
      contents.choose((type, one) -> contents.carries(type, one) && !removed.contains(one));
      return this;
    }

    /** Adds an optional parameter to messages whose type does not list it. */
    Builder alsoIn(Set<MessageType> types, Parameter<?> parameter) {
      contents.choose(
          (type, one) ->
              contents.carries(type, one) || (one.equals(parameter) && types.contains(type)));
      return this;
    }

    /** Gives one message just these optional parameters. */
    Builder optional(MessageType type, Parameter<?>... parameters) {
      contents.optional.put(type, Set.of(parameters));
      return this;
    }

    /** Narrows the permitted values: the rules of the parent still hold, and come first. */
    Builder values(List<ValueRule> rules) {
      rules.forEach(contents::add);
      return this;
    }

    Builder withoutValues(Predicate<ValueRule> lifted) {
      contents.rules.replaceAll(
          (parameter, rules) -> rules.stream().filter(lifted.negate()).toList());
      return this;
    }

    Builder instruct(String hex, MessageType... types) {
      List.of(types).forEach(type -> instruct(type, message -> hex));
      return this;
    }

    Builder instruct(MessageType type, Function<IsupMessage, String> hex) {
      contents.messageInstructions.put(type, hex.andThen(Octets::parse));
      return this;
    }

    Builder instruct(String hex, Parameter<?>... parameters) {
      Octets octets = Octets.parse(hex);
      List.of(parameters).forEach(one -> contents.parameterInstructions.put(one, any -> octets));
      return this;
    }

    /** For an instruction that depends on the value. A malformed one is to be discarded. */
    <T> Builder instruct(Parameter<T> parameter, Function<T, String> hex) {
      contents.parameterInstructions.put(
          parameter, content -> Octets.parse(parameter.decode(content).map(hex).orElse("d0")));
      return this;
    }

    /** Extends each parameter's instruction so far by this octet. */
    Builder secondInstructionOctet(int second) {
      contents.parameterInstructions.replaceAll(
          (parameter, first) -> first.andThen(octets -> Octets.of(octets.get(0) & 0x7F, second)));
      return this;
    }

    public Builder iamDefault(IamIndicator indicator, int value) {
      contents.iamDefaults.put(indicator, value);
      return this;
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
