package org.isupgw.lab.capture;

import static org.isupgw.lab.capture.Octets.octet;
import static org.isupgw.lab.capture.Octets.padded;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;

/**
 * The MSUs of one frame. Each layer is a method that hands its payload to the next, so another link
 * type or adaptation layer is one more case.
 */
final class Dissection {
  static final int LINKTYPE_RAW = 101;
  static final int IP_SCTP = 132;
  static final int SCTP_DATA = 0;
  static final int SCTP_UNFRAGMENTED = 3;

  private static final int LINKTYPE_NULL = 0;
  private static final int LINKTYPE_ETHERNET = 1;
  private static final int LINKTYPE_LINUX_SLL = 113;
  private static final int LINKTYPE_LINUX_SLL2 = 276;
  private static final int M3UA_PORT = 2905;
  private static final int M3UA_DATA = 0x01000101;
  private static final int M3UA_PROTOCOL_DATA = 0x0210;

  private final List<Msu> msus = new ArrayList<>();
  private boolean whole = true;

  private Dissection() {}

  static Dissection of(Frame frame) {
    Dissection dissection = new Dissection();
    try {
      dissection.link(frame.linkType(), ByteBuffer.wrap(frame.data()));
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      // A length that points outside the frame, or a point code of more than 14 bits.
      dissection.whole = false;
    }
    return dissection;
  }

  List<Msu> msus() {
    return msus;
  }

  /** False if a part of the frame that may hold an MSU could not be read. */
  boolean whole() {
    return whole;
  }

  private void link(int linkType, ByteBuffer frame) {
    switch (linkType) {
      case LINKTYPE_NULL -> ip(Octets.from(frame, 4));
      case LINKTYPE_ETHERNET -> etherType(frame.getChar(12), Octets.from(frame, 14));
      case LINKTYPE_RAW -> ip(frame);
      case LINKTYPE_LINUX_SLL -> etherType(frame.getChar(14), Octets.from(frame, 16));
      case LINKTYPE_LINUX_SLL2 -> etherType(frame.getChar(0), Octets.from(frame, 20));
      default -> whole = false;
    }
  }

  private void etherType(int outerType, ByteBuffer payload) {
    int type = outerType;
    int at = 0;
    while (type == 0x8100 || type == 0x88A8) { // VLAN tags
      type = payload.getChar(at + 2);
      at += 4;
    }
    if (type == 0x0800 || type == 0x86DD) {
      ip(Octets.from(payload, at));
    }
  }

  private void ip(ByteBuffer packet) {
    int version = octet(packet, 0) >> 4;
    if (version == 6 && octet(packet, 6) == IP_SCTP) {
      sctp(packet.slice(40, packet.getChar(4)));
    } else if (version == 4 && octet(packet, 9) == IP_SCTP) {
      int header = (octet(packet, 0) & 0x0F) * 4;
      boolean fragment = (packet.getChar(6) & 0x3FFF) != 0;
      if (fragment) {
        whole = false;
      } else {
        sctp(packet.slice(header, packet.getChar(2) - header));
      }
    }
  }

  /** RFC 4960 3: a common header, then chunks. */
  private void sctp(ByteBuffer packet) {
    boolean m3uaPort = packet.getChar(0) == M3UA_PORT || packet.getChar(2) == M3UA_PORT;
    int at = 12;
    while (at < packet.limit()) {
      ByteBuffer chunk = packet.slice(at, packet.getChar(at + 2));
      if (octet(chunk, 0) == SCTP_DATA) {
        dataChunk(chunk, m3uaPort);
      }
      at += padded(chunk.limit());
    }
  }

  private void dataChunk(ByteBuffer chunk, boolean m3uaPort) {
    int protocol = chunk.getInt(12);
    if (protocol == CaptureWriter.M3UA || (protocol == 0 && m3uaPort)) {
      if ((octet(chunk, 1) & SCTP_UNFRAGMENTED) == SCTP_UNFRAGMENTED) {
        m3ua(Octets.from(chunk, 16));
      } else {
        whole = false;
      }
    }
  }

  /** RFC 4666 3.3.1. */
  private void m3ua(ByteBuffer message) {
    if (message.getInt(0) != M3UA_DATA) {
      return;
    }
    int at = 8;
    while (message.getChar(at) != M3UA_PROTOCOL_DATA) {
      at += Math.max(4, padded(message.getChar(at + 2)));
    }
    ByteBuffer data = message.slice(at + 4, message.getChar(at + 2) - 4);
    Spc opc = new Spc(data.getInt(0));
    Spc dpc = new Spc(data.getInt(4));
    byte[] userPart = Octets.copy(Octets.from(data, 12));
    msus.add(new Msu(opc, dpc, octet(data, 8), octet(data, 9), octet(data, 11), userPart));
  }
}
