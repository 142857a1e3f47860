package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.profile.IsupTimer.T6;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.Way;

/** Holds the messages of a call to the {@link Way} that the circuit's profile gives them. */
final class Directions {
  private Directions() {}

  static boolean maySend(Circuit circuit, IsupMessage message) {
    IsupCall call = circuit.call();
    return call == null || allows(circuit, message, !call.incoming);
  }

  /** A call that an older release saved may be suspended from the calling side, and must resume. */
  static boolean mayReceive(Circuit circuit, IsupMessage message) {
    IsupCall call = circuit.call();
    return call == null
        || allows(circuit, message, call.incoming)
        || (message.type() == RES && circuit.isRunning(T6));
  }

  private static boolean allows(Circuit circuit, IsupMessage message, boolean forward) {
    return Way.of(circuit.profile(), message).allows(forward, circuit.phase() == ANSWERED);
  }
}
