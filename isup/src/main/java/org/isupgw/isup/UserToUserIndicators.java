package org.isupgw.isup;

/** The user-to-user indicators (Q.767 C.3.37). */
public final class UserToUserIndicators {
  private static final Figure<UserToUserIndicators> FIGURE = new Figure<>("00");

  /** False in a request. */
  public static final Field<UserToUserIndicators, Boolean> RESPONSE = FIGURE.flag("response", "A");

  public static final Field<UserToUserIndicators, Service> SERVICE_1 =
      FIGURE.choice("service1", "CB", Service.class);
  public static final Field<UserToUserIndicators, Service> SERVICE_2 =
      FIGURE.choice("service2", "ED", Service.class);
  public static final Field<UserToUserIndicators, Service> SERVICE_3 =
      FIGURE.choice("service3", "GF", Service.class);
  public static final Field<UserToUserIndicators, Boolean> DISCARDED_BY_NETWORK =
      FIGURE.flag("discardedByNetwork", "H");
  public static final Indicators<UserToUserIndicators> EMPTY = FIGURE.empty();

  /** What is asked or answered about one service. */
  public enum Service {
    NO_INFORMATION,
    /** In a response; spare in a request. */
    NOT_PROVIDED,
    /** "Not essential" in a request, "provided" in a response. */
    NOT_ESSENTIAL_OR_PROVIDED,
    /** In a request; spare in a response. */
    ESSENTIAL
  }

  private UserToUserIndicators() {}
}
