package org.isupgw.media.mgcp;

/** What the call agent counts; docs/media.md explains each. */
enum Counter {
  MALFORMED,
  WRONG_SOURCE,
  OVERFLOWS,
  SOCKET_ERRORS,
  COMMANDS_SENT,
  COMMANDS_RECEIVED,
  RETRANSMISSIONS,
  TIMEOUTS,
  DUPLICATES,
  REFUSALS,
  DELETIONS_ABANDONED
}
