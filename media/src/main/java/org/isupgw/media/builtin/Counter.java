package org.isupgw.media.builtin;

/** What the built-in gateway counts; docs/builtin-gateway.md explains each. */
enum Counter {
  MALFORMED,
  WRONG_SOURCE,
  SPAN_SENT,
  SPAN_RECEIVED,
  SPAN_LATE,
  RTP_SENT,
  RTP_RECEIVED,
  RTP_LATE,
  RTP_IGNORED,
  SOCKET_ERRORS,
  STALLS,
  CONNECTIONS_OPENED,
  CONNECTIONS_CLOSED
}
