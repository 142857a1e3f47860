package org.isupgw.capture;

import static org.isupgw.capture.Octets.octet;

import java.nio.ByteBuffer;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;

/** M3UA, M2UA and M2PA. They share a header, whose message class tells them apart. */
final class AdaptationLayer {
  private static final int HEADER = 8;
  private static final int LAST_CLASS = 11;

  // Version, spare, class and type.
  private static final int M3UA_DATA = 0x01000101;
  private static final int M2UA_DATA = 0x01000601;
  private static final int M2PA_USER_DATA = 0x01000B01;

  private static final int M3UA_PROTOCOL_DATA = 0x0210;
  private static final int M3UA_DRAFT_6_PROTOCOL_DATA = 0x0002;
  private static final int M2UA_PROTOCOL_DATA = 0x0300;
  private static final int M2PA_HEADERS = 16;

  private final Findings findings;
  private final MtpLayer mtp;

  AdaptationLayer(Findings findings, MtpLayer mtp) {
    this.findings = findings;
    this.mtp = mtp;
  }

  /** As {@link Payloads#length}. */
  static int length(ByteBuffer start) {
    if (start.limit() < HEADER) {
      return octet(start, 0) == 1 ? Payloads.UNDECIDED : Payloads.NO_MESSAGE;
    }
    int length = start.getInt(4);
    boolean header = start.getChar(0) == 0x0100 && octet(start, 2) <= LAST_CLASS;
    return header && length >= HEADER && length <= 0xFFFF ? length : Payloads.NO_MESSAGE;
  }

  void read(ByteBuffer octets) {
    switch (octets.getInt(0)) {
      case M3UA_DATA -> findings.within("M3UA message", () -> m3ua(message(octets)));
      case M2UA_DATA -> findings.within("M2UA message", () -> m2ua(message(octets)));
      case M2PA_USER_DATA -> findings.within("M2PA message", () -> m2pa(message(octets)));
      default -> {} // Management carries no ISUP.
    }
  }

  /** Senders differ on whether the length counts the last padding, and on whether they send it. */
  private static ByteBuffer message(ByteBuffer octets) {
    int length = octets.getInt(4);
    return length == Octets.padded(octets.limit()) ? octets : octets.slice(0, length);
  }

  /** RFC 4666 3.3.1. Draft 6 carried the MTP3 message as it is. */
  private void m3ua(ByteBuffer message) {
    for (int at = HEADER; at < message.limit(); at = next(message, at)) {
      if (message.getChar(at) == M3UA_PROTOCOL_DATA) {
        protocolData(value(message, at));
        return;
      } else if (message.getChar(at) == M3UA_DRAFT_6_PROTOCOL_DATA) {
        mtp.message(value(message, at));
        return;
      }
    }
    findings.unreadable("the M3UA message has no protocol data");
  }

  private void protocolData(ByteBuffer data) {
    if (!findings.wants(octet(data, 8))) {
      return;
    }
    if ((data.getInt(0) | data.getInt(4)) >>> 14 != 0) {
      findings.unreadable("a point code has more than 14 bits, so this is not ITU ISUP");
      return;
    }
    Spc opc = new Spc(data.getInt(0));
    Spc dpc = new Spc(data.getInt(4));
    byte[] user = Octets.copy(Octets.from(data, 12));
    findings.message(new Msu(opc, dpc, octet(data, 8), octet(data, 9), octet(data, 11), user));
  }

  /** RFC 3331 3.3.1.1. */
  private void m2ua(ByteBuffer message) {
    for (int at = HEADER; at < message.limit(); at = next(message, at)) {
      if (message.getChar(at) == M2UA_PROTOCOL_DATA) {
        mtp.message(value(message, at));
        return;
      }
    }
    findings.unreadable("the M2UA message has no protocol data 1");
  }

  /** RFC 4165 2.3.1: a priority octet comes first. Without data, the message only acknowledges. */
  private void m2pa(ByteBuffer message) {
    if (message.limit() != M2PA_HEADERS) {
      mtp.message(Octets.from(message, M2PA_HEADERS + 1));
    }
  }

  private static ByteBuffer value(ByteBuffer message, int parameter) {
    return message.slice(parameter + 4, message.getChar(parameter + 2) - 4);
  }

  private static int next(ByteBuffer message, int parameter) {
    return parameter + 4 + Octets.padded(value(message, parameter).limit());
  }
}
