package org.isupgw.lab;

/** A party of the lab did not get what its script said it would. */
public final class UnmetExpectation extends AssertionError {
  private static final long serialVersionUID = 1;

  public UnmetExpectation(String message) {
    super(message);
  }
}
