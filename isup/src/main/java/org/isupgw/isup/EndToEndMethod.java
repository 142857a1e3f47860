package org.isupgw.isup;

/** The end-to-end signalling methods that a call can use. */
public enum EndToEndMethod {
  NONE,
  PASS_ALONG,
  SCCP,
  BOTH
}
