package org.isupgw.isup.profile;

/**
 * What is done about a value that a profile does not permit: the actions of Q.767 Table 9.
 *
 * @param number the value to use, or the cause to release with
 */
public record Remedy(Kind kind, int number) {
  /** The value stays. */
  public static final Remedy PASS = new Remedy(Kind.PASS, 0);

  public static final Remedy DROP = new Remedy(Kind.DROP_PARAMETER, 0);

  /** The parameter is dropped, and its sender told. */
  public static final Remedy UNRECOGNISED = new Remedy(Kind.UNRECOGNISED, 0);

  public static final Remedy DROP_MESSAGE = new Remedy(Kind.DROP_MESSAGE, 0);

  /** The kinds of remedy. */
  public enum Kind {
    PASS,
    USE,
    DROP_PARAMETER,
    UNRECOGNISED,
    DROP_MESSAGE,
    RELEASE
  }

  static Remedy use(int value) {
    return new Remedy(Kind.USE, value);
  }

  public static Remedy release(int cause) {
    return new Remedy(Kind.RELEASE, cause);
  }
}
