package org.isupgw.isup;

/** The message compatibility information: what a node that does not know the message shall do. */
public final class MessageCompatibility {
  private static final Figure<MessageCompatibility> FIGURE = new Figure<>("80");

  /** False means transit interpretation. */
  public static final Field<MessageCompatibility, Boolean> END_NODE = FIGURE.flag("endNode", "A");

  public static final Field<MessageCompatibility, Boolean> RELEASE_CALL =
      FIGURE.flag("releaseCall", "B");
  public static final Field<MessageCompatibility, Boolean> SEND_NOTIFICATION =
      FIGURE.flag("sendNotification", "C");
  public static final Field<MessageCompatibility, Boolean> DISCARD_MESSAGE =
      FIGURE.flag("discardMessage", "D");
  public static final Field<MessageCompatibility, PassOnNotPossible> PASS_ON_NOT_POSSIBLE =
      FIGURE.choice("passOnNotPossible", "E", PassOnNotPossible.class);
  public static final Field<MessageCompatibility, Broadband> BROADBAND =
      FIGURE.choice("broadband", "GF", Broadband.class);
  public static final Indicators<MessageCompatibility> EMPTY = FIGURE.empty();

  /** What to do when the message should be passed on and cannot be. */
  public enum PassOnNotPossible {
    RELEASE_CALL,
    DISCARD_MESSAGE
  }

  /** What to do at the border to broadband ISUP. */
  public enum Broadband {
    PASS_ON,
    DISCARD_MESSAGE,
    RELEASE_CALL,
    RESERVED
  }

  private MessageCompatibility() {}
}
