package org.isupgw.isup.screen;

import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.MESSAGE_COMPATIBILITY;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CodingStandard;
import org.isupgw.isup.FieldValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Causes;
import org.isupgw.isup.profile.Formatting;
import org.isupgw.isup.profile.Profile;

/**
 * Judges a message against a profile's tables. It changes nothing, and {@link Outgoing} is not
 * asked.
 */
public final class Violations {
  private Violations() {}

  /** Each way in which the message is not one that may be sent, in words. */
  public static List<String> violations(Profile profile, IsupMessage message) {
    if (!profile.sends(message.type())) {
      return List.of(message.type() + " is not sent");
    }
    List<String> found = new ArrayList<>();
    Set<Integer> seen = new HashSet<>();
    for (Part part : Part.all(profile, message)) {
      Parameter<?> key = part.key();
      if (key != null && part.recognised()) {
        boolean repeated = !seen.add(part.code());
        Stream.of(form(profile, part, repeated), values(profile, key, part.raw().octets()))
            .flatMap(List::stream)
            .forEach(fault -> found.add(key + ": " + fault));
        if (lacksInstruction(profile, message, key, part)) {
          found.add(key + ": no compatibility instruction");
        }
      } else if (!(part.key() == null
          && Instruction.ofParameter(profile, message, part.code())
              .filter(given -> given.passes(false))
              .isPresent())) {
        found.add(part.name() + ": not in " + message.type());
      }
    }
    found.addAll(whole(profile, message));
    return found;
  }

  private static List<String> form(Profile profile, Part part, boolean repeated) {
    if (!profile.get(Formatting.STRICT)) {
      return List.of();
    }
    List<String> found = new ArrayList<>();
    note(found, part.isMalformed(), "malformed");
    note(found, part.hasSpareBits(), "spare bits set");
    note(found, repeated && !part.isRepeatable(), "repeated");
    return found;
  }

  private static List<String> values(Profile profile, Parameter<?> key, Octets content) {
    List<String> found = new ArrayList<>();
    List<FieldValue> fields = key.fields(content);
    profile.rules(key).forEach(rule -> rule.breach(content, fields).ifPresent(found::add));
    Causes causes = profile.get(Causes.LIMITED).orElse(null);
    Cause cause = key.equals(CAUSE) ? CAUSE.decode(content).orElse(null) : null;
    if (causes != null && cause != null) {
      int value = cause.value().value();
      note(found, !causes.values().contains(value), "value " + value);
      note(
          found,
          !causes.locations().contains(cause.location()),
          "location " + cause.location().code());
      note(found, cause.codingStandard() != CodingStandard.ITU, "not coded to the ITU standard");
      note(found, content.length() != 2, "length " + content.length());
    }
    return found.stream().distinct().toList();
  }

  private static List<String> whole(Profile profile, IsupMessage message) {
    List<String> found = new ArrayList<>();
    for (Parameter<?> key : message.type().mandatory()) {
      note(found, !message.has(key), key + ": missing");
    }
    note(found, hasTooManyDigits(profile, message), CALLED_NUMBER + ": too many digits");
    note(found, overfillsIam(profile, message), CALLED_NUMBER + ": too long for an IAM");
    note(found, lacksCallingNumber(profile, message), CALLING_NUMBER + ": missing");
    note(found, lacksPointCode(profile, message), SIGNALLING_POINT_CODE + ": missing");
    note(
        found,
        profile.instruction(message).isPresent() && lacks(profile, message, MESSAGE_COMPATIBILITY),
        MESSAGE_COMPATIBILITY + ": missing");
    return found;
  }

  private static boolean lacksInstruction(
      Profile profile, IsupMessage message, Parameter<?> key, Part part) {
    return !part.mandatory()
        && profile.carries(message.type(), PARAMETER_COMPATIBILITY)
        && profile.instruction(key, part.raw().octets()).isPresent()
        && Instruction.ofParameter(profile, message, key.code()).isEmpty();
  }

  static boolean hasTooManyDigits(Profile profile, IsupMessage message) {
    return message.type() == IAM
        && message.all(CALLED_NUMBER).stream()
            .anyMatch(number -> number.digits().length() > profile.maxDigits());
  }

  static boolean overfillsIam(Profile profile, IsupMessage message) {
    return message.type() == IAM
        && message.all(CALLED_NUMBER).stream()
            .anyMatch(number -> number.signals().length() > profile.get(CallOptions.IAM_SIGNALS));
  }

  static boolean lacksCallingNumber(Profile profile, IsupMessage message) {
    return message.type() == IAM
        && profile.get(Formatting.ALWAYS_CALLING_NUMBER)
        && lacks(profile, message, CALLING_NUMBER);
  }

  static boolean lacksPointCode(Profile profile, IsupMessage message) {
    return message.type() == REL
        && profile.get(Formatting.POINT_CODE_IN_REL)
        && lacks(profile, message, SIGNALLING_POINT_CODE);
  }

  /** A parameter that the operator has switched off is not missed. */
  private static boolean lacks(Profile profile, IsupMessage message, Parameter<?> key) {
    return profile.carries(message.type(), key) && !message.has(key);
  }

  private static void note(List<String> found, boolean wrong, String fault) {
    if (wrong) {
      found.add(fault);
    }
  }
}
