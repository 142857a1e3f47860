package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.NeighbourRules;
import org.isupgw.config.Rewriting;
import org.isupgw.config.ScreeningConfig;
import org.isupgw.config.ScreeningTable.Row;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.CallingIdentity;
import org.isupgw.mapping.trunk.NumberPlan;
import org.jspecify.annotations.Nullable;

/** Decides by its numbers whether a call may be routed at all. Any thread may ask it. */
public final class Screener {
  private final EmergencyNumbers emergency;
  private final Readings readings;
  private final Rewriter rewriter;
  private final Map<String, NeighbourRules> rules;
  private final Map<String, BarLists> lists = new HashMap<>();
  private final Map<String, CallerCheck> checks = new HashMap<>();

  /** What refuses a call: the name of a list, and where the row is written. */
  public record Bar(CauseValue cause, String list, String row, String reason) {
    public Plan plan() {
      return Plan.refusing(cause, reason);
    }
  }

  /** What has become of the calling number. */
  public enum Caller {
    UNCHECKED,
    VERIFIED,
    DEFAULT,
    UNVERIFIED
  }

  /**
   * The outcome for a new call.
   *
   * @param iam to be routed. Its calling number changes later, after the rules for what comes in
   */
  public record Verdict(IsupMessage iam, Caller caller, Optional<Bar> bar) {}

  Screener(Config config, NumberPlan numbers, EmergencyNumbers emergency, Set<String> trunkGroups) {
    this.emergency = emergency;
    readings = new Readings(numbers);
    rewriter = new Rewriter(numbers, false, note -> {});
    rules = config.neighbours();
    ScreeningConfig screening = config.screening();
    for (String name : rules.keySet()) {
      var own = screening.lists().stream().filter(list -> list.from().contains(name)).toList();
      if (!own.isEmpty()) {
        lists.put(name, new BarLists(own));
      }
    }
    screening
        .callingNumbers()
        .forEach(
            (name, own) ->
                checks.put(name, new CallerCheck(own, numbers, trunkGroups.contains(name))));
  }

  /**
   * Screens a call as it has come.
   *
   * @param anonymous whether the caller has asked for privacy, which an IAM without a calling
   *     number cannot say
   * @param notes takes a sentence for each decision but a bar
   */
  public Verdict screen(
      String from,
      IsupMessage received,
      Precedence precedence,
      boolean anonymous,
      Consumer<String> notes) {
    CallerCheck check = checks.get(from);
    if ((check == null && !lists.containsKey(from)) || received.get(CALLED_NUMBER).isEmpty()) {
      return new Verdict(received, Caller.UNCHECKED, Optional.empty());
    }
    IsupMessage ours = rewritten(from, received);
    boolean withheld =
        isWithheld(received) || (anonymous && CallerCheck.calling(received).isEmpty());
    Caller caller = caller(check, ours, notes);
    if (precedence.isEmergency() || emergency.of(ours).isEmergency()) {
      notes.accept("an emergency call is not screened");
      Optional<PartyNumber> claimed =
          CallerCheck.calling(ours).filter(n -> caller == Caller.DEFAULT);
      IsupMessage iam = check == null ? received : check.keepingOthers(received, claimed, withheld);
      return new Verdict(iam, caller, Optional.empty());
    }
    BarLists.Numbers forms = numbers(withheld, presented(from, ours), ours, received);
    Optional<Bar> bar = listsOf(from).bar(forms, row -> true, notes);
    if (check == null) {
      return new Verdict(received, caller, bar);
    }
    boolean refused = bar.isEmpty() && caller == Caller.UNVERIFIED;
    return new Verdict(
        check.withoutOthers(received, withheld),
        caller,
        refused ? Optional.of(refusal(from, check, ours)) : bar);
  }

  /**
   * Screens a number that has taken the place of the dialled one. The caller has passed already, so
   * only the rows that name a called number count.
   */
  public Optional<Bar> screenNewNumber(String from, IsupMessage iam) {
    return screenAgain(from, row -> row.called().isNumber(), iam, iam);
  }

  /** Screens the number in a 3xx, also as if the peer had dialled it. */
  public Optional<Bar> screenRedirection(String from, String peer, IsupMessage iam) {
    return screenNewNumber(from, iam)
        .or(() -> screenAgain(peer, row -> true, withCalledRewritten(peer, iam), iam));
  }

  /**
   * Whether a call must wait for further digits: they could bring its number to a row or away from
   * one, or make an emergency call of one that would be refused.
   */
  public boolean needsMoreDigits(String from, IsupMessage soFar) {
    return screen(from, soFar, Precedence.ORDINARY, false, note -> {}).bar().isPresent()
        || (lists.containsKey(from)
            && Stream.of(soFar, withCalledRewritten(from, soFar))
                .flatMap(iam -> iam.get(CALLED_NUMBER).stream())
                .flatMap(called -> readings.ofStart(called).stream())
                .anyMatch(listsOf(from)::dependsOnMore));
  }

  /** A later message of the caller's side, such as an IRS, names no caller that its IAM may not. */
  public IsupMessage vetted(String from, IsupMessage message) {
    CallerCheck check = checks.get(from);
    if (check == null || !(message.has(CALLING_NUMBER) || message.has(GENERIC_NUMBER))) {
      return message;
    }
    boolean names = message.has(CALLING_NUMBER);
    IsupMessage left = check.withoutOthers(message, names && isWithheld(message));
    return names ? check.presented(rewriter.calling(in(from), left)) : left;
  }

  /** The IAM, after the rules for what comes in, with the calling number that goes on. */
  IsupMessage presented(String from, IsupMessage iam) {
    CallerCheck check = checks.get(from);
    return check == null ? iam : check.presented(iam);
  }

  private Optional<Bar> screenAgain(
      String from, Predicate<Row> counted, IsupMessage ours, IsupMessage given) {
    return !lists.containsKey(from)
            || given.get(CALLED_NUMBER).isEmpty()
            || emergency.of(given).isEmergency()
            || emergency.of(ours).isEmergency()
        ? Optional.empty()
        : listsOf(from).bar(numbers(isWithheld(given), ours, given), counted, note -> {});
  }

  private Caller caller(@Nullable CallerCheck check, IsupMessage iam, Consumer<String> notes) {
    if (check == null) {
      return Caller.UNCHECKED;
    }
    String place = check.rules().place();
    if (check.permits(iam)) {
      notes.accept(place + " lets this caller pass");
      return Caller.VERIFIED;
    }
    Optional<String> fallback = check.rules().defaultNumber();
    notes.accept(
        place
            + " does not list this caller"
            + fallback.map(number -> ", who gets the default number " + number).orElse(""));
    return fallback.isPresent() ? Caller.DEFAULT : Caller.UNVERIFIED;
  }

  private static Bar refusal(String from, CallerCheck check, IsupMessage iam) {
    String what =
        CallerCheck.calling(iam).isPresent()
            ? " may not present this calling number"
            : " must present a calling number";
    String place = check.rules().place();
    return new Bar(
        check.rules().cause(), "callingNumbers", place, "by " + place + ", " + from + what);
  }

  /** The numbers of these stages of one IAM, of which the first is the one that is routed. */
  private BarLists.Numbers numbers(boolean withheld, IsupMessage... stages) {
    List<PartyNumber> called = new ArrayList<>();
    List<PartyNumber> calling = new ArrayList<>();
    for (IsupMessage iam : stages) {
      called.add(iam.get(CALLED_NUMBER).orElseThrow());
      CallerCheck.calling(iam).ifPresent(calling::add);
    }
    if (CallerCheck.calling(stages[0]).isEmpty()) {
      calling.add(0, PartyNumber.NOT_AVAILABLE);
    }
    CallerCheck.additional(stages[stages.length - 1]).stream()
        .filter(number -> !number.digits().isEmpty())
        .limit(1)
        .forEach(calling::add);
    return new BarLists.Numbers(readings(called), readings(calling), withheld);
  }

  private List<String> readings(List<PartyNumber> forms) {
    return forms.stream().distinct().flatMap(n -> readings.of(n).stream()).distinct().toList();
  }

  private IsupMessage rewritten(String from, IsupMessage received) {
    return rewriter.calling(in(from), withCalledRewritten(from, received));
  }

  /** A number that the rules leave nothing of stays, and its plan will refuse it. */
  private IsupMessage withCalledRewritten(String from, IsupMessage received) {
    PartyNumber called = received.get(CALLED_NUMBER).orElse(null);
    if (called == null || !rules.containsKey(from)) {
      return received;
    }
    IsupMessage iam = received.with(CALLED_NUMBER, Porting.of(called).directoryNumber(called));
    try {
      return rewriter.called(in(from), iam);
    } catch (Unroutable e) {
      return iam;
    }
  }

  private Rewriting in(String from) {
    return Objects.requireNonNull(rules.get(from)).in();
  }

  private BarLists listsOf(String from) {
    return lists.getOrDefault(from, BarLists.NONE);
  }

  private static boolean isWithheld(IsupMessage iam) {
    return Stream.concat(iam.get(CALLING_NUMBER).stream(), CallerCheck.additional(iam).stream())
        .anyMatch(CallingIdentity::isWithheld);
  }
}
