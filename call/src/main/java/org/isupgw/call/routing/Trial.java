package org.isupgw.call.routing;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.isupgw.config.CallKinds;
import org.isupgw.config.RouteConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.NumberPlan;
import org.jspecify.annotations.Nullable;

/**
 * A call that is only imagined, in the operator's words, to see what the routes would do with it.
 *
 * @param called a number or its URI
 * @param category null for an ordinary subscriber
 * @param bearer null for what is usual from that source
 */
public record Trial(
    String from,
    String called,
    @Nullable String calling,
    @Nullable String category,
    @Nullable String bearer) {

  /** Stands before a calling number whose presentation is restricted. */
  private static final String WITHHELD = "(?i)^withheld: *";

  /**
   * What would become of the call.
   *
   * @param cause that it would be refused with
   * @param lines the explanation
   * @param scp that would be asked; the call then counts as routed, and has no targets yet
   * @param route as the call record would name it
   * @param costs of the targets that have one
   * @param chargeBand that the band table gives the called number
   * @param price of that band, in words
   */
  public record Verdict(
      boolean routed,
      @Nullable Integer cause,
      List<String> targets,
      List<String> lines,
      @Nullable String scp,
      @Nullable String route,
      @Nullable String destination,
      Map<String, BigDecimal> costs,
      @Nullable Integer chargeBand,
      @Nullable String price) {
    /** For a call that IN service logic steers, which has no one route. */
    static Verdict steered(
        @Nullable Integer cause, List<String> targets, List<String> lines, @Nullable String scp) {
      return new Verdict(
          cause == null, cause, targets, lines, scp, null, null, Map.of(), null, null);
    }

    static Verdict of(Plan plan, List<String> lines) {
      return of(plan, lines, Optional.empty());
    }

    static Verdict of(Plan plan, List<String> lines, Optional<TrialBand> band) {
      Map<String, BigDecimal> costs = new LinkedHashMap<>();
      plan.steps()
          .forEach(
              step ->
                  step.cost()
                      .ifPresent(
                          cost -> costs.put(step.target(), new BigDecimal(cost.toPlainString()))));
      return new Verdict(
          plan.refused().isEmpty(),
          plan.refused().map(refused -> refused.cause().value()).orElse(null),
          plan.steps().stream().map(Step::target).toList(),
          lines,
          null,
          plan.route().map(RouteConfig::label).orElse(null),
          plan.route().map(RouteConfig::destination).filter(it -> !it.isEmpty()).orElse(null),
          costs,
          band.map(TrialBand::band).orElse(null),
          band.flatMap(TrialBand::price).orElse(null));
    }
  }

  /** A word of the question has no meaning. The message says what to write. */
  public static final class Misuse extends Exception {
    private static final long serialVersionUID = 1;

    Misuse(String given, String what, String mend) {
      super('"' + printable(given) + "\" is not " + what + "; " + mend);
    }
  }

  /**
   * What would become of it at some time.
   *
   * @param time in the operator's words; null for now
   */
  public Verdict run(Router router, @Nullable String time) throws Misuse {
    Instant now = router.now();
    Instant then =
        time == null ? now : TrialTime.parse(time, now.atZone(router.config().node().timeZone()));
    return explain(router.at(then), time != null || router.config().routing().isTimed());
  }

  private Verdict explain(Router router, boolean timeCounts) throws Misuse {
    Set<String> names = new TreeSet<>(router.config().neighbours().keySet());
    if (!names.contains(from)) {
      throw new Misuse(from, "a trunk group or peer", "use one of " + String.join(", ", names));
    }
    IsupMessage iam = caller(router);
    boolean isUri =
        SipUri.parse(called).hasKnownScheme() || NumberPlan.namesEmergencyService(called);
    Optional<PartyNumber> number =
        isUri ? router.numbers().called(called, called) : router.numbers().parse(called);
    List<String> lines = new ArrayList<>();
    lines.add(
        "A call from %s to %s (calling number %s; %s; %s)"
            .formatted(
                from,
                number.map(router.numbers()::text).orElse(printable(called)),
                iam.get(CALLING_NUMBER).map(router.numbers()::text).orElse("none"),
                iam.get(CALLING_CATEGORY).orElseThrow(),
                iam.get(TRANSMISSION_MEDIUM).orElseThrow()));
    if (timeCounts) {
      lines.add("  " + TrialTime.describe(router.now(), router.config()));
    }
    Optional<IsupMessage> call = number.map(digits -> iam.with(CALLED_NUMBER, digits.withSt()));
    Precedence precedence =
        isUri
            ? router.emergency().of(called, called, false)
            : call.map(router.emergency()::of).orElse(Precedence.ORDINARY);
    Optional<Screener.Verdict> screened =
        call.map(
            whole ->
                router
                    .screener()
                    .screen(
                        from, whole, precedence, isAnonymous(), note -> lines.add("  " + note)));
    Optional<Plan> barred = screened.flatMap(Screener.Verdict::bar).map(Screener.Bar::plan);
    if (barred.isPresent()) {
      lines.addAll(Explanation.of(barred.get(), from, router));
      return Verdict.of(barred.get(), lines);
    }
    call = screened.map(Screener.Verdict::iam);
    Optional<Triggered> triggered =
        call.flatMap(whole -> Triggered.of(router, from, whole, precedence));
    if (triggered.isPresent()) {
      return triggered.get().verdict(lines);
    }
    Optional<AskedTrunkGroup> asked = AskedTrunkGroup.in(called, router.interconnect(from));
    Plan plan =
        call.map(whole -> router.plan(from, whole, false, precedence))
            .map(all -> asked.map(one -> one.narrow(all, router, precedence)).orElse(all))
            .orElseGet(
                () -> Plan.refusing(CauseValue.INVALID_NUMBER_FORMAT, "it is no telephone number"));
    lines.addAll(Explanation.of(plan, from, router));
    Optional<TrialBand> band =
        plan.steps().stream()
            .findFirst()
            .flatMap(first -> TrialBand.of(router, from, number.orElseThrow(), first));
    band.ifPresent(found -> lines.addAll(found.lines()));
    return Verdict.of(plan, lines, band);
  }

  /** The IAM, as yet without a called number. */
  private IsupMessage caller(Router router) throws Misuse {
    String kind = Objects.requireNonNullElse(category, "ordinary");
    String medium = Objects.requireNonNullElse(bearer, router.isPeer(from) ? "3.1khz" : "speech");
    IsupMessage iam =
        IsupMessage.of(MessageType.IAM)
            .with(
                CALLING_CATEGORY,
                CallKinds.categories(kind).stream()
                    .findFirst()
                    .orElseThrow(() -> new Misuse(kind, "a category", CallKinds.categoryMend())))
            .with(
                TRANSMISSION_MEDIUM,
                CallKinds.bearer(medium)
                    .orElseThrow(() -> new Misuse(medium, "a bearer", CallKinds.bearerMend())));
    String caller = calling;
    return caller == null || isAnonymous()
        ? iam
        : iam.with(
            CALLING_NUMBER,
            parse(caller.replaceFirst(WITHHELD, ""), router.numbers())
                .map(
                    n ->
                        caller.matches(WITHHELD + ".*")
                            ? n.withPresentation(PartyNumber.Presentation.RESTRICTED)
                            : n)
                .orElseThrow(() -> new Misuse(caller, "a number", "write it as in +4930123456")));
  }

  private boolean isAnonymous() {
    return calling != null && calling.matches("(?i)(sip:)?(anonymous|withheld)(@.*)?");
  }

  private static Optional<PartyNumber> parse(String text, NumberPlan numbers) {
    SipUri uri = SipUri.parse(text);
    return uri.hasKnownScheme() ? numbers.of(uri) : numbers.parse(text);
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
