package org.isupgw.inap.ops;

/** A party of the call. */
public enum LegId {
  CALLING(1),
  CALLED(2);

  private final int number;

  LegId(int number) {
    this.number = number;
  }

  public int number() {
    return number;
  }
}
