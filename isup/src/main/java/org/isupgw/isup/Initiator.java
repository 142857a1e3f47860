package org.isupgw.isup;

/** Who suspended or resumed a call (Q.767 C.3.33). */
public enum Initiator {
  SUBSCRIBER,
  NETWORK
}
