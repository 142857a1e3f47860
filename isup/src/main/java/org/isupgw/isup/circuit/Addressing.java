package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.PartyNumber;

/** Overlap sending (Q.767 D.2.1.2.1). */
final class Addressing {
  /** The most that Q.767 Table C-19 allows. */
  private static final int SAM_SIGNALS = 16;

  private Addressing() {}

  /** The IAM with no more than so many address signals, and SAMs for the rest. */
  static List<IsupMessage> split(IsupMessage iam, int most) {
    PartyNumber called = iam.get(CALLED_NUMBER).orElse(null);
    if (called == null || called.signals().length() <= most) {
      return List.of(iam);
    }
    String signals = called.signals();
    List<IsupMessage> parts = new ArrayList<>();
    parts.add(iam.with(CALLED_NUMBER, called.withSignals(signals.substring(0, most))));
    for (int at = most; at < signals.length(); at += SAM_SIGNALS) {
      String next = signals.substring(at, Math.min(at + SAM_SIGNALS, signals.length()));
      parts.add(IsupMessage.of(SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent(next)));
    }
    return parts;
  }
}
