package org.isupgw.ssp;

import static org.isupgw.isup.Parameters.CUG_INTERLOCK;

import org.isupgw.call.Control;
import org.isupgw.call.Ending;
import org.isupgw.call.Steering;
import org.isupgw.inap.ops.InformationToSend;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Octets;
import org.isupgw.ssp.load.Throttles;
import org.isupgw.ssp.map.Setup;
import org.isupgw.ssp.srf.Srf;
import org.jspecify.annotations.Nullable;

/** A call that a gap or a filter keeps from its SCP (ETR 164, 9.6 and 9.7). */
final class Throttled implements Control, Srf.Owner {
  private static final Cause CLOSED_GROUP =
      Cause.of(CauseValue.FACILITY_REJECTED, Location.TRANSIT)
          .withDiagnostics(Octets.of(CUG_INTERLOCK.code()));

  private final transient Service service;
  private final transient Steering steering;
  private final transient Throttles.Refusal refusal;
  private final transient CallerSide caller;
  private transient @Nullable Announcer announcer;
  private transient boolean over;

  Throttled(Service service, Steering steering, IsupMessage iam, Throttles.Refusal refusal) {
    this.service = service;
    this.steering = steering;
    this.refusal = refusal;
    caller = new CallerSide(steering, service.trigger().interactions(), iam);
  }

  @Override
  public void begin() {
    steering.note("inOutcome", refusal.filtered() ? "filtered" : "gapped");
    InformationToSend information = refusal.information();
    if (refusal.filtered() && Setup.isClosedGroupWithoutOutgoingAccess(caller.iam())) {
      caller.release(Ending.of(CLOSED_GROUP, false, refusal.reason() + ", in a closed user group"));
    } else if (information instanceof InformationToSend.Display display) {
      show(display.text());
    } else if (information == null || !play(information)) {
      release();
    }
  }

  @Override
  public void ended(Ending ending, boolean atIncoming) {
    over = true;
    if (announcer != null) {
      announcer.close();
    }
  }

  @Override
  public void replied() {}

  @Override
  public void done(boolean mayDisconnect) {
    release();
  }

  @Override
  public void display(String text) {
    caller.display(text);
  }

  private void show(String text) {
    caller.display(text);
    if (refusal.chargeable() && steering.answersWithoutMedia() && caller.restrict()) {
      caller.addressComplete(false);
      caller.answer();
    }
    release();
  }

  private boolean play(InformationToSend information) {
    if (Setup.canHear(caller.iam()) && (!refusal.chargeable() || caller.restrict())) {
      announcer =
          Announcer.connect(service, steering, caller, refusal.chargeable(), this).orElse(null);
    }
    if (announcer != null && !over) {
      announcer.srf().play(information);
    }
    return announcer != null;
  }

  private void release() {
    caller.release(Ending.of(refusal.cause(), false, refusal.reason()));
  }
}
