package org.isupgw.ssp;

import java.util.Locale;
import java.util.Optional;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.Steering;
import org.isupgw.call.tariff.TariffMessages;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.CallInformationRequest;
import org.isupgw.inap.ops.Cancel;
import org.isupgw.inap.ops.ChargingAse;
import org.isupgw.inap.ops.ChargingMessage;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.MonitorMode;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.RequestNotificationChargingEvent;
import org.isupgw.inap.ops.SendChargingInformation;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.tariff.Source;
import org.isupgw.runtime.Saved;
import org.isupgw.ssp.map.Setup;

/**
 * The charging operations of one call (ETR 164, table 2). When a leg ends, its ApplyChargingReport
 * is queued first, then its CallInformationReport, and only then may its event be reported.
 */
final class ChargingOperations implements Prepayment.Subject {
  @Saved final Prepayment prepayment;
  private final transient InCall call;
  private final transient Steering steering;
  private final transient CallInformation information;

  ChargingOperations(InCall call, Steering steering) {
    this.call = call;
    this.steering = steering;
    prepayment = new Prepayment(call.service, steering, call.scf, this);
    information = new CallInformation(call.scf, steering.call().timeline(), call.caller::dialled);
  }

  /** Carries out a request for reports, and says whether this was one. */
  boolean takes(Invocation invocation) {
    Operation operation = invocation.operation();
    if (operation instanceof ApplyCharging terms) {
      prepayment.grant(invocation, terms);
    } else if (operation instanceof CallInformationRequest request) {
      information.request(request);
    } else if (operation instanceof RequestNotificationChargingEvent request) {
      // Table 2 leaves the events to each network, and we define none.
      if (request.events().stream().anyMatch(event -> event.mode() != MonitorMode.TRANSPARENT)) {
        invocation.error(InapError.TASK_REFUSED);
      }
    } else if (operation.equals(Cancel.ALL_REQUESTS)) {
      prepayment.cancelReports();
      information.cancel();
      call.scf.armed.clear();
      call.rearmed();
    } else {
      return false;
    }
    return true;
  }

  /** SendChargingInformation (9.1.1.2). Charging signals go only toward the caller. */
  void send(Invocation invocation, SendChargingInformation operation) {
    if (operation.party() != LegId.CALLING || call.isInitiated()) {
      refuse(invocation, InapError.UNKNOWN_LEG_ID, "only a caller can be told of charges");
      return;
    }
    Optional.ofNullable(operation.indicator()).ifPresent(this::indicate);
    Integer band = operation.band();
    if (band != null) {
      applyBand(invocation, band);
    }
    ChargingMessage tariff = operation.tariffMessage();
    if (tariff != null) {
      TariffMessages.apply(tariff, steering.call().meter(), Source.SCP)
          .ifPresentOrElse(
              why -> refuse(invocation, InapError.UNEXPECTED_DATA_VALUE, "tariffMessage: " + why),
              () -> steering.orderTariff(ChargingAse.encode(tariff)));
    }
  }

  boolean needsScf() {
    return prepayment.needsScf() || information.isPending();
  }

  void calling(PartyNumber number) {
    prepayment.calling();
    information.calling(number);
  }

  void answered() {
    prepayment.connected();
    information.answered();
  }

  void calleeGone(Cause cause) {
    prepayment.disconnected();
    information.calleeGone(cause);
  }

  void callEnded(Cause cause) {
    prepayment.disconnected();
    information.callEnded(cause);
  }

  @Override
  public void release(Ending ending) {
    call.release(ending);
  }

  @Override
  public boolean canHear() {
    return Setup.canHear(call.caller.iam());
  }

  private void indicate(BackwardCall.Charge charge) {
    call.caller.chargeIndicator.set(charge);
    steering.note("chargeIndicator", charge.name().toLowerCase(Locale.ROOT).replace('_', ' '));
    if (charge == BackwardCall.Charge.NO_CHARGE) {
      steering.call().meter().free(Source.SCP);
    }
  }

  /** An exchange before us has its own prices, so only a caller on SIP needs ours. */
  private void applyBand(Invocation invocation, int band) {
    boolean priced = steering.call().meter().applyBand(band, Source.SCP);
    if (steering.callerKind() == Leg.Kind.ISUP) {
      steering.orderChargeBand(band);
    } else if (priced) {
      steering.note("chargeBand", Integer.toString(band));
    } else {
      refuse(invocation, InapError.PARAMETER_OUT_OF_RANGE, "band " + band + " has no tariff");
    }
  }

  private void refuse(Invocation invocation, InapError error, String why) {
    invocation.error(error);
    call.service.ssp().noteRefusal(steering, invocation.operation().name(), why);
  }
}
