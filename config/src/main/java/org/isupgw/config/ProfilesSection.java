package org.isupgw.config;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Formatting;
import org.isupgw.isup.profile.IamIndicator;
import org.isupgw.isup.profile.InParameters;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.Option;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;

/** Reads {@code profiles}: the operator's own, each a delta on a built-in or an earlier one. */
final class ProfilesSection {
  /** Without one of these a call, or a circuit, could not be brought to an end. */
  private static final Set<MessageType> ESSENTIAL =
      EnumSet.of(
          IAM, ACM, CON, ANM, REL, RLC, RSC, GRS, GRA, BLO, BLA, UBL, UBA, CGB, CGBA, CGU, CGUA);

  /** A parameter of these is switched together with the procedure that makes it. */
  private static final Map<Parameter<?>, Option<Boolean>> PROCEDURES =
      Map.of(
          HOP_COUNTER,
          CallOptions.HOP_COUNTER,
          PROPAGATION_DELAY,
          CallOptions.DELAY_COUNTER,
          TRANSMISSION_MEDIUM_PRIME,
          CallOptions.FALLBACK);

  private final Map<String, Profile> byName = new LinkedHashMap<>();

  /** At a service switching point, the built-in profiles have the parameters of ETR 164. */
  ProfilesSection(Value list, boolean switchingPoint) {
    for (String name : Profiles.names()) {
      Profile builtIn = Profiles.named(name).orElseThrow();
      byName.put(name, switchingPoint ? InParameters.extend(builtIn) : builtIn);
    }
    list.sections().forEach(this::define);
  }

  /** The profile that a key names; {@code itu} if it is absent. */
  Profile named(Value value) {
    String name = value.or("itu", Parsers.word(List.copyOf(byName.keySet())));
    return Objects.requireNonNull(byName.get(name));
  }

  static void timers(Section timers, Profile.Builder profile) {
    for (IsupTimer timer : IsupTimer.values()) {
      timers.optional(Parsers.spelling(timer)).as(text -> setTimer(profile, timer, text));
    }
  }

  private void define(Section entry) {
    Optional<String> name = entry.required("name", "carrier-a").as(this::newName);
    Profile base = named(entry.required("base", "etsi-v2"));
    Profile.Builder derived = base.derive(name.orElse(base.name()));
    timers(entry.optional("timers").section(), derived);
    messages(entry.optional("messages").section(), base, derived);
    parameters(entry.optional("parameters").section(), base, derived);
    entry
        .optional("maxDigits")
        .as(Parsers.integer(4, CallOptions.MOST_SIGNALS))
        .ifPresent(most -> derived.set(Formatting.MAX_DIGITS, most));
    iam(entry.optional("iam").section(), base, derived);
    name.ifPresent(taken -> byName.put(taken, derived.build()));
  }

  private String newName(String text) throws BadValue {
    if (byName.keySet().stream().anyMatch(text::equalsIgnoreCase)) {
      throw new BadValue(
          "there is a profile " + BadValue.quote(text) + " already", "choose another name");
    }
    return Parsers.name(text);
  }

  private static Profile.Builder setTimer(Profile.Builder profile, IsupTimer timer, String text)
      throws BadValue {
    try {
      return profile.timer(timer, Parsers.duration(text));
    } catch (IllegalArgumentException e) {
      throw new BadValue(
          String.valueOf(e.getMessage()), "change it, or remove it for the profile's value");
    }
  }

  private static void messages(Section section, Profile base, Profile.Builder derived) {
    for (MessageType type : EnumSet.complementOf(EnumSet.of(UNKNOWN))) {
      Value value = section.optional(type.name());
      Optional<Boolean> on = value.as(Parsers::flag);
      if (on.isEmpty()) {
        continue;
      }
      if (!on.get() && ESSENTIAL.contains(type)) {
        value.error("calls and circuits cannot do without " + type, "remove this key");
      } else if (!on.get()) {
        derived.withoutMessages(type);
      } else if (type.isIn(base.dialect())) {
        derived.withMessages(type);
      } else {
        foreign(value, base);
      }
    }
  }

  private static void parameters(Section section, Profile base, Profile.Builder derived) {
    for (Parameter<?> parameter : Parameters.all()) {
      Value value = section.optional(parameter.name());
      Optional<Boolean> on = value.as(Parsers::flag);
      if (on.isEmpty()) {
        continue;
      }
      List<MessageType> carriers =
          Stream.of(MessageType.values())
              .filter(type -> type.optional().contains(parameter))
              .toList();
      if (carriers.isEmpty()) {
        value.error(parameter + " is never optional", "remove this key");
      } else if (!on.get()) {
        derived.withoutParameters(parameter);
      } else if (base.dialect().parameter(carriers.get(0), parameter.code()).isPresent()) {
        derived.withParameters(parameter);
      } else {
        foreign(value, base);
      }
      Optional.ofNullable(PROCEDURES.get(parameter))
          .ifPresent(option -> derived.set(option, on.get()));
    }
  }

  private static void foreign(Value value, Profile base) {
    value.error(
        "its code has no such meaning in " + base, "remove this key, or choose another base");
  }

  private static void iam(Section section, Profile base, Profile.Builder derived) {
    for (IamIndicator indicator : IamIndicator.values()) {
      Value value = section.optional(indicator.field());
      Optional<Integer> code = value.as(parser(indicator));
      if (code.isPresent() && !base.permits(indicator.parameter(), indicator.field(), code.get())) {
        value.error(base + " does not permit this value", "give one that docs/profiles.md lists");
      }
      code.ifPresent(number -> derived.iamDefault(indicator, number));
    }
  }

  private static Parser<Integer> parser(IamIndicator indicator) {
    return switch (indicator) {
      case SATELLITES -> Parsers.integer(0, 2);
      case CATEGORY -> Parsers.integer(0, 255);
      case ISUP_PREFERENCE -> {
        List<String> inOrderOfCode = List.of("preferred", "not-required", "required");
        yield text -> inOrderOfCode.indexOf(Parsers.word(inOrderOfCode).parse(text));
      }
      case MEDIUM ->
          text ->
              Parsers.word(List.of("speech", "audio")).parse(text).equals("speech")
                  ? Medium.SPEECH.value()
                  : Medium.AUDIO_3_1_KHZ.value();
      case ECHO_CONTROL_INCLUDED, INTERNATIONAL, INTERWORKING, ISUP_ALL_THE_WAY, ISDN_ACCESS ->
          text -> Parsers.flag(text) ? 1 : 0;
    };
  }
}
