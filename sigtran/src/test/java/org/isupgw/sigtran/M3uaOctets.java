package org.isupgw.sigtran;

import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** M3UA messages, written out from the figures of RFC 4666 section 3 and not by our encoder. */
final class M3uaOctets {
  static final String ASPUP = "01000301 00000008";
  static final String ASPDN = "01000302 00000008";
  static final String ASPUP_ACK = "01000304 00000008";
  static final String ASPDN_ACK = "01000305 00000008";
  static final String ASPAC = "01000401 00000008";
  static final String ASPIA = "01000402 00000008";
  static final String ASPAC_ACK = "01000403 00000008";
  static final String ASPIA_ACK = "01000404 00000008";
  static final String AS_INACTIVE = "01000001 00000010 000d0008 00010002";
  static final String AS_ACTIVE = "01000001 00000010 000d0008 00010003";
  static final String AS_PENDING = "01000001 00000010 000d0008 00010004";
  static final String ALTERNATE_ACTIVE = "01000001 00000010 000d0008 00020002";
  static final String UNEXPECTED = "01000000 00000010 000c0008 00000006";

  /** RLC for CIC 1, from 200 to 100. */
  static final String DATA = "01000101 0000001c 02100014 000000c8 00000064 05020001 01001000";

  private M3uaOctets() {}

  static String aspActive(int trafficMode) {
    return "01000401 00000010 000b0008 %08x".formatted(trafficMode);
  }

  static String duna(int mask, int pointCode) {
    return ssnm(1, mask, pointCode);
  }

  static String dava(int mask, int pointCode) {
    return ssnm(2, mask, pointCode);
  }

  static String ssnm(int type, int mask, int pointCode) {
    return "010002%02x 00000010 00120008 %02x%06x".formatted(type, mask, pointCode);
  }

  /** The message with a Routing Context parameter at its end. */
  static String in(String message, long... contexts) {
    return extended(message, "", parameter(0x0006, contexts));
  }

  /** DATA or an SSNM message, in which the Routing Context comes first. */
  static String under(long context, String message) {
    return extended(message, parameter(0x0006, context), "");
  }

  static String appearing(long appearance, String message) {
    return extended(message, parameter(0x0200, appearance), "");
  }

  static String invalidContext(long... contexts) {
    return in("01000000 00000010 000c0008 00000019", contexts);
  }

  /** RLC for CIC 1. */
  static String data(int opc, int dpc, int networkIndicator) {
    return "01000101 0000001c 02100014 %08x %08x 05%02x0001 01001000"
        .formatted(opc, dpc, networkIndicator);
  }

  static String beat(int number) {
    return "01000303 00000010 00090008 %08x".formatted(number);
  }

  static String beatAck(int number) {
    return "01000306 00000010 00090008 %08x".formatted(number);
  }

  private static String parameter(int tag, long... words) {
    return "%04x%04x".formatted(tag, 4 + 4 * words.length)
        + LongStream.of(words).mapToObj("%08x"::formatted).collect(Collectors.joining());
  }

  private static String extended(String message, String before, String after) {
    String body = before + message.replace(" ", "").substring(16) + after;
    return message.substring(0, 8) + "%08x".formatted(8 + body.length() / 2) + body;
  }

  /** Connects, and plays the signalling gateway until the ASP is active. */
  static FakeWire activate(FakeNode node, int link) {
    FakeWire sg = node.connect(link).says(ASPUP_ACK).says(ASPAC_ACK);
    sg.take();
    return sg;
  }
}
