package org.isupgw.isup.profile;

import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.profile.Role.Exchange.END;
import static org.isupgw.isup.profile.Role.Exchange.INCOMING_INTERNATIONAL;
import static org.isupgw.isup.profile.Role.Exchange.OUTGOING_INTERNATIONAL;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.profile.Role.Exchange;

/** The options of a profile that say what each {@link Role} does. */
public final class Transit {
  private static final Map<Duty, Set<Exchange>> USUAL =
      Map.of(
          // Q.767 Table 6; HIF-004 2.1.4; 163 TR 75.98 §2.2.4
          Duty.AWAITS_ANSWER, Set.of(END, OUTGOING_INTERNATIONAL),
          // Q.767 4.1.7; HIF-004 2.4; 163 TR 75.98 §2.4.1
          Duty.CONTROLS_NETWORK_SUSPENSION, Set.of(END, OUTGOING_INTERNATIONAL),
          Duty.BACKS_UP_NETWORK_SUSPENSION, Set.of(INCOMING_INTERNATIONAL),
          // Q.767 D.2.5.1.1
          Duty.CONTROLS_USER_SUSPENSION, Set.of(END),
          // Q.767 D.2.1.4.8
          Duty.COMPLETES_ADDRESS, Set.of(END),
          // Q.767 D.2.1.1.2 c
          Duty.WITHHOLDS_FORWARD_PATH, Set.of(END),
          Duty.ANNOUNCES_FAILURE, Set.of(Exchange.values()),
          // Q.767 4.1.1.2
          Duty.INTERPRETS, Set.of(END, OUTGOING_INTERNATIONAL, INCOMING_INTERNATIONAL));

  /** Which kinds of exchange have each duty. */
  static final Option<Map<Duty, Set<Exchange>>> DUTIES = Option.of("duties", USUAL);

  /**
   * The rules for values that an exchange lifts if it does not {@linkplain Duty#INTERPRETS
   * interpret} them (Q.767 Table 8; 163 TR 75.98 on Table A.3/Q.763).
   */
  static final Option<Predicate<ValueRule>> LIFTED =
      Option.of(
          "lifted",
          rulesFor(
                  BACKWARD_CALL,
                  CALLING_CATEGORY,
                  FORWARD_CALL,
                  OPTIONAL_BACKWARD_CALL,
                  OPTIONAL_FORWARD_CALL)
              .and(rule -> !CommonValues.NO_NATIONAL_PROGRESS.contains(rule)));

  /** Whether the IAM of a call from plain SIP offers a user interactive dialogue. */
  public static final Option<Boolean> OFFERS_DIALOGUE = Option.of("offersDialogue", false);

  private Transit() {}

  /** The usual table, with another row for this duty. */
  static Map<Duty, Set<Exchange>> usualBut(Duty duty, Exchange... kinds) {
    Map<Duty, Set<Exchange>> table = new EnumMap<>(USUAL);
    table.put(duty, Set.of(kinds));
    return table;
  }

  /**
   * The rules for these parameters, but for those that end a call or cut what we send to length.
   */
  static Predicate<ValueRule> rulesFor(Parameter<?>... parameters) {
    Set<Parameter<?>> all = Set.of(parameters);
    return rule ->
        all.contains(rule.parameter())
            && rule.received().kind() != Remedy.Kind.RELEASE
            && !(rule.field().equals(ValueRule.LENGTH) && rule.received().equals(Remedy.PASS));
  }

  /** The profile as an exchange of type B applies it. */
  public static Profile lenient(Profile profile) {
    return profile
        .derive(profile.name())
        .withoutValues(profile.get(LIFTED))
        .set(Causes.LIMITED, Optional.empty())
        .build();
  }
}
