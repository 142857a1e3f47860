package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.Parameters.NATIONAL_SIGNAL;

import java.util.Map;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.GermanFf.SignalType;
import org.isupgw.isup.IsupMessage;

/** The signals of operators and of pulse signalling in NANA (163 TR 75.98 3.110). */
final class OperatorSignals extends Procedure {
  private static final Map<SignalType, CauseValue> CLEARING =
      Map.of(SignalType.TAS, CauseValue.USER_BUSY, SignalType.GAS, CauseValue.NO_CIRCUIT_AVAILABLE);

  OperatorSignals(ServiceCall call) {
    super(call);
  }

  static Optional<SignalType> signal(IsupMessage message) {
    return message.type() == NANA
        ? message.get(NATIONAL_SIGNAL).map(signal -> signal.get(GermanFf.Signal.TYPE))
        : Optional.empty();
  }

  static IsupMessage nana(SignalType signal) {
    return IsupMessage.of(NANA)
        .with(NATIONAL_SIGNAL, GermanFf.Signal.EMPTY.with(GermanFf.Signal.TYPE, signal));
  }

  @Override
  void received(IsupMessage message) {
    signal(message)
        .filter(any -> !call.role().passes(NANA))
        .ifPresentOrElse(this::take, () -> super.received(message));
  }

  private void take(SignalType signal) {
    CauseValue cause = CLEARING.get(signal);
    // These two are for the exchange that supervises the call to act on.
    if (cause != null && !call.isIncoming() && !call.isAnswered()) {
      call.clear(call.rel(cause), "the far exchange sent NANA: " + signal);
    } else if (call.facts.noteFirst("operatorSignal", signal)) {
      call.trunk.maintenance().accept(call.describe() + ": NANA ignored: " + signal);
    }
  }
}
