package org.isupgw.db;

import java.time.Instant;

/**
 * The record that a call is to get if the gateway dies before it has written a better one.
 *
 * @param call of type interrupted while the call is up, and final once it has ended
 * @param uptimeMs when it was so, on the store's monotonic clock
 */
record OpenCall(CallRecord call, long uptimeMs) {
  /** The record, given the last moment at which the gateway is known to have lived. */
  CallRecord closedAt(long aliveMs) {
    Instant noted = call.releaseTime();
    if (call.type() != RecordType.INTERRUPTED || noted == null || aliveMs <= uptimeMs) {
      return call;
    }
    long further = aliveMs - uptimeMs;
    return call.toBuilder()
        .releaseTime(noted.plusMillis(further))
        .durationMs(call.answerTime() == null ? 0 : call.durationMs() + further)
        .build();
  }
}
