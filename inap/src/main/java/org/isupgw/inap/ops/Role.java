package org.isupgw.inap.ops;

/** An end of an INAP dialogue. */
public enum Role {
  /** The switch, with its resources. */
  SSF,
  /** The service control point. */
  SCF
}
