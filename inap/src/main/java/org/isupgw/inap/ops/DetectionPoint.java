package org.isupgw.inap.ops;

import java.util.Arrays;
import java.util.Optional;

/** EventTypeBCSM: a detection point of the originating (1-10) or terminating (12-18) call model. */
public enum DetectionPoint {
  ORIG_ATTEMPT_AUTHORIZED(1),
  COLLECTED_INFO(2),
  ANALYSED_INFORMATION(3),
  ROUTE_SELECT_FAILURE(4),
  O_BUSY(5),
  O_NO_ANSWER(6),
  O_ANSWER(7),
  O_MID_CALL(8),
  O_DISCONNECT(9),
  O_ABANDON(10),
  TERM_ATTEMPT_AUTHORIZED(12),
  T_BUSY(13),
  T_NO_ANSWER(14),
  T_ANSWER(15),
  T_MID_CALL(16),
  T_DISCONNECT(17),
  T_ABANDON(18);

  private static final int TWIN_DISTANCE = 8;

  private final int number;

  DetectionPoint(int number) {
    this.number = number;
  }

  public static Optional<DetectionPoint> of(int number) {
    return Arrays.stream(values()).filter(point -> point.number == number).findFirst();
  }

  public int number() {
    return number;
  }

  public boolean isTerminating() {
    return number >= TERM_ATTEMPT_AUTHORIZED.number;
  }

  /** The originating twin of a terminating point; otherwise this one. */
  public DetectionPoint originating() {
    if (this == TERM_ATTEMPT_AUTHORIZED) {
      return ORIG_ATTEMPT_AUTHORIZED;
    }
    return isTerminating() ? of(number - TWIN_DISTANCE).orElseThrow() : this;
  }

  /** The terminating twin of points 1 and 5 to 10; otherwise this one. */
  public DetectionPoint terminating() {
    if (this == ORIG_ATTEMPT_AUTHORIZED) {
      return TERM_ATTEMPT_AUTHORIZED;
    }
    return isTerminating() || number < O_BUSY.number
        ? this
        : of(number + TWIN_DISTANCE).orElseThrow();
  }
}
