package org.isupgw.isup.profile;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;

/**
 * The values that one field of a parameter may have, and what is done about others. Fields have the
 * codec's names. Besides, {@link #LENGTH} is the number of content octets, and the values of {@link
 * #SIGNALS} are the address signals, each on its own.
 */
public record ValueRule(
    Parameter<?> parameter, String field, Set<Integer> permitted, Remedy sent, Remedy received) {
  public static final String LENGTH = "length";
  public static final String SIGNALS = "signals";
  public static final String NATURE = "natureOfAddress";

  /** These are 0, or say nothing, in "address not available" (Q.767 C.3.14). */
  private static final Set<String> OF_AN_ADDRESS = Set.of(NATURE, "plan", "screening");

  private static final int ADDRESS_NOT_AVAILABLE = 2;

  /** A rule for both directions. The values are decimal, as in "1-8 10". */
  static ValueRule only(Parameter<?> parameter, String field, String values, Remedy otherwise) {
    return new ValueRule(parameter, field, numbers(values), otherwise, otherwise);
  }

  static Set<Integer> numbers(String ranges) {
    return Stream.of(ranges.split(" "))
        .map(range -> Stream.of(range.split("-")).mapToInt(Integer::parseInt).toArray())
        .flatMap(ends -> IntStream.rangeClosed(ends[0], ends[ends.length - 1]).boxed())
        .collect(Collectors.toUnmodifiableSet());
  }

  ValueRule onReceipt(Remedy remedy) {
    return new ValueRule(parameter, field, permitted, sent, remedy);
  }

  /** The rule binds only what we send. */
  ValueRule whenSent() {
    return onReceipt(Remedy.PASS);
  }

  /** What is wrong with this content, whose fields are given, as in "plan 5"; empty if nothing. */
  public Optional<String> breach(Octets content, List<FieldValue> fields) {
    if (field.equals(LENGTH)) {
      return unlessPermitted(content.length());
    }
    for (FieldValue value : fields) {
      if (value.name().equals(field)) {
        if (field.equals(SIGNALS)) {
          return badSignal(value.meaning());
        }
        return unlessPermitted(value.number().orElseThrow())
            .filter(breach -> !(OF_AN_ADDRESS.contains(field) && saysNotAvailable(fields)));
      }
    }
    return Optional.empty();
  }

  /** The content with this value in the field. A new length cuts it, or fills it with zeros. */
  public Octets write(Octets content, int value) {
    return field.equals(LENGTH)
        ? Octets.copyOf(Arrays.copyOf(content.toByteArray(), value))
        : parameter.withField(content, field, value);
  }

  private Optional<String> unlessPermitted(int value) {
    return permitted.contains(value) ? Optional.empty() : Optional.of(field + " " + value);
  }

  private Optional<String> badSignal(String signals) {
    for (int i = 0; i < signals.length(); i++) {
      char signal = signals.charAt(i);
      boolean earlySt = signal == 'F' && i < signals.length() - 1;
      if (earlySt || !permitted.contains(Character.digit(signal, 16))) {
        return Optional.of("signal " + signal);
      }
    }
    return Optional.empty();
  }

  private static boolean saysNotAvailable(List<FieldValue> fields) {
    return fields.stream().anyMatch(f -> f.name().equals(SIGNALS) && f.meaning().isEmpty())
        && fields.stream()
            .filter(f -> f.name().equals("presentation"))
            .anyMatch(f -> f.number().orElseThrow() == ADDRESS_NOT_AVAILABLE);
  }
}
