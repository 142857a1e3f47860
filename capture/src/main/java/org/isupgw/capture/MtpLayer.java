package org.isupgw.capture;

import static org.isupgw.capture.Octets.octet;

import java.nio.ByteBuffer;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;

/** MTP2 signal units, and MTP3 messages with the ITU routing label. */
final class MtpLayer {
  private static final int SHORTEST_MSU = 3;
  private static final int LONG_MSU = 63;
  private static final int FCS_LENGTH = 2;

  /** What the CRC of HDLC leaves after a frame and its own check sequence (RFC 1662 C.2). */
  private static final int GOOD_FCS = 0xF0B8;

  private final Findings findings;

  MtpLayer(Findings findings) {
    this.findings = findings;
  }

  /**
   * No link type says whether the check sequence was kept. The length indicator shows it, except in
   * a long message, where only the sum can.
   *
   * @param extended has the 12-bit sequence numbers and 9-bit length of a high-speed link
   */
  void signalUnit(ByteBuffer unit, boolean extended) {
    int header = extended ? 6 : 3;
    int length = extended ? octet(unit, 4) | (octet(unit, 5) & 1) << 8 : octet(unit, 2) & 0x3F;
    int rest = unit.limit() - header;
    if (length < SHORTEST_MSU) {
      return;
    }
    if (!extended && length == LONG_MSU && rest >= LONG_MSU) {
      length = endsWithFcs(unit) ? rest - FCS_LENGTH : rest;
    }
    if (rest < length || rest > length + FCS_LENGTH) {
      findings.tooShort("signal unit");
    } else {
      message(unit.slice(header, length));
    }
  }

  /** From the service information octet on. */
  void message(ByteBuffer message) {
    int service = octet(message, 0);
    if (findings.wants(service & 0x0F)) {
      int label = Integer.reverseBytes(message.getInt(1));
      Spc opc = new Spc((label >> 14) & 0x3FFF);
      Spc dpc = new Spc(label & 0x3FFF);
      byte[] user = Octets.copy(Octets.from(message, 5));
      findings.message(new Msu(opc, dpc, service & 0x0F, service >> 6, label >>> 28, user));
    }
  }

  private static boolean endsWithFcs(ByteBuffer unit) {
    int crc = 0xFFFF;
    for (int i = 0; i < unit.limit(); i++) {
      crc ^= octet(unit, i);
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ 0x8408;
      }
    }
    return crc == GOOD_FCS;
  }
}
