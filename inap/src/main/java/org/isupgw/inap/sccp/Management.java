package org.isupgw.inap.sccp;

import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;

/**
 * A message of SCCP management about one subsystem.
 *
 * @param congestion the level of an SSC, 1 to 8; otherwise zero
 */
public record Management(Type type, PointCode pointCode, int ssn, int congestion) {
  /** The subsystem number of SCCP management, which also stands for a node's whole SCCP. */
  public static final int SSN = 1;

  /** The format identifiers. */
  public enum Type {
    /** Subsystem allowed. */
    SSA(1),
    /** Subsystem prohibited. */
    SSP(2),
    /** Subsystem status test. */
    SST(3),
    /** Out-of-service request, between replicated subsystems. */
    SOR(4),
    /** Out-of-service grant, between replicated subsystems. */
    SOG(5),
    /** SCCP or subsystem congested. */
    SSC(6);

    private final int code;

    Type(int code) {
      this.code = code;
    }
  }

  public Management(Type type, PointCode pointCode, int ssn) {
    this(type, pointCode, ssn, 0);
  }

  public static Management decode(Octets data) throws SccpException {
    Cursor in = new Cursor(data);
    int code = in.octet();
    int ssn = in.octet();
    PointCode pointCode = in.pointCode();
    in.octet(); // The multiplicity indicator, of national use.
    for (Type type : Type.values()) {
      if (type.code == code) {
        return new Management(type, pointCode, ssn, type == Type.SSC ? in.octet() & 0xF : 0);
      }
    }
    throw new SccpException("management format " + code + " is unknown");
  }

  /** The message in its UDT, from the management of one node to that of another. */
  public Unitdata between(PointCode from, PointCode to) {
    int low = pointCode.value() & 0xFF;
    int high = pointCode.value() >> 8;
    Octets data =
        type == Type.SSC
            ? Octets.of(type.code, ssn, low, high, 0, congestion)
            : Octets.of(type.code, ssn, low, high, 0);
    return Unitdata.udt(0, SccpAddress.of(to, SSN), SccpAddress.of(from, SSN), data);
  }
}
