package org.isupgw.sip.trunk;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.mapping.sip.SipHeaders;

/** Reads the Retry-After header (RFC 3261 20.33). */
public final class RetryAfter {
  /** One wrong header must not take a peer out for a day. One that means it says it again. */
  static final Duration LONGEST = Duration.ofMinutes(5);

  /** The seconds, before a comment or parameters. */
  private static final Pattern SECONDS =
      Pattern.compile("\\s*0*([0-9]{1,64})\\s*(?:[(;].*)?", Pattern.DOTALL);

  private static final BigInteger MOST_SECONDS = BigInteger.valueOf(Integer.MAX_VALUE);

  private RetryAfter() {}

  /** Empty if the header is absent, and zero if it is unreadable. */
  public static Optional<Duration> stated(SipHeaders headers) {
    return headers
        .first("Retry-After")
        .map(SECONDS::matcher)
        .map(found -> found.matches() ? new BigInteger(found.group(1)) : BigInteger.ZERO)
        .map(seconds -> Duration.ofSeconds(seconds.min(MOST_SECONDS).longValue()));
  }

  /** How long new calls are held back. Empty if the header is absent, unreadable or 0. */
  static Optional<Duration> of(SipHeaders headers) {
    return stated(headers)
        .filter(time -> !time.isZero())
        .map(time -> time.compareTo(LONGEST) > 0 ? LONGEST : time);
  }
}
