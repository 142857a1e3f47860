package org.isupgw.gateway.flow;

import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.DUAL_HOMING;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.USER_TO_USER;

import java.util.List;
import org.isupgw.inap.ops.GenericDigits;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.InParameters;
import org.isupgw.lab.exchange.Messages;
import org.isupgw.sigtran.Spc;

/** The ISUP messages of a call, with contents drawn by lot. */
final class RandomMessages {
  private static final int REMOTE_HOLD = 0xF9;
  private static final int REMOTE_RETRIEVAL = 0xFA;

  /** The prefixes of {@link RandomIn}, and their start. */
  private static final List<String> SERVICES =
      List.of("800", "800", "800", "801", "801", "802", "802", "803", "804", "8");

  private final Weather weather;

  RandomMessages(Weather weather) {
    this.weather = weather;
  }

  /** A national number. Its first digit picks the route. */
  String number() {
    boolean service = weather.intelligent && weather.chance(45);
    return (service ? weather.oneOf(SERVICES) : route())
        + weather.oneOf(List.of("0", "012", "0123456", "0123456", "0123456", "012345678901234"));
  }

  String route() {
    return weather.oneOf(List.of("3", "3", "4", "4", "5", "6", "7", "9"));
  }

  CauseValue cause() {
    return new CauseValue(weather.oneOf(List.of(1, 8, 9, 14, 16, 16, 17, 22, 28, 34, 41, 44, 102)));
  }

  IsupMessage iam() {
    return iam("40555100");
  }

  IsupMessage iam(String caller) {
    IsupMessage iam = Messages.iam(number(), caller);
    if (weather.chance(50)) {
      iam = iam.with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, number()));
    }
    return switch (weather.random.nextInt(14)) {
      case 0 -> iam.without(CALLING_NUMBER);
      case 1 -> iam.with(TRANSMISSION_MEDIUM, Medium.UNRESTRICTED_64K);
      case 2 -> iam.with(TRANSMISSION_MEDIUM, Medium.PREFERRED_64K);
      case 3 -> iam.with(CALLING_CATEGORY, Category.TEST_CALL);
      case 4, 5 -> iam.with(PRIORITY_CLASS, true);
      case 6 -> iam.with(USER_TO_USER, Octets.of(4, 1, 2, 3));
      case 7 -> weather.intelligent ? fromAnotherSsp(iam) : iam;
      default -> iam;
    };
  }

  /** With what only T-ISUP has: the call is zoned, or an earlier exchange would query. */
  IsupMessage german(IsupMessage iam) {
    return switch (weather.random.nextInt(10)) {
      case 0 -> iam.with(NATIONAL_CALL, GermanFf.Call.EMPTY.with(GermanFf.Call.ZONED, true));
      case 1, 2, 3 -> iam.with(NATIONAL_CALL, GermanFf.Call.EMPTY);
      case 4 ->
          iam.adding(
              new RawParameter(
                  QUERY_ON_RELEASE.code(), Octets.of(weather.chance(50) ? 0x8A : 0x86)));
      default -> iam;
    };
  }

  /** A T-ISUP exchange refuses a call: for itself or a distant one, or as one of two homes. */
  IsupMessage refusal(Spc own) {
    IsupMessage rel =
        Messages.rel(new CauseValue(weather.oneOf(List.of(1, 1, 34, 34, 41, 42))))
            .with(SIGNALLING_POINT_CODE, new PointCode(weather.chance(60) ? own.value() : 999));
    return weather.chance(30) ? rel.with(DUAL_HOMING, true) : rel;
  }

  IsupMessage sam() {
    String signals = weather.oneOf(List.of("1", "23", "456", "7F", "F"));
    return IsupMessage.of(SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent(signals));
  }

  IsupMessage inf() {
    return IsupMessage.of(INF).adding(new RawParameter(0x0F, Octets.of(0, 0)));
  }

  IsupMessage acm() {
    IsupMessage quiet = Messages.acm().with(BACKWARD_CALL, BackwardCall.EMPTY);
    return weather.oneOf(List.of(Messages.acm(), Messages.acm(), quiet, announcing(quiet)));
  }

  IsupMessage beforeAnswer() {
    return weather.oneOf(
        List.of(
            cpg(Event.ALERTING),
            cpg(Event.PROGRESS),
            announcing(cpg(Event.PROGRESS)),
            Signals.DIALOGUE_WITH_CALLER));
  }

  IsupMessage midCall() {
    Initiator by = weather.oneOf(List.of(Initiator.values()));
    return weather.oneOf(
        List.of(
            IsupMessage.of(SUS).with(SUSPEND_RESUME, by),
            IsupMessage.of(RES).with(SUSPEND_RESUME, by),
            notifying(REMOTE_HOLD),
            notifying(REMOTE_RETRIEVAL)));
  }

  private static IsupMessage fromAnotherSsp(IsupMessage iam) {
    IsupMessage named = InParameters.with(iam, CALLED_IN_NUMBER, InFlowTest.national("900123"));
    return InParameters.with(named, CORRELATION_ID, GenericDigits.of("4711"));
  }

  private static IsupMessage notifying(int what) {
    return cpg(Event.PROGRESS)
        .adding(new RawParameter(GENERIC_NOTIFICATION.code(), Octets.of(what)));
  }

  private IsupMessage announcing(IsupMessage message) {
    return message
        .with(CAUSE, Cause.of(cause(), Location.PUBLIC_REMOTE))
        .adding(new RawParameter(OPTIONAL_BACKWARD_CALL.code(), Octets.of(1)));
  }

  private static IsupMessage cpg(Event event) {
    return IsupMessage.of(CPG).with(EVENT_INFORMATION, EventInformation.of(event));
  }
}
