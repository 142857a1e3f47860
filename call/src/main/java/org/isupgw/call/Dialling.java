package org.isupgw.call;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.service.CallProgress;

/** The address signals that come after a call has been routed. */
final class Dialling {
  private PartyNumber later = PartyNumber.subsequent("");
  private boolean open;

  void begin() {
    open = true;
  }

  /** The far side has taken the number as it is. */
  void close() {
    open = false;
  }

  /** An exchange may ask or tell other things while it waits for digits. */
  void heard(IsupMessage backward) {
    if (backward.type() == MessageType.ACM || CallProgress.isAnswer(backward)) {
      close();
    }
  }

  /** Lets this step add signals, and has nobody wait for more. */
  void briefly(Runnable step) {
    begin();
    step.run();
    close();
  }

  boolean isOpen() {
    return open;
  }

  boolean hasEnded() {
    return later.endsWithSt();
  }

  /** False if they come too late to count. */
  boolean add(String signals) {
    if (!open) {
      return false;
    }
    later = later.withSignals(later.signals() + signals);
    open = !later.endsWithSt();
    return true;
  }

  String digits() {
    return later.digits();
  }

  /** The IAM with these signals after its own, however the route has rewritten those. */
  IsupMessage extend(IsupMessage iam) {
    return iam.get(CALLED_NUMBER)
        .filter(called -> !later.signals().isEmpty())
        .map(
            called ->
                iam.with(CALLED_NUMBER, called.withSignals(called.digits() + later.signals())))
        .orElse(iam);
  }
}
