package org.isupgw.inap.ops;

import static org.isupgw.inap.ops.Types.CAUSE;
import static org.isupgw.inap.ops.Types.GENERIC_DIGITS;
import static org.isupgw.inap.ops.Types.GENERIC_NUMBER;
import static org.isupgw.inap.ops.Types.INTEGER4;
import static org.isupgw.inap.ops.Types.LOCATION;
import static org.isupgw.inap.ops.Types.NULL;
import static org.isupgw.inap.ops.Types.OCTETS;
import static org.isupgw.inap.ops.Types.TIME;
import static org.isupgw.inap.ops.Types.enumerated;
import static org.isupgw.inap.ops.Types.integer;
import static org.isupgw.inap.ops.Types.listOf;

import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ops.ActivateServiceFiltering.After;
import org.isupgw.inap.ops.ActivateServiceFiltering.At;
import org.isupgw.inap.ops.ActivateServiceFiltering.CallTreatment;
import org.isupgw.inap.ops.ActivateServiceFiltering.Characteristics;
import org.isupgw.inap.ops.ActivateServiceFiltering.Interval;
import org.isupgw.inap.ops.ActivateServiceFiltering.NumberOfCalls;
import org.isupgw.inap.ops.ActivateServiceFiltering.TimeOut;
import org.isupgw.inap.ops.ServiceFilteringResponse.Count;
import org.isupgw.isup.Cause;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/** The arguments of call gapping and service filtering (Q.1218, IN-CS-1-Datatypes). */
final class LoadArguments {
  private static final Type<Integer> DURATION = integer(-2, 86_400);
  private static final int COUNTERS = 100;

  private LoadArguments() {}

  private record GapIndicators(int duration, int interval) {}

  private record GapTreatment(@Nullable InformationToSend information, @Nullable Cause cause) {
    static final GapTreatment NONE = new GapTreatment(null, null);
  }

  private enum Condition {
    INTERMEDIATE_RESPONSE,
    LAST_RESPONSE
  }

  static Type<CallGap> callGap() {
    Sequence<CallGap> s = new Sequence<>();
    var criteria = s.required(0, "gapCriteria", gapCriteria(), CallGap::criteria);
    var gap =
        s.required(
            1,
            "gapIndicators",
            gapIndicators(),
            op -> new GapIndicators(op.durationSeconds(), op.intervalMillis()));
    var control =
        s.optional(2, "controlType", enumerated(CallGap.ControlType.values()), CallGap::controlType)
            .dispensable();
    var treatment =
        s.defaulted(
                3,
                "gapTreatment",
                gapTreatment(),
                GapTreatment.NONE,
                op -> new GapTreatment(op.information(), op.cause()))
            .dispensable();
    s.extensions(4);
    return s.of(
        f ->
            new CallGap(
                criteria.in(f),
                gap.in(f).duration(),
                gap.in(f).interval(),
                control.in(f),
                treatment.in(f).information(),
                treatment.in(f).cause()));
  }

  private static Type<Criteria> gapCriteria() {
    return new Choice<Criteria>()
        .or(0, "calledAddressValue", GENERIC_NUMBER, Criteria::ofCalled, LoadArguments::calledAlone)
        .when(2, "gapOnService", gapOnService(), c -> serviceAlone(c) != null)
        .or(
            3,
            "gapAllInTraffic",
            NULL,
            all -> Criteria.ALL,
            c -> c.equals(Criteria.ALL) ? true : null)
        .when(
            29,
            "calledAddressAndService",
            calledAndService(),
            c ->
                c.called() != null
                    && c.serviceKey() != null
                    && c.calling() == null
                    && c.location() == null)
        .when(
            30,
            "callingAddressAndService",
            callingAndService(),
            c -> c.called() == null && c.serviceKey() != null && c.calling() != null);
  }

  private static Type<Criteria> gapOnService() {
    Sequence<Criteria> s = new Sequence<>();
    var key = s.required(0, "serviceKey", INTEGER4, Criteria::serviceKey);
    return s.of(f -> Criteria.ofService(key.in(f)));
  }

  private static Type<Criteria> calledAndService() {
    Sequence<Criteria> s = new Sequence<>();
    var called = s.required(0, "calledAddressValue", GENERIC_NUMBER, Criteria::called);
    var key = s.required(1, "serviceKey", INTEGER4, Criteria::serviceKey);
    return s.of(f -> Criteria.ofCalledAndService(called.in(f), key.in(f)));
  }

  private static Type<Criteria> callingAndService() {
    Sequence<Criteria> s = new Sequence<>();
    var calling = s.required(0, "callingAddressValue", GENERIC_NUMBER, Criteria::calling);
    var key = s.required(1, "serviceKey", INTEGER4, Criteria::serviceKey);
    var location = s.optional(2, "locationNumber", LOCATION, Criteria::location);
    return s.of(f -> Criteria.ofCallingAndService(calling.in(f), key.in(f), location.in(f)));
  }

  private static Type<GapIndicators> gapIndicators() {
    Sequence<GapIndicators> s = new Sequence<>();
    var duration = s.required(0, "duration", DURATION, GapIndicators::duration);
    var interval = s.required(1, "gapInterval", integer(-1, 60_000), GapIndicators::interval);
    return s.of(f -> new GapIndicators(duration.in(f), interval.in(f)));
  }

  private static Type<GapTreatment> gapTreatment() {
    Sequence<GapTreatment> s = new Sequence<>();
    var information =
        s.optional(
                0, "informationToSend", ResourceArguments.information(), GapTreatment::information)
            .dispensable();
    var cause = s.required(1, "releaseCause", CAUSE, GapTreatment::cause);
    Type<GapTreatment> both = s.of(f -> new GapTreatment(information.in(f), cause.in(f)));
    return new Choice<GapTreatment>()
        .when(2, "both", both, t -> t.information() != null && t.cause() != null)
        .or(
            0,
            "informationToSend",
            ResourceArguments.information(),
            only -> new GapTreatment(only, null),
            GapTreatment::information)
        .or(1, "releaseCause", CAUSE, only -> new GapTreatment(null, only), GapTreatment::cause);
  }

  static Type<ActivateServiceFiltering> activateServiceFiltering() {
    Sequence<ActivateServiceFiltering> s = new Sequence<>();
    var treatment =
        s.required(
            0, "filteredCallTreatment", callTreatment(), ActivateServiceFiltering::treatment);
    var which =
        s.required(
            1,
            "filteringCharacteristics",
            characteristics(),
            ActivateServiceFiltering::characteristics);
    var until = s.required(2, "filteringTimeOut", timeOut(), ActivateServiceFiltering::timeOut);
    var criteria =
        s.required(3, "filteringCriteria", filteringCriteria(), ActivateServiceFiltering::criteria);
    var start = s.optional(4, "startTime", TIME, ActivateServiceFiltering::startTime);
    s.extensions(5);
    return s.of(
        f ->
            new ActivateServiceFiltering(
                treatment.in(f), which.in(f), until.in(f), criteria.in(f), start.in(f)));
  }

  private static Type<CallTreatment> callTreatment() {
    Sequence<CallTreatment> s = new Sequence<>();
    var billing = s.required(0, "sFBillingChargingCharacteristics", OCTETS, CallTreatment::billing);
    var information =
        s.optional(
                1, "informationToSend", ResourceArguments.information(), CallTreatment::information)
            .dispensable();
    var counters =
        s.optional(2, "maximumNumberOfCounters", integer(1, COUNTERS), CallTreatment::counters);
    var cause = s.optional(3, "releaseCause", CAUSE, CallTreatment::cause);
    return s.of(
        f -> new CallTreatment(billing.in(f), information.in(f), counters.in(f), cause.in(f)));
  }

  private static Type<Characteristics> characteristics() {
    return new Choice<Characteristics>()
        .or(0, "interval", integer(-1, 32_000).as(Interval::new, Interval::seconds), Interval.class)
        .or(
            1,
            "numberOfCalls",
            INTEGER4.as(NumberOfCalls::new, NumberOfCalls::calls),
            NumberOfCalls.class);
  }

  private static Type<TimeOut> timeOut() {
    return new Choice<TimeOut>()
        .or(0, "duration", DURATION.as(After::new, After::seconds), After.class)
        .or(1, "stopTime", TIME.as(At::new, At::stopTime), At.class);
  }

  private static Type<Criteria> filteringCriteria() {
    Type<PartyNumber> digits =
        GENERIC_DIGITS.as(
            signals -> PartyNumber.of(NatureOfAddress.UNKNOWN, signals), PartyNumber::signals);
    return new Choice<Criteria>()
        .or(0, "dialledNumber", digits, Criteria::ofCalled, LoadArguments::calledAlone)
        .or(1, "callingLineID", digits, Criteria::ofCalling, LoadArguments::callingAlone)
        .or(2, "serviceKey", INTEGER4, Criteria::ofService, LoadArguments::serviceAlone)
        .when(
            30,
            "addressAndService",
            addressAndService(),
            c -> c.called() != null && c.serviceKey() != null);
  }

  private static Type<Criteria> addressAndService() {
    Sequence<Criteria> s = new Sequence<>();
    var called = s.required(0, "calledAddressValue", GENERIC_NUMBER, Criteria::called);
    var key = s.required(1, "serviceKey", INTEGER4, Criteria::serviceKey);
    var calling = s.optional(2, "callingAddressValue", GENERIC_NUMBER, Criteria::calling);
    var location = s.optional(3, "locationNumber", LOCATION, Criteria::location);
    return s.of(f -> new Criteria(called.in(f), key.in(f), calling.in(f), location.in(f)));
  }

  static Type<ServiceFilteringResponse> serviceFilteringResponse() {
    Type<Boolean> condition =
        enumerated(Condition.values())
            .as(
                value -> value == Condition.LAST_RESPONSE,
                last -> last ? Condition.LAST_RESPONSE : Condition.INTERMEDIATE_RESPONSE);
    Sequence<ServiceFilteringResponse> s = new Sequence<>();
    var counters =
        s.required(
            0,
            "countersValue",
            listOf("counterAndValue", Tag.SEQUENCE, count(), 0, COUNTERS),
            ServiceFilteringResponse::counters);
    var criteria =
        s.required(1, "filteringCriteria", filteringCriteria(), ServiceFilteringResponse::criteria);
    s.extensions(2);
    var last = s.optional(3, "responseCondition", condition, ServiceFilteringResponse::last);
    return s.of(f -> new ServiceFilteringResponse(counters.in(f), criteria.in(f), last.in(f)));
  }

  private static Type<Count> count() {
    Sequence<Count> s = new Sequence<>();
    var id = s.required(0, "counterID", integer(0, COUNTERS - 1), Count::id);
    var value = s.required(1, "counterValue", INTEGER4, Count::value);
    return s.of(f -> new Count(id.in(f), value.in(f)));
  }

  private static @Nullable PartyNumber calledAlone(Criteria c) {
    return c.serviceKey() == null && c.calling() == null && c.location() == null
        ? c.called()
        : null;
  }

  private static @Nullable PartyNumber callingAlone(Criteria c) {
    return c.serviceKey() == null && c.called() == null && c.location() == null
        ? c.calling()
        : null;
  }

  private static @Nullable Integer serviceAlone(Criteria c) {
    return c.called() == null && c.calling() == null && c.location() == null
        ? c.serviceKey()
        : null;
  }
}
