package org.isupgw.inap.ops;

import static org.isupgw.inap.ops.Types.CALLED;
import static org.isupgw.inap.ops.Types.CAUSE;
import static org.isupgw.inap.ops.Types.EVENT_TYPE;
import static org.isupgw.inap.ops.Types.enumerated;
import static org.isupgw.inap.ops.Types.integer;
import static org.isupgw.inap.ops.Types.listOf;
import static org.isupgw.inap.ops.Types.seconds;

import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Cause;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/** The arguments that arm and report detection points (Q.1218, IN-CS-1-Datatypes). */
final class EventArguments {
  /** The standard leaves it to the network. This is every point, on both legs, twice over. */
  private static final int MOST_EVENTS = 68;

  private static final Set<DetectionPoint> USE_CRITERIA =
      Set.of(DetectionPoint.COLLECTED_INFO, DetectionPoint.O_NO_ANSWER);

  private EventArguments() {}

  private enum MessageKind {
    REQUEST,
    NOTIFICATION
  }

  private record Criterion(@Nullable Integer digits, @Nullable Duration timer) {
    static final Criterion NONE = new Criterion(null, null);
  }

  private record Specific(
      DetectionPoint point, @Nullable PartyNumber called, @Nullable Cause cause) {}

  static Type<RequestReportBCSMEvent> requestReport() {
    Sequence<RequestReportBCSMEvent> s = new Sequence<>();
    var events =
        s.required(
            0,
            "bcsmEvents",
            listOf("bcsmEvent", Tag.SEQUENCE, event(), 1, MOST_EVENTS),
            RequestReportBCSMEvent::events);
    s.extensions(2);
    return s.of(f -> new RequestReportBCSMEvent(events.in(f)));
  }

  private static Type<BcsmEvent> event() {
    Sequence<BcsmEvent> s = new Sequence<>();
    var point = s.required(0, "eventTypeBCSM", EVENT_TYPE, BcsmEvent::point);
    var mode = s.required(1, "monitorMode", enumerated(MonitorMode.values()), BcsmEvent::mode);
    var leg = s.optional(2, "legID", Types.leg(Role.SCF), BcsmEvent::leg);
    var criterion =
        s.defaulted(
            30,
            "dPSpecificCriteria",
            criterion(),
            Criterion.NONE,
            event -> new Criterion(event.numberOfDigits(), event.applicationTimer()));
    return s.of(
        f -> {
          DetectionPoint at = point.in(f);
          boolean applies =
              USE_CRITERIA.contains(at.originating()) && isKnownCriterion(f.optional(30));
          Criterion given = (applies ? criterion : criterion.dispensable()).in(f);
          return new BcsmEvent(at, mode.in(f), leg.in(f), given.digits(), given.timer());
        });
  }

  private static boolean isKnownCriterion(@Nullable Tlv choice) throws BerException {
    return choice != null && (choice.only().is(Tag.context(0)) || choice.only().is(Tag.context(1)));
  }

  private static Type<Criterion> criterion() {
    return new Choice<Criterion>()
        .or(
            0,
            "numberOfDigits",
            integer(1, 255),
            digits -> new Criterion(digits, null),
            Criterion::digits)
        .or(
            1,
            "applicationTimer",
            seconds(0, 2047),
            timer -> new Criterion(null, timer),
            Criterion::timer);
  }

  static Type<EventReportBCSM> eventReport() {
    Sequence<EventReportBCSM> s = new Sequence<>();
    var point = s.required(0, "eventTypeBCSM", EVENT_TYPE, EventReportBCSM::point);
    var specific =
        s.optional(2, "eventSpecificInformationBCSM", specific(), EventArguments::specificOf);
    var leg = s.optional(3, "legID", Types.leg(Role.SSF), EventReportBCSM::leg);
    var kind =
        s.defaulted(
            4,
            "miscCallInfo",
            miscCallInfo(),
            MessageKind.REQUEST,
            report -> report.request() ? MessageKind.REQUEST : MessageKind.NOTIFICATION);
    s.extensions(5);
    return s.of(
        f -> {
          Specific found =
              Objects.requireNonNullElse(specific.in(f), new Specific(point.in(f), null, null));
          return new EventReportBCSM(
              point.in(f),
              kind.in(f) == MessageKind.REQUEST,
              leg.in(f),
              found.called(),
              found.cause());
        });
  }

  private static Type<MessageKind> miscCallInfo() {
    Sequence<MessageKind> s = new Sequence<>();
    return s.of(s.required(0, "messageType", enumerated(MessageKind.values()), kind -> kind)::in);
  }

  /** Null where the point has no place for what the report holds. */
  private static @Nullable Specific specificOf(EventReportBCSM report) {
    boolean told =
        switch (report.point()) {
          case COLLECTED_INFO, ANALYSED_INFORMATION -> report.calledNumber() != null;
          case ROUTE_SELECT_FAILURE, O_BUSY, O_DISCONNECT, T_BUSY, T_DISCONNECT ->
              report.cause() != null;
          default -> false;
        };
    return told ? new Specific(report.point(), report.calledNumber(), report.cause()) : null;
  }

  private static Type<Specific> specific() {
    Choice<Specific> c = new Choice<>();
    withNumber(c, 0, "collectedInfo", DetectionPoint.COLLECTED_INFO);
    withNumber(c, 1, "analyzedInfo", DetectionPoint.ANALYSED_INFORMATION);
    withCause(c, 2, "routeSelectFailure", DetectionPoint.ROUTE_SELECT_FAILURE, "failureCause");
    withCause(c, 3, "oCalledPartyBusy", DetectionPoint.O_BUSY, "busyCause");
    bare(c, 4, "oNoAnswer", DetectionPoint.O_NO_ANSWER);
    bare(c, 5, "oAnswer", DetectionPoint.O_ANSWER);
    bare(c, 6, "oMidCall", DetectionPoint.O_MID_CALL);
    withCause(c, 7, "oDisconnect", DetectionPoint.O_DISCONNECT, "releaseCause");
    withCause(c, 8, "tBusy", DetectionPoint.T_BUSY, "busyCause");
    bare(c, 9, "tNoAnswer", DetectionPoint.T_NO_ANSWER);
    bare(c, 10, "tAnswer", DetectionPoint.T_ANSWER);
    bare(c, 11, "tMidCall", DetectionPoint.T_MID_CALL);
    withCause(c, 12, "tDisconnect", DetectionPoint.T_DISCONNECT, "releaseCause");
    return c;
  }

  private static void withNumber(Choice<Specific> c, int tag, String name, DetectionPoint point) {
    Sequence<Specific> s = new Sequence<>();
    var called = s.required(0, "calledPartyNumber", CALLED, Specific::called);
    add(c, tag, name, point, s.of(f -> new Specific(point, called.in(f), null)));
  }

  private static void withCause(
      Choice<Specific> c, int tag, String name, DetectionPoint point, String field) {
    Sequence<Specific> s = new Sequence<>();
    var cause = s.optional(0, field, CAUSE, Specific::cause);
    add(c, tag, name, point, s.of(f -> new Specific(point, null, cause.in(f))));
  }

  private static void bare(Choice<Specific> c, int tag, String name, DetectionPoint point) {
    add(c, tag, name, point, new Sequence<Specific>().of(f -> new Specific(point, null, null)));
  }

  private static void add(
      Choice<Specific> c, int tag, String name, DetectionPoint point, Type<Specific> type) {
    c.when(tag, name + "SpecificInfo", type, specific -> specific.point() == point);
  }
}
