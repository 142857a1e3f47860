package org.isupgw.sdp;

/**
 * The two rows, send and receive, that a status table has for one precondition type and one status
 * type (RFC 3312 5.1). All is seen from the party whose table it is.
 *
 * @param type "qos" or another token, in lower case
 * @param current the directions in which the resources are there
 * @param confirm the directions of which this party wants to be told
 */
public record Precondition(
    String type, Scope scope, Direction current, Strength send, Strength recv, Direction confirm) {
  public static final String QOS = "qos";

  /** The status type. */
  public enum Scope {
    LOCAL,
    REMOTE,
    E2E;

    Scope inverted() {
      return this == E2E ? E2E : this == LOCAL ? REMOTE : LOCAL;
    }
  }

  /** The weakest first (5.2). The last two say that it cannot be met (8 and 9). */
  public enum Strength {
    NONE,
    OPTIONAL,
    MANDATORY,
    FAILURE,
    UNKNOWN;

    boolean isAtLeast(Strength other) {
      return compareTo(other) >= 0;
    }

    Strength orStronger(Strength other) {
      return isAtLeast(other) ? this : other;
    }

    Strength orWeaker(Strength other) {
      return isAtLeast(other) ? other : this;
    }
  }

  /** With nothing there and nothing desired. */
  static Precondition blank(String type, Scope scope) {
    return new Precondition(
        type, scope, Direction.INACTIVE, Strength.NONE, Strength.NONE, Direction.INACTIVE);
  }

  boolean isQos() {
    return type.equals(QOS);
  }

  boolean isAbout(Precondition other) {
    return type.equals(other.type) && scope == other.scope;
  }

  /** The directions that are desired at least so strongly. */
  Direction desired(Strength least) {
    return Direction.of(send.isAtLeast(least), recv.isAtLeast(least));
  }

  /** The mandatory directions that are not there. */
  Direction lacking() {
    return desired(Strength.MANDATORY).without(current);
  }

  /** The directions that the table's party sees to itself. It knows only qos. */
  Direction own() {
    return Direction.of(isQos() && scope != Scope.REMOTE, isQos() && scope == Scope.LOCAL);
  }

  /** As the other party sees it (table 4). */
  Precondition inverted() {
    return new Precondition(
        type,
        scope.inverted(),
        current.reversed(),
        /* send= */ recv,
        /* recv= */ send,
        confirm.reversed());
  }

  Precondition withCurrent(Direction there) {
    return new Precondition(type, scope, there, send, recv, confirm);
  }

  Precondition withConfirm(Direction wanted) {
    return new Precondition(type, scope, current, send, recv, wanted);
  }

  Precondition withStrengths(Strength sending, Strength receiving) {
    return new Precondition(type, scope, current, sending, receiving, confirm);
  }

  /** At least so strong in those directions. */
  Precondition raised(Direction ways, Strength least) {
    return withStrengths(
        ways.sends() ? send.orStronger(least) : send,
        ways.receives() ? recv.orStronger(least) : recv);
  }
}
