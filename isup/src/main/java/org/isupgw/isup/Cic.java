package org.isupgw.isup;

/** A circuit identification code: 12 bits (Q.767 C.1.2). */
public record Cic(int value) implements Comparable<Cic> {
  public static final int MAX = 0xFFF;

  public Cic {
    Check.range("a CIC", value, MAX);
  }

  @Override
  public int compareTo(Cic other) {
    return Integer.compare(value, other.value);
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }
}
