package org.isupgw.sigtran;

/** A 14-bit ITU signalling point code, as it stands in a routing label. */
public record Spc(int value) {
  public Spc {
    if (value < 0 || value > 0x3FFF) {
      throw new IllegalArgumentException("point code " + value + " is outside 0-16383");
    }
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }
}
