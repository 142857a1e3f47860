package org.isupgw.isup.service;

import static org.isupgw.isup.Parameters.DUAL_HOMING;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;

import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.ServiceOptions;

/** Reads from a REL whether the call may try another way (163 TR 75.98 2.8.4 and 2.8.5). */
final class Crankback extends Procedure {
  private transient boolean heardBackward;

  Crankback(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    heardBackward = true;
    super.received(message);
  }

  @Override
  void released(Release release) {
    if (call.isIncoming() || !release.byFarExchange()) {
      super.released(release);
    } else if (!release.rel().get(DUAL_HOMING).orElse(false)) {
      call.setOnward(judge(release));
      super.released(release);
    } else {
      boolean again = call.user.took(Detour.DUAL_HOMING);
      call.setOnward(Onward.ofDualHoming(again));
      super.released(again ? release.withRel(release.rel().without(DUAL_HOMING)) : release);
    }
  }

  /** An emergency call tries every way that its route allows. */
  private Onward judge(Release release) {
    Optional<PointCode> distant =
        release.rel().get(SIGNALLING_POINT_CODE).filter(code -> !isNeighbour(code));
    if (call.user.isEmergency()) {
      return Onward.BY_CAUSE;
    } else if (heardBackward) {
      return new Onward.Nowhere("the REL was not the first backward message");
    } else if (distant.isPresent()) {
      return new Onward.Nowhere(
          "the REL is of point code " + distant.get().value() + ", which is not the neighbour");
    }
    return release.cause().value().equals(CauseValue.SWITCHING_EQUIPMENT_CONGESTION)
            && call.profile.get(ServiceOptions.DIRECT_ROUTE)
        ? new Onward.NotFromFirstWay("the exchange at the end of the direct route is overloaded")
        : Onward.BY_CAUSE;
  }

  /** One exchange may consist of several units, each with its own point code. */
  private boolean isNeighbour(PointCode code) {
    return code.equals(call.trunk.group().farPointCode())
        || call.profile.get(ServiceOptions.NEIGHBOUR_UNITS).contains(code);
  }
}
