package org.isupgw.isup;

/**
 * The UID action and UID capability indicators: what is asked for, or what can be done, during a
 * user interactive dialogue.
 */
public final class UserDialogue {
  private static final Figure<UserDialogue> FIGURE = new Figure<>("80");

  public static final Field<UserDialogue, Boolean> THROUGH_CONNECTION =
      FIGURE.flag("throughConnection", "A");
  public static final Field<UserDialogue, Boolean> STOP_T9 = FIGURE.flag("stopT9", "B");
  public static final Indicators<UserDialogue> EMPTY = FIGURE.empty();

  private UserDialogue() {}
}
