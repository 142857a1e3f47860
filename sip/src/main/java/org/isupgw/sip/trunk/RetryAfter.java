package org.isupgw.sip.trunk;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.mapping.sip.SipHeaders;

/** Reads the Retry-After header (RFC 3261 20.33). */
final class RetryAfter {
  /** One wrong header must not take a peer out for a day. One that means it says it again. */
  static final Duration LONGEST = Duration.ofMinutes(5);

  /** The seconds, before a comment or parameters. */
  private static final Pattern SECONDS =
      Pattern.compile("\\s*0*([0-9]{1,64})\\s*(?:[(;].*)?", Pattern.DOTALL);

  private RetryAfter() {}

  /** Empty if the header is absent, unreadable or 0. */
  static Optional<Duration> of(SipHeaders headers) {
    return headers
        .first("Retry-After")
        .map(SECONDS::matcher)
        .filter(Matcher::matches)
        .map(found -> new BigInteger(found.group(1)).min(BigInteger.valueOf(LONGEST.toSeconds())))
        .filter(seconds -> seconds.signum() > 0)
        .map(seconds -> Duration.ofSeconds(seconds.longValue()));
  }
}
