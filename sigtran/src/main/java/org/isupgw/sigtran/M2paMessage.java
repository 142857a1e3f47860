package org.isupgw.sigtran;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** An M2PA message (RFC 4165 2), or input that is none. */
sealed interface M2paMessage {
  /** Sequence numbers have 24 bits. This one comes before the first message's, which is 0. */
  int LAST_NUMBER = 0xFFFFFF;

  /** The common header, BSN and FSN. */
  int HEADERS = 16;

  /** The priority octet, the service information octet and an ITU routing label. */
  int BEFORE_DATA = 6;

  int VERSION = 1;
  int CLASS = 11;
  int USER_DATA = 1;
  int LINK_STATUS = 2;

  /** The states of 2.3.2. */
  enum Status {
    ALIGNMENT(1),
    PROVING_NORMAL(2),
    PROVING_EMERGENCY(3),
    READY(4),
    PROCESSOR_OUTAGE(5),
    PROCESSOR_RECOVERED(6),
    BUSY(7),
    BUSY_ENDED(8),
    OUT_OF_SERVICE(9);

    final int code;

    Status(int code) {
      this.code = code;
    }
  }

  record Report(int bsn, int fsn, Status status) implements M2paMessage {
    byte[] encode() {
      return frame(LINK_STATUS, bsn, fsn, ByteBuffer.allocate(4).putInt(status.code).array());
    }
  }

  /** User Data without data. */
  record Ack(int bsn, int fsn) implements M2paMessage {
    byte[] encode() {
      return frame(USER_DATA, bsn, fsn, new byte[0]);
    }
  }

  record Data(int bsn, int fsn, Msu msu) implements M2paMessage {
    byte[] encode() {
      ByteBuffer out = ByteBuffer.allocate(BEFORE_DATA + msu.data().length);
      out.put((byte) 0).put((byte) (msu.networkIndicator() << 6 | msu.serviceIndicator()));
      int label = msu.dpc().value() | msu.opc().value() << 14 | msu.sls() << 28;
      out.order(ByteOrder.LITTLE_ENDIAN).putInt(label).put(msu.data());
      return frame(USER_DATA, bsn, fsn, out.array());
    }
  }

  /** User Data too short for a routing label. It has used up its number all the same. */
  record Stub(int bsn, int fsn) implements M2paMessage {}

  record Malformed(String what) implements M2paMessage {}

  static M2paMessage decode(byte[] octets) {
    ByteBuffer in = ByteBuffer.wrap(octets);
    if (octets.length < HEADERS || in.getInt(4) != octets.length) {
      return new Malformed("a message of the wrong length");
    }
    if (octets[0] != VERSION || octets[2] != CLASS) {
      return new Malformed("a message that is not M2PA version 1");
    }
    int bsn = in.getInt(8) & LAST_NUMBER;
    int fsn = in.getInt(12) & LAST_NUMBER;
    return switch (octets[3]) {
      case USER_DATA -> userData(bsn, fsn, octets);
      case LINK_STATUS -> report(bsn, fsn, octets.length < HEADERS + 4 ? 0 : in.getInt(HEADERS));
      default -> new Malformed("an unknown message type");
    };
  }

  private static M2paMessage userData(int bsn, int fsn, byte[] octets) {
    if (octets.length < HEADERS + BEFORE_DATA) {
      return octets.length == HEADERS ? new Ack(bsn, fsn) : new Stub(bsn, fsn);
    }
    int sio = Byte.toUnsignedInt(octets[HEADERS + 1]);
    int label = ByteBuffer.wrap(octets).order(ByteOrder.LITTLE_ENDIAN).getInt(HEADERS + 2);
    Spc opc = new Spc(label >>> 14 & 0x3FFF);
    Spc dpc = new Spc(label & 0x3FFF);
    byte[] data = Arrays.copyOfRange(octets, HEADERS + BEFORE_DATA, octets.length);
    return new Data(bsn, fsn, new Msu(opc, dpc, sio & 0xF, sio >> 6, label >>> 28, data));
  }

  private static M2paMessage report(int bsn, int fsn, int code) {
    for (Status status : Status.values()) {
      if (status.code == code) {
        return new Report(bsn, fsn, status);
      }
    }
    return new Malformed("an unknown link status");
  }

  private static byte[] frame(int type, int bsn, int fsn, byte[] body) {
    ByteBuffer out = ByteBuffer.allocate(HEADERS + body.length);
    out.put((byte) VERSION).put((byte) 0).put((byte) CLASS).put((byte) type);
    out.putInt(out.capacity()).putInt(bsn).putInt(fsn).put(body);
    return out.array();
  }
}
