package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;

import org.isupgw.isup.IsupMessage;

/** The link next to the circuit. */
final class CircuitEnd extends Procedure {
  CircuitEnd(ServiceCall call) {
    super(call);
  }

  @Override
  void received(IsupMessage message) {
    if (isAnswer(message)) {
      call.life.answered();
    }
    super.received(message);
  }

  @Override
  void send(IsupMessage message) {
    if (call.life.state() instanceof ChainState.OnCircuit state) {
      if (message.type() == IAM) {
        call.setSignalledIam(message);
      } else if (message.type() == SAM) {
        call.setIam(extended(call.iam(), message));
        call.setSignalledIam(extended(call.signalledIam(), message));
      } else if (call.isIncoming() && isAnswer(message)) {
        call.life.answered();
      }
      state.circuit().send(message);
    }
  }

  @Override
  void release(IsupMessage rel, boolean hungUp) {
    call.life.release(rel);
  }

  /** The stored IAM is kept up to date (Q.767 D.2.3.4). */
  private static IsupMessage extended(IsupMessage iam, IsupMessage sam) {
    String more = sam.get(SUBSEQUENT_NUMBER).orElseThrow().signals();
    return iam.get(CALLED_NUMBER)
        .map(called -> iam.with(CALLED_NUMBER, called.withSignals(called.signals() + more)))
        .orElse(iam);
  }

  private static boolean isAnswer(IsupMessage message) {
    return message.type() == ANM || message.type() == CON;
  }
}
