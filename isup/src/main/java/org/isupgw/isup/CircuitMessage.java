package org.isupgw.isup;

/** A message with the circuit it is about, as MTP carries it. */
public record CircuitMessage(Cic cic, IsupMessage message) {
  @Override
  public String toString() {
    return "CIC " + cic + " " + message;
  }
}
