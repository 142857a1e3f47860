package org.isupgw.inap.ops;

/** How an event is reported: with the call held, with the call going on, or not at all. */
public enum MonitorMode {
  INTERRUPTED,
  NOTIFY_AND_CONTINUE,
  TRANSPARENT
}
