package org.isupgw.isup;

/** The redirection information. Its second octet may be missing. */
public final class RedirectionInformation {
  private static final Figure<RedirectionInformation> FIGURE = new Figure<>("0000", 1);

  public static final Field<RedirectionInformation, Redirecting> REDIRECTING =
      FIGURE.choice("redirecting", "CBA", Redirecting.class);
  public static final Field<RedirectionInformation, RedirectionReason> ORIGINAL_REASON =
      FIGURE.coded(
          "originalReason", Span.letters("HGFE"), RedirectionReason::new, RedirectionReason::value);
  public static final Field<RedirectionInformation, Integer> COUNTER =
      FIGURE.number("counter", Span.letters("KJI"));
  public static final Field<RedirectionInformation, RedirectionReason> REASON =
      FIGURE.coded(
          "reason", Span.letters("PONM"), RedirectionReason::new, RedirectionReason::value);
  public static final Indicators<RedirectionInformation> EMPTY = FIGURE.empty();

  /** The values of {@link #REDIRECTING}. */
  public enum Redirecting {
    NONE,
    REROUTED,
    REROUTED_ALL_RESTRICTED,
    DIVERTED,
    DIVERTED_ALL_RESTRICTED,
    REROUTED_NUMBER_RESTRICTED,
    DIVERTED_NUMBER_RESTRICTED,
    SPARE
  }

  private RedirectionInformation() {}
}
