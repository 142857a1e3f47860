package org.isupgw.isup.screen;

import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.GENERIC_DIGITS;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;
import static org.isupgw.isup.Parameters.USER_TELESERVICE;
import static org.isupgw.isup.Parameters.USER_TO_USER;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Causes;
import org.isupgw.isup.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * One parameter of a message, as a profile sees it.
 *
 * @param key null if the profile's dialect has no such code
 * @param recognised whether the profile has it in this message
 */
record Part(RawParameter raw, @Nullable Parameter<?> key, boolean mandatory, boolean recognised) {
  private static final String SPARE = "spare";

  /** Their content is the users' affair (Q.767 4.3.2; ETS 300 356-1, on Q.763 clause 1). */
  private static final Set<Parameter<?>> NOT_EXAMINED =
      Set.of(
          ACCESS_TRANSPORT,
          USER_SERVICE_INFORMATION,
          USER_SERVICE_INFORMATION_PRIME,
          USER_TELESERVICE,
          USER_TO_USER);

  private static final Set<Parameter<?>> REPEATABLE =
      Set.of(GENERIC_NUMBER, GENERIC_NOTIFICATION, GENERIC_DIGITS, APPLICATION_TRANSPORT);

  static List<Part> all(Profile profile, IsupMessage message) {
    MessageType type = message.type();
    List<Parameter<?>> layout = type.mandatory();
    List<Part> parts = new ArrayList<>();
    for (RawParameter raw : message.parameters()) {
      Parameter<?> key = profile.dialect().parameter(type, raw.code()).orElse(null);
      int at = parts.size();
      boolean mandatory = at < layout.size() && layout.get(at).code() == raw.code();
      parts.add(
          new Part(raw, key, mandatory, key != null && (mandatory || profile.carries(type, key))));
    }
    return parts;
  }

  int code() {
    return raw.code();
  }

  String name() {
    return key != null ? key.name() : "parameter 0x" + Octets.of(code());
  }

  boolean isRepeatable() {
    return key == null || REPEATABLE.contains(key);
  }

  boolean isMalformed() {
    return key != null && !NOT_EXAMINED.contains(key) && key.decode(raw.octets()).isEmpty();
  }

  /** Instructions go on as they came. */
  boolean hasSpareBits() {
    return key != null
        && key != PARAMETER_COMPATIBILITY
        && !NOT_EXAMINED.contains(key)
        && key.fields(raw.octets()).stream().anyMatch(field -> field.name().equals(SPARE));
  }

  Part withoutSpareBits() {
    return key != null && hasSpareBits() ? with(key.withField(raw.octets(), SPARE, 0)) : this;
  }

  Part with(Octets content) {
    return new Part(new RawParameter(code(), content), key, mandatory, recognised);
  }

  /** The part with its cause changed, if it is a cause and the profile has only some. */
  Part withCause(Profile profile, BiFunction<Causes, Cause, Cause> change) {
    return profile
        .get(Causes.LIMITED)
        .filter(causes -> code() == CAUSE.code())
        .flatMap(causes -> CAUSE.decode(raw.octets()).map(cause -> change.apply(causes, cause)))
        .map(cause -> with(CAUSE.encode(cause).octets()))
        .orElse(this);
  }
}
