package org.isupgw.isup.profile;

/**
 * How many digits a called number may have, ST not counted.
 *
 * @param inIam in one IAM or SAM that we send
 * @param inAll in the IAM and its SAMs together
 */
public record MaxDigits(int inIam, int inAll) {
  /** The default is our own bound: twice the longest E.164 number, and a little more. */
  public static final Option<MaxDigits> OF_CALLED_NUMBER =
      Option.of("maxDigits", new MaxDigits(32, 32));
}
