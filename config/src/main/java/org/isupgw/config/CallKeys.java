package org.isupgw.config;

import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Hunting;
import org.isupgw.isup.profile.Option;
import org.isupgw.isup.profile.Overlap;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.RestrictedNumbers;

/** Reads the keys of a trunk group that steer its call procedures. */
final class CallKeys {
  private static final Duration MOST_DELAY = Duration.ofMillis(0xFFFF);
  private static final Parser<Integer> DIGITS = Parsers.integer(1, CallOptions.MOST_SIGNALS);

  private final Section entry;
  private final Profile base;
  private final Profile.Builder derived;
  private boolean changed;

  private CallKeys(Section entry, Profile base) {
    this.entry = entry;
    this.base = base;
    derived = base.derive(base.name());
  }

  /** The profile with what these keys say. */
  static Profile apply(Section entry, Profile base) {
    return new CallKeys(entry, base).read();
  }

  private Profile read() {
    key("hunting").as(Parsers.choice(Hunting.class)).ifPresent(derived::hunting);
    Value overlap = key("overlap");
    if (overlap.isPresent()) {
      derived.set(CallOptions.OVERLAP, Optional.of(overlap(overlap.section())));
    }
    Value announcements = key("announcements");
    if (announcements.isPresent()) {
      derived.set(CallOptions.ANNOUNCEMENTS, announcements(announcements));
    }
    option("maxIamDigits", CallOptions.IAM_SIGNALS, DIGITS);
    option("repeatAttempts", CallOptions.REPEAT_ATTEMPTS, Parsers.integer(0, 10));
    option("continuityCheck", CallOptions.CONTINUITY_CHECK, this::continuityCheck);
    option("checkOnPreviousCircuit", CallOptions.CHECK_ON_PREVIOUS_CIRCUIT, Parsers::flag);
    option("echoControl", CallOptions.ECHO_CONTROL, Parsers::flag);
    option("unavailableAlarm", CallOptions.UNAVAILABLE_ALARM, Parsers.integer(0, 100));
    option("satellite", CallOptions.SATELLITE, Parsers::flag);
    option("restrictedNumbers", RestrictedNumbers.AGREED, Parsers.choice(RestrictedNumbers.class));
    option("propagationDelay", CallOptions.DELAY, this::delay);
    key("hopCounter")
        .as(this::firstHopCount)
        .ifPresent(
            first ->
                derived
                    .set(CallOptions.HOP_COUNTER, first > 0)
                    .set(CallOptions.FIRST_HOP_COUNT, first));
    return changed ? derived.build() : base;
  }

  private Value key(String name) {
    Value value = entry.optional(name);
    changed |= value.isPresent();
    return value;
  }

  private <T> void option(String name, Option<T> option, Parser<T> parser) {
    key(name).as(parser).ifPresent(value -> derived.set(option, value));
  }

  private static Overlap overlap(Section section) {
    int minDigits = section.required("minDigits", "6").or(1, DIGITS);
    Map<String, Integer> lengths = new HashMap<>();
    for (Section known : section.optional("lengths").sections()) {
      Value given = known.required("prefix", "\"+4930\"");
      Optional<String> prefix =
          given.as(
              Parsers.matching(
                  "\\+?[0-9]{1,30}",
                  "the start of a number",
                  "write a plus sign, the country code and digits, as in +4930"));
      Optional<Integer> digits = known.required("digits", "12").as(DIGITS);
      if (prefix.isEmpty() || digits.isEmpty()) {
        continue;
      }
      if (digits.get() < prefix.get().replace("+", "").length()) {
        given.error("it is longer than its numbers", "count the country code in digits");
      } else if (lengths.put(prefix.get(), digits.get()) != null) {
        given.error(prefix.get() + " is given twice", "keep one of them");
      }
    }
    return new Overlap(minDigits, lengths);
  }

  private static Map<CauseValue, String> announcements(Value list) {
    Map<CauseValue, String> byCause = new HashMap<>();
    for (Section row : list.sections()) {
      Value causes = row.required("causes", "1,3");
      String name = row.required("play", "busy-tone").or("", Parsers::name);
      for (int cause : Parsers.numbers(causes, 1, 127)) {
        if (byCause.put(new CauseValue(cause), name) != null) {
          causes.error("cause " + cause + " is given twice", "keep one of them");
        }
      }
    }
    return Map.copyOf(byCause);
  }

  private Duration delay(String text) throws BadValue {
    Duration delay = Parsers.duration(text);
    if (!base.get(CallOptions.DELAY_COUNTER)) {
      throw lacks("propagation delay counter");
    }
    if (delay.compareTo(MOST_DELAY) > 0) {
      throw new BadValue(text + " does not fit the counter", "give at most 65535ms");
    }
    return delay;
  }

  private int firstHopCount(String text) throws BadValue {
    if (text.equalsIgnoreCase("off")) {
      return 0;
    }
    if (!text.matches("[1-9]|[12][0-9]|3[01]")) {
      throw BadValue.isNot(text, "a hop count", "write a number from 1 to 31, or off");
    }
    if (!base.get(CallOptions.HOP_COUNTER)) {
      throw lacks("hop counter");
    }
    return Integer.parseInt(text);
  }

  private boolean continuityCheck(String text) throws BadValue {
    boolean wanted = Parsers.flag(text);
    if (wanted && !base.permits(NATURE_OF_CONNECTION, "continuityCheck", 1)) {
      throw lacks("continuity check of a call's own circuit");
    }
    return wanted;
  }

  private BadValue lacks(String what) {
    return new BadValue("profile " + base.name() + " has no " + what, "remove this key");
  }
}
