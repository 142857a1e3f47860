package org.isupgw.sigtran;

/** RFC 4666 4.3.1. */
enum AspState {
  DOWN,
  INACTIVE,
  ACTIVE
}
