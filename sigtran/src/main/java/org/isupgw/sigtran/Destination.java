package org.isupgw.sigtran;

import java.util.Comparator;

/**
 * A far point code as one of our signalling points sees it. Two networks can have the same code.
 */
public record Destination(SignallingPoint own, Spc pointCode) implements Comparable<Destination> {
  private static final Comparator<Destination> ORDER =
      Comparator.<Destination>comparingInt(d -> d.pointCode.value())
          .thenComparingInt(d -> d.own.networkIndicator())
          .thenComparingInt(d -> d.own.pointCode().value());

  /** Where a message that we send is to go. */
  static Destination of(Msu outgoing) {
    return new Destination(
        new SignallingPoint(outgoing.opc(), outgoing.networkIndicator()), outgoing.dpc());
  }

  @Override
  public int compareTo(Destination other) {
    return ORDER.compare(this, other);
  }
}
