package org.isupgw.gateway.call.isup;

import java.util.Objects;
import java.util.Optional;
import org.isupgw.gateway.call.Call;
import org.isupgw.gateway.call.Ending;
import org.isupgw.gateway.call.Leg;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** A call that we offer to an exchange. The IAM leaves once the bearer is ready. */
public final class OutgoingIsupLeg extends IsupLeg implements Leg.Outgoing {
  /** Q.767 D.2.9.1 sets no limit to repeat attempts. */
  private static final int MAX_SEIZURES = 3;

  private @Nullable IsupMessage iam;
  private @Nullable Media offer;
  private int seizures;

  public OutgoingIsupLeg(Call call, Trunk trunk) {
    super(call, trunk);
  }

  @Override
  public void start(IsupMessage toSend, @Nullable Media offered) {
    iam = toSend;
    offer = offered;
    seize(toSend);
  }

  @Override
  public void repeatAttempt(String why) {
    closeBearer();
    hold(null);
    if (seizures < MAX_SEIZURES) {
      seize(Objects.requireNonNull(iam));
    } else {
      String reason = name() + ": " + why + ", on the last of " + seizures + " circuits tried";
      call.end(this, Ending.ours(CauseValue.NO_CIRCUIT_AVAILABLE, reason));
    }
  }

  /** After pre-emption or a portability query, which do not count as repeat attempts. */
  private void seizeAnew() {
    closeBearer();
    hold(null);
    seizures--;
    seize(Objects.requireNonNull(iam));
  }

  private void seize(IsupMessage toSend) {
    seizures++;
    Optional<IsupCall> seized = services.seize(toSend, this::seizeAnew);
    if (seized.isEmpty()) {
      return;
    }
    hold(seized.get());
    newBearer(toSend, Direction.SENDONLY)
        .open(
            offer,
            local -> {
              call.describe(this, local);
              send(toSend);
            });
  }
}
