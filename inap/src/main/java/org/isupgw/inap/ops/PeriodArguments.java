package org.isupgw.inap.ops;

import static org.isupgw.inap.ops.Types.BOOLEAN;
import static org.isupgw.inap.ops.Types.NULL;
import static org.isupgw.inap.ops.Types.seconds;
import static org.isupgw.inap.ops.Types.tenths;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.inap.ops.ApplyCharging.AtExpiry;
import org.isupgw.inap.ops.ApplyChargingReport.SinceAnswer;
import org.isupgw.inap.ops.ApplyChargingReport.SinceSwitch;
import org.isupgw.inap.ops.ApplyChargingReport.Time;

/**
 * The arguments of ApplyCharging and its report. INAP leaves their octet strings to the operator,
 * and ours hold what CAP has there in its phases 2 to 4.
 */
final class PeriodArguments {
  private static final int DAY_IN_TENTHS = 864_000;
  private static final int DAY_IN_SECONDS = 86_400;
  private static final Type<Duration> TIME = tenths(0, DAY_IN_TENTHS);

  private PeriodArguments() {}

  /** releaseIfdurationExceeded. Only in phase 2 does it hold the tone. */
  private record Release(AtExpiry atExpiry, boolean tone) {
    static final Release NONE = new Release(AtExpiry.REPORT, false);
  }

  static Type<ApplyCharging> applyCharging() {
    Type<ApplyCharging> choice =
        new Choice<ApplyCharging>().when(0, "timeDurationCharging", timeDuration(), any -> true);
    Sequence<ApplyCharging> s = new Sequence<>();
    var grant = s.optional(0, "aChBillingChargingCharacteristics", new Embedded<>(choice), a -> a);
    var party = s.optional(2, "partyToCharge", Types.leg(Role.SCF), ApplyCharging::party);
    s.extensions(3);
    return s.of(
        f -> {
          ApplyCharging granted = grant.in(f);
          if (granted == null) {
            throw new Unperformable(InapError.MISSING_PARAMETER, "it has no characteristics");
          }
          return granted.withParty(party.in(f));
        });
  }

  private static Type<ApplyCharging> timeDuration() {
    Sequence<ApplyCharging> s = new Sequence<>();
    Type<Duration> anyTenths = tenths(Integer.MIN_VALUE, Integer.MAX_VALUE);
    Type<Duration> anySeconds = seconds(Integer.MIN_VALUE, Integer.MAX_VALUE);
    var period = s.required(0, "maxCallPeriodDuration", withinADay(anyTenths), a -> a.period());
    var release =
        s.defaulted(
            1, "releaseIfdurationExceeded", release(), Release.NONE, PeriodArguments::releaseOf);
    var change =
        s.optional(2, "tariffSwitchInterval", withinADay(anySeconds), a -> a.tariffSwitch());
    var audible =
        s.defaulted(
                3,
                "audibleIndicator",
                audible(),
                Optional.empty(),
                a -> Optional.ofNullable(releaseOf(a).tone() ? null : a.warning()))
            .dispensable();
    s.extensions(4);
    return s.of(
        f -> {
          Release end = release.in(f);
          Duration warning = audible.in(f).or(() -> warningOf(end.tone())).orElse(null);
          return new ApplyCharging(period.in(f), end.atExpiry(), change.in(f), warning, null);
        });
  }

  private static Type<Duration> withinADay(Type<Duration> type) {
    return type.as(
        time -> {
          if (time.compareTo(Duration.ZERO) <= 0
              || time.compareTo(Duration.ofSeconds(DAY_IN_SECONDS)) > 0) {
            throw new Unperformable(
                InapError.PARAMETER_OUT_OF_RANGE, "it is not above 0 and at most 24 hours");
          }
          return time;
        },
        time -> time);
  }

  private static Release releaseOf(ApplyCharging grant) {
    return new Release(
        grant.atExpiry(),
        grant.atExpiry() == AtExpiry.RELEASE_PHASE_2
            && ApplyCharging.USUAL_WARNING.equals(grant.warning()));
  }

  /** A SEQUENCE in phase 2, and a BOOLEAN later. */
  private static Type<Release> release() {
    Sequence<Release> s = new Sequence<>();
    var tone = s.universal(Tag.BOOLEAN, "tone", BOOLEAN, r -> r.tone() ? true : null).dispensable();
    s.extensions(10);
    return new EitherForm<>(
        BOOLEAN.as(yes -> yes ? new Release(AtExpiry.RELEASE, false) : Release.NONE, any -> true),
        s.of(f -> new Release(AtExpiry.RELEASE_PHASE_2, Boolean.TRUE.equals(tone.in(f)))),
        release -> release.atExpiry() == AtExpiry.RELEASE_PHASE_2);
  }

  /** The BOOLEAN tone of phase 3, or the CHOICE of phase 4. The pattern of bursts is skipped. */
  private static Type<Optional<Duration>> audible() {
    Type<Optional<Duration>> tone = BOOLEAN.as(PeriodArguments::warningOf, Optional::isPresent);
    Sequence<Optional<Duration>> s = new Sequence<>();
    var warning =
        s.defaulted(
            0,
            "warningPeriod",
            seconds(1, 1200),
            ApplyCharging.USUAL_WARNING,
            Optional::orElseThrow);
    s.optional(1, "bursts", new Sequence<Boolean>().of(f -> true), any -> true);
    Type<Optional<Duration>> bursts = s.of(f -> Optional.of(warning.in(f)));
    return new EitherForm<>(
        tone,
        new Choice<Optional<Duration>>()
            .when(1, "burstList", bursts, Optional::isPresent)
            .or(Tag.BOOLEAN, "tone", tone, value -> value, value -> value),
        value -> !value.equals(warningOf(true)));
  }

  private static Optional<Duration> warningOf(boolean tone) {
    return tone ? Optional.of(ApplyCharging.USUAL_WARNING) : Optional.empty();
  }

  static Type<ApplyChargingReport> report() {
    Sequence<ApplyChargingReport> s = new Sequence<>();
    var party = s.required(0, "partyToCharge", Types.leg(Role.SSF), ApplyChargingReport::party);
    var time = s.required(1, "timeInformation", time(), ApplyChargingReport::time);
    var active = s.defaulted(2, "legActive", BOOLEAN, true, ApplyChargingReport::active);
    var released =
        s.defaulted(
            3, "callLegReleasedAtTcpExpiry", NULL, false, ApplyChargingReport::releasedAtExpiry);
    Type<ApplyChargingReport> result =
        s.of(f -> new ApplyChargingReport(party.in(f), time.in(f), active.in(f), released.in(f)));
    return new Embedded<>(
        new Choice<ApplyChargingReport>()
            .when(0, "timeDurationChargingResult", result, any -> true));
  }

  private static Type<Time> time() {
    Sequence<SinceSwitch> s = new Sequence<>();
    var since = s.required(0, "timeSinceTariffSwitch", TIME, SinceSwitch::time);
    var interval = s.optional(1, "tariffSwitchInterval", TIME, SinceSwitch::interval);
    Type<SinceSwitch> switched = s.of(f -> new SinceSwitch(since.in(f), interval.in(f)));
    return new Choice<Time>()
        .or(
            0,
            "timeIfNoTariffSwitch",
            TIME.as(SinceAnswer::new, SinceAnswer::time),
            SinceAnswer.class)
        .or(1, "timeIfTariffSwitch", switched, SinceSwitch.class);
  }

  /** A field that is primitive in one phase and constructed in another. */
  private record EitherForm<T>(
      Type<T> primitive, Type<T> constructed, Predicate<T> needsConstructed) implements Type<T> {
    @Override
    public T read(Tlv element) throws BerException {
      return (element.isConstructed() ? constructed : primitive).read(element);
    }

    @Override
    public Tlv write(Tag tag, T value) {
      return (needsConstructed.test(value) ? constructed : primitive).write(tag, value);
    }

    @Override
    public Shown show(String name, Tlv element) throws BerException {
      return (element.isConstructed() ? constructed : primitive).show(name, element);
    }
  }
}
