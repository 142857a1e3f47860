package org.isupgw.isup;

/** The SCCP methods that a call can use. */
public enum SccpMethod {
  NO_INDICATION,
  CONNECTIONLESS,
  CONNECTION_ORIENTED,
  BOTH
}
