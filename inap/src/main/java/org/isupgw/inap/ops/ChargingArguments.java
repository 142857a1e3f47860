package org.isupgw.inap.ops;

import static org.isupgw.inap.ops.Types.CAUSE;
import static org.isupgw.inap.ops.Types.GENERIC_NUMBER;
import static org.isupgw.inap.ops.Types.NULL;
import static org.isupgw.inap.ops.Types.OCTETS;
import static org.isupgw.inap.ops.Types.SHORT_OCTETS;
import static org.isupgw.inap.ops.Types.TIME;
import static org.isupgw.inap.ops.Types.enumerated;
import static org.isupgw.inap.ops.Types.integer;
import static org.isupgw.inap.ops.Types.listOf;
import static org.isupgw.inap.ops.Types.seconds;
import static org.isupgw.inap.ops.Types.tenths;

import java.util.Objects;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ops.CallInformationReport.AttemptTime;
import org.isupgw.inap.ops.CallInformationReport.CalledAddress;
import org.isupgw.inap.ops.CallInformationReport.ConnectedTime;
import org.isupgw.inap.ops.CallInformationReport.Item;
import org.isupgw.inap.ops.CallInformationReport.ReleaseCause;
import org.isupgw.inap.ops.CallInformationReport.StopTime;
import org.isupgw.inap.ops.CallInformationRequest.Kind;
import org.isupgw.inap.ops.RequestNotificationChargingEvent.ChargingEvent;
import org.isupgw.isup.BackwardCall.Charge;
import org.jspecify.annotations.Nullable;

/** The arguments of call information, of charging signals, and of Cancel. */
final class ChargingArguments {
  /** The standard leaves it to the network. */
  private static final int MOST_EVENTS = 64;

  private static final int KINDS = Kind.values().length;
  private static final Type<Kind> KIND =
      Types.coded(Kind.values(), Kind::number, InapError.UNKNOWN_REQUESTED_INFO);
  private static final Type<Integer> INVOKE_ID = integer(-128, 127);

  private ChargingArguments() {}

  /** Our coding of sCIBillingChargingCharacteristics. */
  private record Signals(@Nullable Charge indicator, @Nullable Integer band) {
    static final Signals NONE = new Signals(null, null);
  }

  static Type<CallInformationRequest> informationRequest() {
    Sequence<CallInformationRequest> s = new Sequence<>();
    var kinds =
        s.required(
            0,
            "requestedInformationTypeList",
            listOf("requestedInformationType", Tag.ENUMERATED, KIND, 1, KINDS),
            CallInformationRequest::kinds);
    var id =
        s.optional(1, "correlationID", SHORT_OCTETS, CallInformationRequest::correlationId)
            .dispensable();
    s.extensions(2);
    var leg = s.optional(3, "legID", Types.leg(Role.SCF), CallInformationRequest::leg);
    return s.of(f -> new CallInformationRequest(kinds.in(f), id.in(f), leg.in(f)));
  }

  static Type<CallInformationReport> informationReport() {
    Sequence<CallInformationReport> s = new Sequence<>();
    var items =
        s.required(
            0,
            "requestedInformationList",
            listOf("requestedInformation", Tag.SEQUENCE, information(), 1, KINDS),
            CallInformationReport::items);
    var id = s.optional(1, "correlationID", SHORT_OCTETS, CallInformationReport::correlationId);
    s.extensions(2);
    var leg = s.optional(3, "legID", Types.leg(Role.SSF), CallInformationReport::leg);
    return s.of(f -> new CallInformationReport(items.in(f), id.in(f), leg.in(f)));
  }

  private static Type<Item> information() {
    Type<Item> value =
        new Choice<Item>()
            .or(
                0,
                "callAttemptElapsedTimeValue",
                seconds(0, 255).as(AttemptTime::new, AttemptTime::time),
                AttemptTime.class)
            .or(1, "callStopTimeValue", TIME.as(StopTime::new, StopTime::time), StopTime.class)
            .or(
                2,
                "callConnectedElapsedTimeValue",
                tenths(0, Integer.MAX_VALUE).as(ConnectedTime::new, ConnectedTime::time),
                ConnectedTime.class)
            .or(
                3,
                "calledAddressValue",
                GENERIC_NUMBER.as(CalledAddress::new, CalledAddress::number),
                CalledAddress.class)
            .or(
                30,
                "releaseCauseValue",
                CAUSE.as(ReleaseCause::new, ReleaseCause::cause),
                ReleaseCause.class);
    Sequence<Item> s = new Sequence<>();
    s.optional(0, "requestedInformationType", KIND, Item::kind);
    return s.of(s.required(1, "requestedInformationValue", value, item -> item)::in);
  }

  /** Beside the tariffMessage of CS-2 the mandatory characteristics may be mere filling. */
  static Type<SendChargingInformation> sendChargingInformation() {
    Sequence<SendChargingInformation> s = new Sequence<>();
    var signals =
        s.required(
            0,
            "sCIBillingChargingCharacteristics",
            new Embedded<>(signals()),
            op -> new Signals(op.indicator(), op.band()));
    var party = s.optional(1, "partyToCharge", Types.leg(Role.SCF), op -> op.party());
    s.extensions(2);
    var tariff =
        s.optional(
            50,
            "tariffMessage",
            ChargingAse.MESSAGE.failingWith(InapError.UNEXPECTED_DATA_VALUE),
            op -> op.tariffMessage());
    return s.of(
        f -> {
          ChargingMessage message = tariff.in(f);
          Signals given =
              message == null
                  ? signals.in(f)
                  : Objects.requireNonNullElse(signals.slot().dispensable().in(f), Signals.NONE);
          if (message == null && given.equals(Signals.NONE)) {
            throw new Unperformable(
                InapError.UNEXPECTED_DATA_VALUE, "it has no charge indicator and no band");
          }
          LegId leg = Objects.requireNonNullElse(party.in(f), LegId.CALLING);
          return new SendChargingInformation(given.indicator(), given.band(), message, leg);
        });
  }

  private static Type<Signals> signals() {
    Charge[] indicators = {Charge.NO_INDICATION, Charge.NO_CHARGE, Charge.CHARGE};
    Sequence<Signals> s = new Sequence<>();
    var indicator = s.optional(0, "chargeIndicator", enumerated(indicators), Signals::indicator);
    var band = s.optional(1, "chargeBand", Types.OCTET, Signals::band);
    return s.of(f -> new Signals(indicator.in(f), band.in(f)));
  }

  static Type<RequestNotificationChargingEvent> requestNotification() {
    Sequence<ChargingEvent> s = new Sequence<>();
    var type = s.required(0, "eventTypeCharging", OCTETS, ChargingEvent::type);
    var mode = s.required(1, "monitorMode", enumerated(MonitorMode.values()), ChargingEvent::mode);
    Type<ChargingEvent> event = s.of(f -> new ChargingEvent(type.in(f), mode.in(f)));
    return listOf("chargingEvent", Tag.SEQUENCE, event, 1, MOST_EVENTS)
        .as(RequestNotificationChargingEvent::new, RequestNotificationChargingEvent::events);
  }

  static Type<Cancel> cancel() {
    Sequence<Integer> s = new Sequence<>();
    Type<Integer> inSegment = s.of(s.required(0, "invokeID", INVOKE_ID, id -> id)::in);
    return new Choice<Cancel>(InapError.TASK_REFUSED)
        .or(0, "invokeID", INVOKE_ID, Cancel::new, Cancel::invokeId)
        .or(1, "allRequests", NULL, all -> Cancel.ALL_REQUESTS, any -> true)
        .or(2, "callSegmentToCancel", inSegment, Cancel::new, any -> null)
        .untagged();
  }
}
