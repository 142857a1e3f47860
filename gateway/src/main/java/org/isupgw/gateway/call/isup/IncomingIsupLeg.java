package org.isupgw.gateway.call.isup;

import java.util.function.Consumer;
import org.isupgw.gateway.call.Call;
import org.isupgw.gateway.call.Calls;
import org.isupgw.gateway.call.Leg;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.circuit.CallUser;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Release;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** A call that an exchange offers. */
public final class IncomingIsupLeg extends IsupLeg implements Leg.Incoming {
  private IsupMessage iam;

  private IncomingIsupLeg(Call call, Trunk trunk, IsupMessage iam) {
    super(call, trunk);
    this.iam = iam;
  }

  /** Begins the call for an IAM. */
  public static CallUser accept(Calls calls, Trunk trunk, IsupCall circuit, IsupMessage iam) {
    IncomingIsupLeg leg = calls.begin(call -> new IncomingIsupLeg(call, trunk, iam));
    leg.hold(circuit);
    leg.services.offer(iam, leg::setUp);
    return leg.services;
  }

  /** Leaves the record of a call that the circuit has released by itself. */
  public static void record(Calls calls, Trunk trunk, Cic cic, IsupMessage iam, Release release) {
    IncomingIsupLeg leg = calls.begin(call -> new IncomingIsupLeg(call, trunk, iam));
    leg.setCic(cic);
    leg.call.noteNumbers(iam);
    leg.released(release);
  }

  /** A procedure may release the call before it is set up. */
  @Override
  public void released(Release release) {
    if (services.iam().has(Parameters.CALLED_NUMBER)) {
      call.noteNumbers(services.iam());
    }
    super.released(release);
  }

  private void setUp(IsupMessage offered) {
    iam = offered;
    call.setUp(offered);
  }

  @Override
  public void prepare(Consumer<@Nullable Media> ready) {
    newBearer(iam, Direction.RECVONLY).open(null, ready);
  }

  @Override
  public void repeatAttempt(String why) {
    throw new IllegalStateException("an incoming call has no seizure to lose");
  }
}
