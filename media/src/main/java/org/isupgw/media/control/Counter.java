package org.isupgw.media.control;

/** What every controller counts; docs/media.md explains each. */
public enum Counter {
  MALFORMED,
  WRONG_SOURCE,
  OVERFLOWS,
  SOCKET_ERRORS,
  COMMANDS_SENT,
  COMMANDS_DELAYED,
  COMMANDS_RECEIVED,
  RETRANSMISSIONS,
  TIMEOUTS,
  DUPLICATES,
  REFUSALS,
  DELETIONS_ABANDONED
}
