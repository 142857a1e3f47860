package org.isupgw.isup.screen;

import static org.isupgw.isup.MessageType.SGM;
import static org.isupgw.isup.Parameters.MESSAGE_COMPATIBILITY;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.ParameterCompatibility;
import org.isupgw.isup.ParameterCompatibility.Entry;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Formatting;
import org.isupgw.isup.profile.Profile;

/** Keeps the compatibility information of a message in step with what the message holds. */
final class Instructions {
  /** No text has more. */
  private static final int MOST_OCTETS = 2;

  private Instructions() {}

  /** The screened message, less the instructions for the parameters that screening took out. */
  static IsupMessage forgetRemoved(IsupMessage before, IsupMessage after) {
    if (after.get(PARAMETER_COMPATIBILITY).isEmpty()) {
      return after;
    }
    return with(
        after,
        entries(after).stream()
            .filter(entry -> holds(after, entry.code()) || !holds(before, entry.code()))
            .toList());
  }

  /** Adds the profile's instructions. One that came with the message stands. */
  static IsupMessage complete(Profile profile, IsupMessage message) {
    IsupMessage result = message;
    if (profile.carries(message.type(), MESSAGE_COMPATIBILITY)
        && !message.has(MESSAGE_COMPATIBILITY)) {
      result =
          profile
              .instruction(message)
              .map(octets -> message.with(new RawParameter(MESSAGE_COMPATIBILITY.code(), octets)))
              .orElse(message);
    }
    return profile.carries(message.type(), PARAMETER_COMPATIBILITY)
        ? with(result, entriesFor(profile, message))
        : result;
  }

  private static List<Entry> entriesFor(Profile profile, IsupMessage message) {
    Map<Integer, Entry> entries = new LinkedHashMap<>();
    for (Entry given : entries(message)) {
      boolean stands = !profile.get(Formatting.OWN_INSTRUCTIONS).contains(given.code());
      if (stands && (holds(message, given.code()) || mayFollowInSgm(given.code()))) {
        byte[] octets = given.instructions().octets().toByteArray();
        Octets cut = Octets.copyOf(Arrays.copyOf(octets, Math.min(octets.length, MOST_OCTETS)));
        entries.putIfAbsent(given.code(), Entry.of(given.code(), cut));
      }
    }
    for (Part part : Part.all(profile, message)) {
      Parameter<?> key = part.key();
      if (key != null && !part.mandatory()) {
        profile
            .instruction(key, part.raw().octets())
            .ifPresent(octets -> entries.putIfAbsent(key.code(), Entry.of(key.code(), octets)));
      }
    }
    return List.copyOf(entries.values());
  }

  /** The first segment holds the instructions for the second (163 TR 75.98 §2.1.12). */
  private static boolean mayFollowInSgm(int code) {
    return SGM.optional().stream().anyMatch(parameter -> parameter.code() == code);
  }

  private static List<Entry> entries(IsupMessage message) {
    return message
        .get(PARAMETER_COMPATIBILITY)
        .map(ParameterCompatibility::entries)
        .orElse(List.of());
  }

  private static IsupMessage with(IsupMessage message, List<Entry> entries) {
    return entries.isEmpty()
        ? message.without(PARAMETER_COMPATIBILITY)
        : message.with(PARAMETER_COMPATIBILITY, new ParameterCompatibility(entries));
  }

  private static boolean holds(IsupMessage message, int code) {
    return message.parameters().stream().anyMatch(raw -> raw.code() == code);
  }
}
