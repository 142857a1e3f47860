package org.isupgw.isup.profile;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.CONFERENCE_TREATMENT;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.OFFERING_TREATMENT;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.SCF_ID;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.ParameterCompatibility;
import org.isupgw.isup.ParameterCompatibility.Entry;

/** The eight parameters that ETR 164 adds to ISUP version 2, and their instructions (annex B). */
public final class InParameters {
  private static final List<Parameter<?>> ALL =
      List.of(
          DIVERSION_TREATMENT,
          CALLED_IN_NUMBER,
          OFFERING_TREATMENT,
          CHARGED_PARTY,
          CONFERENCE_TREATMENT,
          CORRELATION_ID,
          DISPLAY,
          SCF_ID);

  private static final int LONGEST_PARAMETER = 255;

  private InParameters() {}

  /**
   * The profile as a service switching point needs it. One that is older than compatibility
   * information stays as it is, and a national one keeps its own parameters and instructions.
   */
  public static Profile extend(Profile profile) {
    if (!profile.carries(IAM, PARAMETER_COMPATIBILITY)) {
      return profile;
    }
    Profile.Builder derived = profile.derive(profile.name());
    if (profile.instruction(CORRELATION_ID, Octets.EMPTY).isPresent()) {
      Set<Integer> codes = ALL.stream().map(Parameter::code).collect(Collectors.toSet());
      return derived.set(Formatting.OWN_INSTRUCTIONS, Set.copyOf(codes)).build();
    }
    ALL.forEach(one -> derived.withParameters(one).instruct(instruction(one), one));
    return derived.build();
  }

  /** For an exchange that must not get any of them. */
  public static Profile remove(Profile profile) {
    return profile
        .derive(profile.name())
        .withoutParameters(ALL.toArray(Parameter<?>[]::new))
        .build();
  }

  /**
   * The message with one of the eight, and with its instruction, since SIP-I has no profile that
   * would add it.
   */
  public static <T> IsupMessage with(IsupMessage message, Parameter<T> key, T value) {
    List<Entry> entries = new ArrayList<>();
    message.get(PARAMETER_COMPATIBILITY).ifPresent(given -> entries.addAll(given.entries()));
    entries.removeIf(entry -> entry.code() == key.code());
    entries.add(Entry.of(key.code(), Octets.parse(instruction(key))));
    IsupMessage result = message.with(key, value);
    return length(entries) <= LONGEST_PARAMETER
        ? result.with(PARAMETER_COMPATIBILITY, new ParameterCompatibility(entries))
        : result;
  }

  private static int length(List<Entry> entries) {
    return entries.stream().mapToInt(entry -> 1 + entry.instructions().octets().length()).sum();
  }

  /** Pass on. Where that is not possible, an assist fails, and any other parameter is dropped. */
  private static String instruction(Parameter<?> key) {
    return key.equals(CORRELATION_ID) || key.equals(SCF_ID) ? "80" : "c0";
  }
}
