package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.InFlowTest.national;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isupgw.inap.ops.ActivateServiceFiltering;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.CallGap;
import org.isupgw.inap.ops.CallInformationRequest;
import org.isupgw.inap.ops.Cancel;
import org.isupgw.inap.ops.CollectInformation;
import org.isupgw.inap.ops.CollectedDigits;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.Criteria;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.FurnishChargingInformation;
import org.isupgw.inap.ops.GenericDigits;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.MessageId;
import org.isupgw.inap.ops.MonitorMode;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.PlayAnnouncement;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.inap.ops.ResetTimer;
import org.isupgw.inap.ops.SendChargingInformation;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.Location;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;

/** The operations of an SCP, with arguments drawn by lot. */
final class RandomOperations {
  /** How the address of each temporary connection ends, and no other number. */
  static final String ASSISTING = "099";

  private final Weather weather;
  private final RandomMessages messages;

  RandomOperations(Weather weather) {
    this.weather = weather;
    messages = new RandomMessages(weather);
  }

  Operation any() {
    return switch (weather.random.nextInt(22)) {
      case 0, 1 -> connect();
      case 2, 3 -> new Continue();
      case 4 -> release();
      case 5 -> anyEvents();
      case 6 -> RequestReportBCSMEvent.of(event(weather.oneOf(List.of(DetectionPoint.values()))));
      case 7 -> moreDigits();
      case 8 -> new CollectInformation();
      case 9 -> resetTimer();
      case 10, 11 -> ConnectToResource.LOCAL;
      case 12 -> play();
      case 13 -> prompt();
      case 14 -> new DisconnectForwardConnection();
      case 15 -> temporary();
      case 16 -> weather.chance(50) ? gap() : filter();
      case 17 -> initiate();
      case 18 -> new ActivityTest();
      case 19, 20 -> metering();
      default -> charging();
    };
  }

  Operation connect() {
    Connect connect = Connect.to(destination());
    return switch (weather.random.nextInt(14)) {
      case 0, 1 -> connect.withDestinations(List.of(destination(), destination(), destination()));
      case 2 -> Connect.to(national("30")).withCutAndPaste(weather.oneOf(List.of(0, 3, 22)));
      case 3 -> connect.withCorrelationId(GenericDigits.of("123")).withScfId(Octets.of(1));
      case 4 -> connect.withCallingNumber(national("40777")).withCategory(Category.TEST_CALL);
      case 5 ->
          connect.withOriginalCalledNumber(national("801")).withRedirectingNumber(national("802"));
      default -> connect;
    };
  }

  Operation plainConnect() {
    return Connect.to(national(messages.route() + "0123456"));
  }

  Operation release() {
    return new ReleaseCall(weather.chance(70) ? cause() : null);
  }

  Operation rerouting() {
    return RequestReportBCSMEvent.of(
        BcsmEvent.interrupted(DetectionPoint.ROUTE_SELECT_FAILURE),
        BcsmEvent.interrupted(DetectionPoint.O_BUSY),
        BcsmEvent.interrupted(DetectionPoint.O_NO_ANSWER).withApplicationTimer(seconds(4)));
  }

  Operation followOn() {
    return RequestReportBCSMEvent.of(
        BcsmEvent.notified(DetectionPoint.O_ANSWER),
        BcsmEvent.interrupted(DetectionPoint.O_DISCONNECT).withLeg(LegId.CALLED),
        event(DetectionPoint.O_DISCONNECT).withLeg(LegId.CALLING));
  }

  Operation interrupting(DetectionPoint... points) {
    return InFlowTest.interrupting(points);
  }

  /** Some of the points that can be armed, each in any mode. */
  Operation anyEvents() {
    boolean terminating = weather.chance(25);
    List<BcsmEvent> events = new ArrayList<>();
    for (int number : List.of(3, 4, 5, 6, 7, 9, 10)) {
      DetectionPoint point = DetectionPoint.of(number).orElseThrow();
      if (weather.chance(number == 3 ? 20 : 50) || (number == 10 && events.isEmpty())) {
        events.add(event(terminating ? point.terminating() : point));
      }
    }
    return new RequestReportBCSMEvent(events);
  }

  Operation moreDigits() {
    return RequestReportBCSMEvent.of(
        BcsmEvent.interrupted(DetectionPoint.COLLECTED_INFO)
            .withNumberOfDigits(1 + weather.random.nextInt(3)));
  }

  Operation resetTimer() {
    return new ResetTimer(Duration.ofSeconds(weather.oneOf(List.of(0, 1, 20, 100, 100_000))));
  }

  Operation play() {
    return new PlayAnnouncement(information(), weather.chance(75), weather.chance(90));
  }

  Operation prompt() {
    CollectedDigits digits =
        CollectedDigits.of(1, 1 + weather.random.nextInt(3))
            .withEndOfReply(weather.chance(30) ? "#" : null)
            .withCancel(weather.chance(20) ? "*" : null)
            .withFirstDigitTimeout(seconds(6))
            .withInterDigitTimeout(seconds(2))
            .withInterruptible(weather.chance(80))
            .withErrorTreatment(weather.oneOf(List.of(CollectedDigits.ErrorTreatment.values())));
    return new PromptAndCollectUserInformation(
        digits, weather.chance(75), weather.chance(80) ? information() : null);
  }

  Operation temporary() {
    boolean withIds = weather.chance(40);
    return new EstablishTemporaryConnection(
        national(weather.oneOf(List.of("3", "4", "5", "7")) + "0123" + ASSISTING),
        withIds ? GenericDigits.of("4711") : null,
        withIds ? Octets.of(1, 2) : null,
        null);
  }

  Operation gap() {
    return CallGap.of(criteria(), controlSeconds(), weather.oneOf(List.of(-1, 0, 2000, 10_000)))
        .withControlType(weather.chance(30) ? CallGap.ControlType.MANUALLY_INITIATED : null)
        .withTreatment(
            weather.chance(50) ? information() : null, weather.chance(50) ? cause() : null);
  }

  Operation filter() {
    return new ActivateServiceFiltering(
        new ActivateServiceFiltering.CallTreatment(
            Octets.of(weather.random.nextInt(2)),
            weather.chance(60) ? information() : null,
            weather.chance(70) ? 1 + weather.random.nextInt(2) : null,
            weather.chance(50) ? cause() : null),
        weather.chance(50)
            ? new ActivateServiceFiltering.Interval(weather.oneOf(List.of(-1, 0, 5)))
            : new ActivateServiceFiltering.NumberOfCalls(weather.random.nextInt(4)),
        new ActivateServiceFiltering.After(controlSeconds()),
        criteria(),
        null);
  }

  Operation initiate() {
    return InitiateCallAttempt.to(destination(), weather.chance(70) ? national("40888") : null);
  }

  Operation charging() {
    byte[] octets = new byte[weather.oneOf(List.of(1, 4, 4, 40))];
    Arrays.fill(octets, (byte) weather.random.nextInt(256));
    return new FurnishChargingInformation(Octets.copyOf(octets));
  }

  Operation grant() {
    Duration period =
        Duration.ofMillis(100L * (1 + weather.random.nextInt(weather.chance(60) ? 30 : 200)));
    return ApplyCharging.of(period, weather.oneOf(List.of(ApplyCharging.AtExpiry.values())))
        .withTariffSwitch(weather.chance(20) ? seconds(5) : null)
        .withWarning(weather.chance(30) ? seconds(3) : null);
  }

  /** One of the operations of docs/in-charging.md. */
  Operation metering() {
    return switch (weather.random.nextInt(8)) {
      case 0, 1 -> CallInformationRequest.all(weather.oneOf(List.of(LegId.CALLING, LegId.CALLED)));
      case 2, 3 -> SendChargingInformation.ofBand(weather.oneOf(RandomTariffs.BANDS));
      case 4 ->
          SendChargingInformation.of(
              weather.oneOf(List.of(BackwardCall.Charge.CHARGE, BackwardCall.Charge.NO_CHARGE)));
      case 5 -> Cancel.ALL_REQUESTS;
      default -> grant();
    };
  }

  private BcsmEvent event(DetectionPoint point) {
    MonitorMode mode =
        weather.chance(10)
            ? MonitorMode.TRANSPARENT
            : weather.chance(50) ? MonitorMode.INTERRUPTED : MonitorMode.NOTIFY_AND_CONTINUE;
    boolean timed = point.originating() == DetectionPoint.O_NO_ANSWER && weather.chance(70);
    return BcsmEvent.of(point, mode).withApplicationTimer(timed ? seconds(4) : null);
  }

  private InformationToSend information() {
    MessageId several = new MessageId.Elementary(List.of(1, 2));
    return switch (weather.random.nextInt(10)) {
      case 0, 1 -> new InformationToSend.Tone(1 + weather.random.nextInt(5), seconds(3));
      case 2 -> new InformationToSend.Display("Please hold");
      case 3 -> new InformationToSend.Inband(several, 2, seconds(8), seconds(1));
      default -> InformationToSend.Inband.of(1 + weather.random.nextInt(3));
    };
  }

  private Criteria criteria() {
    return weather.oneOf(
        List.of(
            Criteria.ofCalled(national("800")),
            Criteria.ofCalled(national("802")),
            Criteria.ofService(RandomIn.serviceKey(2)),
            Criteria.ofService(RandomIn.serviceKey(4)),
            Criteria.ofCalledAndService(national("8000"), RandomIn.serviceKey(0))));
  }

  private int controlSeconds() {
    return weather.oneOf(List.of(0, 0, 5, 10, 20, 20, -1, -2));
  }

  private PartyNumber destination() {
    return national(weather.chance(85) ? messages.route() + "0123456" : messages.number());
  }

  private Cause cause() {
    return Cause.of(messages.cause(), Location.PUBLIC_REMOTE);
  }

  private Duration seconds(int most) {
    return Duration.ofSeconds(1 + weather.random.nextInt(most));
  }
}
