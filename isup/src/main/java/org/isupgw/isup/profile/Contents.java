package org.isupgw.isup.profile;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.Parameters;

/** What the messages of a profile may hold. Only a builder changes it, and its own copy. */
final class Contents {
  final Map<MessageType, Set<Parameter<?>>> optional = new EnumMap<>(MessageType.class);
  final Set<Parameter<?>> turnedOff = new HashSet<>();
  final Map<Parameter<?>, List<ValueRule>> rules = new HashMap<>();
  final Map<MessageType, Function<IsupMessage, Octets>> messageInstructions =
      new EnumMap<>(MessageType.class);
  final Map<Parameter<?>, Function<Octets, Octets>> parameterInstructions = new HashMap<>();
  final Map<IamIndicator, Integer> iamDefaults = new EnumMap<>(IamIndicator.class);

  /** The sets and lists inside are immutable, and so are shared. */
  Contents copy() {
    Contents copy = new Contents();
    copy.optional.putAll(optional);
    copy.turnedOff.addAll(turnedOff);
    copy.rules.putAll(rules);
    copy.messageInstructions.putAll(messageInstructions);
    copy.parameterInstructions.putAll(parameterInstructions);
    copy.iamDefaults.putAll(iamDefaults);
    return copy;
  }

  /** Gives each message the optional parameters that pass the test. */
  void choose(BiPredicate<MessageType, Parameter<?>> test) {
    for (MessageType type : MessageType.values()) {
      optional.put(
          type,
          Parameters.all().stream()
              .filter(parameter -> type.hasOptionalPart() && test.test(type, parameter))
              .collect(Collectors.toUnmodifiableSet()));
    }
  }

  boolean carries(MessageType type, Parameter<?> parameter) {
    return optional.getOrDefault(type, Set.of()).contains(parameter);
  }

  void add(ValueRule rule) {
    rules.merge(
        rule.parameter(),
        List.of(rule),
        (earlier, next) -> Stream.concat(earlier.stream(), next.stream()).toList());
  }
}
