package org.isupgw.sdp;

import java.util.Locale;

/** Which ways media flows, seen from the party that wrote the description (RFC 3264 5.1). */
public enum Direction {
  SENDRECV,
  SENDONLY,
  RECVONLY,
  INACTIVE;

  public static Direction of(boolean sends, boolean receives) {
    if (sends) {
      return receives ? SENDRECV : SENDONLY;
    }
    return receives ? RECVONLY : INACTIVE;
  }

  public boolean sends() {
    return this == SENDRECV || this == SENDONLY;
  }

  public boolean receives() {
    return this == SENDRECV || this == RECVONLY;
  }

  /** The same flow, seen from the other party. */
  public Direction reversed() {
    return of(receives(), sends());
  }

  /** The ways that both allow. */
  public Direction and(Direction other) {
    return of(sends() && other.sends(), receives() && other.receives());
  }

  /** The ways that either allows. */
  public Direction or(Direction other) {
    return of(sends() || other.sends(), receives() || other.receives());
  }

  /** The ways that the other lacks. */
  public Direction without(Direction other) {
    return of(sends() && !other.sends(), receives() && !other.receives());
  }

  /** The SDP attribute. */
  public String attribute() {
    return name().toLowerCase(Locale.ROOT);
  }
}
