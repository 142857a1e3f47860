package org.isupgw.sigtran;

import java.util.Arrays;
import java.util.Optional;

/**
 * The MTP3 network management messages of an end point: heading codes H0 and H1, and the octets of
 * the one value that follows them, least significant first.
 */
enum Mtp3Signal {
  /** Changeover order and acknowledgement, with a 7-bit FSN. */
  COO(0x1, 0x1, 1),
  COA(0x1, 0x2, 1),
  /** The same with a 24-bit FSN (RFC 4165 4.2.3). */
  XCO(0x1, 0x3, 3),
  XCA(0x1, 0x4, 3),
  /** Changeback declaration and acknowledgement, with a code that pairs them. */
  CBD(0x1, 0x5, 1),
  CBA(0x1, 0x6, 1),
  /** Emergency changeover, with no FSN. */
  ECO(0x2, 0x1, 0),
  ECA(0x2, 0x2, 0),
  /** Transfer controlled, prohibited, restricted and allowed, with the destination. */
  TFC(0x3, 0x2, 2),
  TFP(0x4, 0x1, 2),
  TFR(0x4, 0x3, 2),
  TFA(0x4, 0x5, 2),
  /** Route set test, for a prohibited and for a restricted destination. */
  RST(0x5, 0x1, 2),
  RSR(0x5, 0x2, 2),
  /** Link inhibit, uninhibit, uninhibited and inhibit denied. */
  LIN(0x6, 0x1, 0),
  LUN(0x6, 0x2, 0),
  LUA(0x6, 0x4, 0),
  LID(0x6, 0x5, 0),
  /** Traffic restart allowed. */
  TRA(0x7, 0x1, 0),
  /** User part unavailable: the destination, then four bits each of user part and cause. */
  UPU(0xA, 0x1, 3);

  static final int MANAGEMENT = 0;

  private final byte heading;
  private final int octets;

  Mtp3Signal(int h0, int h1, int octets) {
    this.heading = (byte) (h1 << 4 | h0);
    this.octets = octets;
  }

  static Optional<Mtp3Signal> of(byte[] data) {
    return Arrays.stream(values()).filter(s -> data.length > 0 && s.heading == data[0]).findFirst();
  }

  boolean fits(byte[] data) {
    return data.length > octets;
  }

  int value(byte[] data) {
    int value = 0;
    for (int i = octets; i > 0; i--) {
      value = value << 8 | Byte.toUnsignedInt(data[i]);
    }
    return value;
  }

  /** The message. In place of an SLS it has the code of the link it is about, or else 0. */
  Msu message(SignallingPoint from, Spc to, int slc, int value) {
    byte[] data = new byte[1 + octets];
    data[0] = heading;
    for (int i = 0; i < octets; i++) {
      data[1 + i] = (byte) (value >>> (8 * i));
    }
    return new Msu(from.pointCode(), to, MANAGEMENT, from.networkIndicator(), slc, data);
  }
}
