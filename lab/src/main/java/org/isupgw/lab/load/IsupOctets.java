package org.isupgw.lab.load;

import java.util.Arrays;

/**
 * The ISUP messages of a basic call as octets from the CIC on (Q.763). They do not go through the
 * codec, which would cost time and would share its mistakes with the gateway.
 */
final class IsupOctets {
  static final int IAM = 0x01;
  static final int ACM = 0x06;
  static final int CON = 0x07;
  static final int ANM = 0x09;
  static final int REL = 0x0C;
  static final int RLC = 0x10;
  static final int RSC = 0x12;
  static final int BLO = 0x13;
  static final int UBL = 0x14;
  static final int BLA = 0x15;
  static final int UBA = 0x16;
  static final int GRS = 0x17;
  static final int CGB = 0x18;
  static final int CGU = 0x19;
  static final int CGBA = 0x1A;
  static final int CGUA = 0x1B;
  static final int GRA = 0x29;
  static final int CQM = 0x2A;
  static final int CQR = 0x2B;
  static final int UPT = 0x34;
  static final int UPA = 0x35;

  private static final int CALLING_NUMBER = 0x0A;
  private static final int CONGESTION_LEVEL = 0x27;
  private static final int NATIONAL = 3;
  private static final int UNKNOWN = 2;

  private IsupOctets() {}

  static byte[] message(int cic, int type, int... body) {
    byte[] octets = new byte[3 + body.length];
    octets[0] = (byte) cic;
    octets[1] = (byte) (cic >> 8);
    octets[2] = (byte) type;
    for (int i = 0; i < body.length; i++) {
      octets[3 + i] = (byte) body[i];
    }
    return octets;
  }

  /** Speech, ISUP all the way. */
  static byte[] iam(int cic, Call call) {
    boolean emergency = call.kind == Kind.EMERGENCY;
    int category = call.kind == Kind.PRIORITY ? 0x0B : 0x0A;
    byte[] octets = Arrays.copyOf(message(cic, IAM, 0, 0x20, 0, category, 0, 2), 32);
    String called = emergency ? Numbers.EMERGENCY : Numbers.called(call.id);
    int at = putNumber(octets, 10, emergency ? UNKNOWN : NATIONAL, 0x10, called + "?");
    octets[9] = (byte) (at - 9);
    octets[at] = CALLING_NUMBER;
    at = putNumber(octets, at + 1, NATIONAL, 0x13, Numbers.calling(call.id));
    return Arrays.copyOf(octets, at + 1);
  }

  /** Charge, subscriber free, ordinary, ISUP all the way. */
  static byte[] acm(int cic) {
    return message(cic, ACM, 0x16, 0x04, 0);
  }

  static byte[] rel(int cic, int cause) {
    return message(cic, REL, 2, 0, 2, 0x82, 0x80 | cause);
  }

  /** No circuit of the range is blocked. */
  static byte[] gra(int cic, int range) {
    int status = range / 8 + 1;
    return Arrays.copyOf(message(cic, GRA, 1, 1 + status, range), 6 + status);
  }

  static byte[] cqr(int cic, byte[] states) {
    byte[] head = message(cic, CQR, 2, 3, 1, states.length - 1, states.length);
    byte[] octets = Arrays.copyOf(head, head.length + states.length);
    System.arraycopy(states, 0, octets, head.length, states.length);
    return octets;
  }

  static int cic(byte[] octets) {
    return (at(octets, 0) | at(octets, 1) << 8) & 0xFFF;
  }

  /** The id in an IAM's called number, or else in its calling number; or -1. */
  static int callId(byte[] iam) {
    int id = Numbers.id(digits(iam, 8 + at(iam, 8)));
    int calling = id < 0 ? optional(iam, 9, CALLING_NUMBER) : -1;
    return calling < 0 ? id : Numbers.id(digits(iam, calling));
  }

  /** The class of a REL. */
  static String cause(byte[] rel) {
    int location = 3 + at(rel, 3) + 1;
    int value = at(rel, location + (at(rel, location) < 0x80 ? 2 : 1)) & 0x7F;
    boolean congested = optional(rel, 4, CONGESTION_LEVEL) >= 0;
    return "cause " + value + (congested ? " with a congestion level" : "");
  }

  /** An octet, or 0 beyond the end. */
  static int at(byte[] octets, int index) {
    return index < octets.length ? octets[index] & 0xFF : 0;
  }

  /** The place of an optional parameter's length, or -1. */
  private static int optional(byte[] octets, int pointer, int code) {
    for (int i = pointer + at(octets, pointer); at(octets, i) != 0; i += 2 + at(octets, i + 1)) {
      if (at(octets, i) == code) {
        return i + 1;
      }
    }
    return -1;
  }

  /** A signal is the low half of its character, so "?" is ST. */
  private static int putNumber(byte[] octets, int start, int nature, int plan, String signals) {
    int length = 2 + (signals.length() + 1) / 2;
    octets[start] = (byte) length;
    octets[start + 1] = (byte) ((signals.length() % 2) << 7 | nature);
    octets[start + 2] = (byte) plan;
    for (int i = 0; i < signals.length(); i++) {
      int index = start + 3 + i / 2;
      octets[index] = (byte) (octets[index] | (signals.charAt(i) & 0x0F) << (i % 2 * 4));
    }
    return start + 1 + length;
  }

  private static String digits(byte[] octets, int start) {
    int count = 2 * (at(octets, start) - 2) - (at(octets, start + 1) >> 7);
    StringBuilder digits = new StringBuilder();
    for (int i = 0; i < count; i++) {
      digits.append((char) ('0' + ((at(octets, start + 3 + i / 2) >> (i % 2 * 4)) & 0x0F)));
    }
    return digits.toString();
  }
}
