package org.isupgw.lab.load;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A call of which both ends are over.
 *
 * @param id counts from 1 in each generator; the last nine digits of the calling number
 * @param answered whether the caller got the answer
 * @param failure null if the call was answered, held and released at both ends; else its class,
 *     such as "SIP 503 with Retry-After", "cause 34" or "time-out: no answer"
 * @param held from the answer until either end was released; zero without an answer
 * @param clearing from then until both ends were over; zero without an answer
 */
public record EndedCall(
    int id,
    boolean fromSip,
    Kind kind,
    boolean answered,
    @Nullable String failure,
    Duration held,
    Duration clearing) {

  /** The calling number, as a call record has it. */
  public String calling() {
    return Numbers.COUNTRY + Numbers.calling(id);
  }

  /** The id in a calling number of any form, or -1. */
  public static int idOf(String number) {
    return Numbers.id(number);
  }
}
