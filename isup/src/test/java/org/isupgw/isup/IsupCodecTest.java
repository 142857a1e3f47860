package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.MESSAGE_COMPATIBILITY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.USER_TO_USER;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class IsupCodecTest {
  private static final IsupCodec CODEC = new IsupCodec(Dialect.ITU);

  private static byte[] bytes(String hex) {
    return Octets.parse(hex).toByteArray();
  }

  private static IsupMessage body(String hex) {
    return CODEC.decodeBody(bytes(hex)).orElseThrow();
  }

  @Test
  void initialAddressIsLaidOutAsInTableC16() {
    IsupMessage iam =
        IsupMessage.of(MessageType.IAM)
            .with(CALLING_NUMBER, PartyNumber.of(NatureOfAddress.INTERNATIONAL, "4940"))
            .with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "3012").withSt())
            .with(TRANSMISSION_MEDIUM, Medium.AUDIO_3_1_KHZ)
            .with(CALLING_CATEGORY, Category.ORDINARY)
            .with(
                FORWARD_CALL,
                ForwardCall.EMPTY
                    .with(ForwardCall.ISUP_ALL_THE_WAY, true)
                    .with(ForwardCall.ISDN_ACCESS, true))
            .with(
                NATURE_OF_CONNECTION,
                NatureOfConnection.EMPTY.with(NatureOfConnection.ECHO_CONTROL_INCLUDED, true));
    CircuitMessage message = new CircuitMessage(new Cic(0x123), iam);
    byte[] wire = bytes("2301 01 10 2001 0a 03 02 07 05 8310 03210f 0a 04 0413 9404 00");

    assertThat(CODEC.encode(message)).isEqualTo(wire);
    assertThat(CODEC.decode(wire).orElseThrow()).isEqualTo(message);
  }

  /** Q.767 C.4 and 163 TR 75.98 Tables 101 to 107, each with its mandatory parameters only. */
  @ParameterizedTest
  @CsvSource({
    "SAM, 02 0200 03 80b40c",
    "COT, 05 01",
    "ACM, 06 1614 00",
    "CON, 07 1614 00",
    "FOT, 08 00",
    "ANM, 09 00",
    "REL, 0c 0200 03 8ae3f4",
    "SUS, 0d 01 00",
    "RES, 0e 01 00",
    "RLC, 10 00",
    "CCR, 11",
    "RSC, 12",
    "BLO, 13",
    "UBL, 14",
    "BLA, 15",
    "UBA, 16",
    "GRS, 17 01 03 080201",
    "CGB, 18 01 01 03 080201",
    "CGU, 19 01 01 03 080201",
    "CGBA, 1a 01 01 03 080201",
    "CGUA, 1b 01 01 03 080201",
    "GRA, 29 01 03 080201",
    "CPG, 2c 03 00",
    "CHG, fd 00",
    "CHGE, fa 00",
    "CHGEA, fb 00",
    "EHZA, fc 00",
    "FIN, 23 02 01 00",
    "UIN, 24 01 02 0102",
    "NANA, ff 01 02 2e22"
  })
  void messagesAreLaidOutAsInTheirTables(MessageType type, String hex) {
    IsupCodec codec = new IsupCodec(Dialect.GERMAN);
    IsupMessage message =
        IsupMessage.of(type)
            .withParameters(
                type.mandatory().stream().map(key -> Sample.of(key).encoded()).toList());
    assertThat(codec.encodeBody(message)).isEqualTo(bytes(hex));
    assertThat(codec.decodeBody(bytes(hex)).orElseThrow()).isEqualTo(message);
  }

  @ParameterizedTest
  @CsvSource({
    "01, 1, before its CIC",
    "0100, 2, before its type",
    "0100 06 16, 4, before backwardCall",
    "0100 0c 02, 4, before its pointers",
    "0100 0c 0000 028090, 3, points at a pointer",
    "0100 0c 0500 028090, 3, pointer to cause points past",
    "0100 0c 0204 028090, 4, pointer to the optional part points past",
    "0100 0c 0200 038090, 5, length of cause",
    "0100 09 01 e0, 5, length of parameter 0xe0",
    "0100 09 01 1105 1614 00, 5, length of backwardCall",
    "0100 09 01 1102 1614, 8, no end octet"
  })
  void aFormatErrorNamesTheOctetAndTheReason(String hex, int offset, String reason) {
    Decoded<CircuitMessage> decoded = CODEC.decode(bytes(hex));
    assertThat(decoded)
        .isInstanceOfSatisfying(
            Decoded.FormatError.class,
            error -> {
              assertThat(error.offset()).isEqualTo(offset);
              assertThat(error.reason()).contains(reason);
            });
    assertThatIllegalArgumentException()
        .isThrownBy(decoded::orElseThrow)
        .withMessageContaining(reason);
  }

  @ParameterizedTest
  @EnumSource
  void everyMessageThatIsCutShortIsAFormatError(Dialect dialect) {
    IsupCodec codec = new IsupCodec(dialect);
    for (MessageType type : Sample.types(dialect)) {
      byte[] whole = codec.encodeBody(Sample.full(type, dialect));
      for (int length = 0; length < whole.length; length++) {
        // HIF-004 Table 31: these two are whole without their pointer.
        boolean isWhole = length == 3 && (type == MessageType.INR || type == MessageType.INF);
        assertThat(codec.decodeBody(Arrays.copyOf(whole, length)))
            .as("%s cut to %d", type, length)
            .isInstanceOf(isWhole ? Decoded.Ok.class : Decoded.FormatError.class);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "09 01 00, 09 00",
    "10 00 ff, 10 00",
    "0c 0300 ff 028090, 0c 0200 028090",
    "0c 0601 270101 00 028090, 0c 0204 028090 270101 00"
  })
  void anOddLayoutGoesOutAsItCameIn(String odd, String usual) {
    assertThat(CODEC.encodeBody(body(odd))).isEqualTo(bytes(odd));
    assertThat(body(odd)).isEqualTo(body(usual));
    assertThat(CODEC.encodeBody(body(odd).with(HOP_COUNTER, 1).without(HOP_COUNTER)))
        .isEqualTo(bytes(usual));
  }

  @Test
  void spareBitsOfTheCicAreIgnored() {
    assertThat(CODEC.decode(bytes("fff1 12")).orElseThrow().cic()).isEqualTo(new Cic(0x1FF));
  }

  @Test
  void anUnknownMessageShowsItsCompatibilityInformation() {
    IsupMessage message = body("e0 01 380182 00");
    assertThat(message)
        .isEqualTo(
            IsupMessage.unknown(0xE0)
                .with(
                    MESSAGE_COMPATIBILITY,
                    MessageCompatibility.EMPTY.with(MessageCompatibility.RELEASE_CALL, true)));
    assertThat(message.type()).isEqualTo(MessageType.UNKNOWN);
    assertThat(CODEC.encodeBody(message)).isEqualTo(bytes("e0 01 380182 00"));
  }

  @ParameterizedTest
  @CsvSource({
    "e0, UNKNOWN(0xe0)",
    "e0 7701, UNKNOWN(0xe0) 7701",
    "28 0900, PAM 0900",
    "31 0102, CRG 0102"
  })
  void octetsWithoutKnownStructureAreKept(String hex, String text) {
    assertThat(body(hex)).hasToString(text).isNotEqualTo(body(hex + "55"));
    assertThat(CODEC.encodeBody(body(hex))).isEqualTo(bytes(hex));
  }

  @Test
  void theDialectDecidesNationalCodes() {
    assertThat(Dialect.ITU.messageType(0x24)).isEqualTo(MessageType.LPA);
    assertThat(Dialect.GERMAN.messageType(0x24)).isEqualTo(MessageType.UIN);
    assertThat(Dialect.ITU.messageType(0xFD)).isEqualTo(MessageType.UNKNOWN);
    assertRefused(IsupMessage.of(MessageType.CHG), "CHG is no message of the ITU dialect");
  }

  @Test
  void whatCannotBeEncodedIsRefusedWithTheReason() {
    assertRefused(
        IsupMessage.of(MessageType.REL).with(HOP_COUNTER, 1),
        "REL lacks its mandatory parameter cause");
    assertRefused(IsupMessage.of(MessageType.RSC).with(HOP_COUNTER, 1), "RSC has no optional part");
    assertRefused(
        IsupMessage.of(MessageType.ACM).with(new RawParameter(0x11, Octets.of(1))),
        "must have length 2, not 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> USER_TO_USER.encode(Octets.copyOf(new byte[256])))
        .withMessageContaining("length of a parameter");
  }

  @Test
  void aPointerReachesNoFurtherThan255() {
    IsupMessage usr = IsupMessage.of(MessageType.USR).with(HOP_COUNTER, 1);
    assertThat(CODEC.encodeBody(usr.with(USER_TO_USER, Octets.copyOf(new byte[253]))))
        .startsWith(bytes("2d 02 ff fd"));
    assertRefused(usr.with(USER_TO_USER, Octets.copyOf(new byte[254])), "too long for a pointer");
  }

  private static void assertRefused(IsupMessage message, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CODEC.encodeBody(message))
        .withMessageContaining(reason);
  }
}
