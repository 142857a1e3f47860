package org.isupgw.gateway.demo;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.exchange.ExchangeCall;

/** Has the test exchange answer every call and play a tone until the caller hangs up. */
final class AnsweringMachine {
  static final int TONE = 440;

  private static final Duration TICK = Duration.ofMillis(20);
  private static final Set<MessageType> ENDINGS =
      Set.of(MessageType.REL, MessageType.RSC, MessageType.GRS);

  private final Rig rig;
  private final PrintWriter out;
  private final Map<Cic, ExchangeCall> calls = new HashMap<>();

  AnsweringMachine(Rig rig, PrintWriter out) {
    this.rig = rig;
    this.out = out;
  }

  void runUntil(BooleanSupplier stopped) {
    while (!stopped.getAsBoolean()) {
      rig.exchange.nextCall(TICK).ifPresent(this::answer);
      calls.values().removeIf(this::hasEnded);
    }
  }

  private void answer(ExchangeCall call) {
    rig.span.heard(call.cic().value()).clear();
    rig.span.play(call.cic().value(), TONE, DemoCall.LEVEL);
    calls.put(call.cic(), call.sends(acm()).sends(anm()));
    String number = call.iam().get(CALLED_NUMBER).map(PartyNumber::digits).orElse("no number");
    out.println("CIC " + call.cic() + ": answered a call to " + number);
  }

  private boolean hasEnded(ExchangeCall call) {
    IsupMessage message = call.next(Duration.ZERO).orElse(null);
    if (message == null || !ENDINGS.contains(message.type())) {
      return false;
    }
    int timeslot = call.cic().value();
    rig.span.silence(timeslot);
    if (message.type() == MessageType.REL) {
      call.sends(rlc());
    }
    out.println("CIC " + call.cic() + ": released");
    return true;
  }
}
