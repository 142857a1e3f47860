package org.isupgw.inap.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InapCodecTest {
  private static final String TO = "a0{04{03100455}}";
  private static final Connect CONNECT =
      Connect.to(PartyNumber.of(NatureOfAddress.NATIONAL, "4055"));

  @Test
  void everyOperationHasASample() {
    assertThat(
            Samples.all().stream()
                .<Class<?>>map(sample -> sample.operation().getClass())
                .distinct())
        .containsExactlyInAnyOrder(Operation.class.getPermittedSubclasses());
  }

  @Test
  void writesAndReadsTheOctetsOfEverySample() throws BerException {
    for (Samples.Sample sample : Samples.all()) {
      Tlv argument = sample.hex().isEmpty() ? null : Braces.definite(sample.hex());
      assertThat(InapCodec.opcode(sample.operation())).isEqualTo(sample.opcode());
      assertThat(InapCodec.argument(sample.operation())).as("%s", sample).isEqualTo(argument);
      assertThat(InapCodec.read(sample.opcode(), argument)).isEqualTo(sample.operation());
    }
  }

  @Test
  void readsIndefiniteLengths() throws BerException {
    for (Samples.Sample sample : Samples.all()) {
      if (!sample.hex().isEmpty()) {
        Tlv argument = Tlv.parse(Braces.octets(sample.hex(), true));
        assertThat(InapCodec.read(sample.opcode(), argument)).isEqualTo(sample.operation());
      }
    }
  }

  @Test
  void readsANumberThatComesInPieces() throws BerException {
    assertThat(read(20, "30{a0{24{04{0310} 04{0455}}}}")).isEqualTo(CONNECT);
  }

  @Test
  void skipsUnknownFieldsAndExtensionsThatMayBeIgnored() throws BerException {
    String argument =
        "30{" + TO + " 81{000001} aa{30{02{01} a1{01{ff}}} 30{02{02} 0a{00} a1{05{}}}} 9f32{00}}";
    assertThat(read(20, argument)).isEqualTo(CONNECT);
    assertThat(InapCodec.show(20, Braces.definite(argument)))
        .extracting(Shown::name)
        .containsExactly("destinationRoutingAddress", "skipped [1]", "extensions", "skipped [50]");
  }

  @Test
  void readsDefaultsThatAreSpelledOutAndArgumentsThatAreLeftOut() throws BerException {
    assertThat(read(47, "30{a0{82{41}} 81{01} 82{ff}}"))
        .isEqualTo(PlayAnnouncement.of(new InformationToSend.Display("A")));
    assertThat(read(33, "30{80{00} 81{05}}")).isEqualTo(new ResetTimer(Duration.ofSeconds(5)));
    assertThat(read(19, "30{a1{80{01}}}")).isEqualTo(ConnectToResource.LOCAL);
    assertThat(read(19, "30{a2{80{03100455} a1{80{01}}}}"))
        .isEqualTo(new ConnectToResource(CONNECT.destination(), null));
    assertThat(read(31, "30{}")).isEqualTo(new Continue());
    assertThat(InapCodec.read(22, null)).isEqualTo(new ReleaseCall(null));
    assertThat(InapCodec.read(27, null)).isEqualTo(new CollectInformation());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      20 | 30{}                                                | destinationRoutingAddress is missing
      20 | 30{a0{}}                                            | 1 to 3 items
      20 | 30{a0{04{03}}}                                      | no calledNumber
      20 | 30{a0{04{0310}} 83{17}}                             | cutAndPaste: [3] is outside 0 to 22
      20 | 30{a0{04{0310}} 83{01} 83{01}}                      | twice
      20 | 04{0310}                                            | stands where
      23 | 30{a0{30{80{05}}}}                                  | monitorMode is missing
      42 | 30{a0{80{00}} a1{81{05}} a2{81{132003215110}} a3{82{01}}} | no date and time
      47 | 30{a0{82{ff}}}                                      | not IA5
      48 | 30{a0{a0{81{04} 82{010203}}}}                       | one or two digits
      """)
  void refusesABadArgument(int opcode, String argument, String why) {
    assertThatThrownBy(() -> read(opcode, argument))
        .isExactlyInstanceOf(BerException.class)
        .hasMessageContaining(why);
  }

  @Test
  void releaseCallWithoutACauseIsSentWith31() {
    assertThat(InapCodec.argument(new ReleaseCall(null))).hasToString("0402839f");
  }

  @Test
  void parametersOfOtherLengthsInIsupAreSentWithTwoOctets() throws BerException {
    InitialDP dp =
        InitialDP.of(1)
            .withRedirection(
                Parameters.REDIRECTION_INFORMATION.decode(Octets.of(0x03)).orElseThrow())
            .withHighLayer(
                Parameters.USER_TELESERVICE.decode(Octets.of(0x91, 0x5E, 0x81)).orElseThrow());
    assertThat(InapCodec.argument(dp)).isEqualTo(Braces.definite("30{80{01} 97{91de} 9e{0300}}"));
  }

  @Test
  void aCauseIsLeftOutWhereItsPointHasNoPlaceForOne() {
    EventReportBCSM abandon =
        EventReportBCSM.of(DetectionPoint.O_ABANDON, MonitorMode.INTERRUPTED)
            .withCause(Cause.of(CauseValue.NORMAL_CLEARING, Location.USER));
    assertThat(InapCodec.argument(abandon)).hasToString("300380010a");
  }

  @Test
  void collectedDigitsAreGenericDigitsWithStarAndHashAsCodes11And12() throws BerException {
    DigitsResponse digits = new DigitsResponse("12*0#");
    assertThat(InapCodec.result(digits)).hasToString("800420210b0c");
    assertThat(InapCodec.readResult(Braces.definite("80{20210b0c}"))).isEqualTo(digits);
  }

  @Test
  void aCorrelationIdThatIsNotBcdIsSentAsItCame() {
    Octets binary = Octets.of(0x60, 1, 2, 3);
    assertThat(AssistRequestInstructions.ofGenericDigits(binary).correlationId()).isEqualTo(binary);
  }

  @Test
  void everyErrorIsReadAsItIsWritten() {
    for (InapError error : InapError.values()) {
      assertThat(InapCodec.readError(error.code(), InapCodec.parameter(error, 5))).contains(error);
    }
    assertThat(InapCodec.readError(12, null)).contains(InapError.TASK_REFUSED);
    assertThat(InapCodec.readError(99, null)).isEmpty();
  }

  @Test
  void detectionPointsHaveTwins() {
    assertThat(Stream.of(DetectionPoint.values()).map(point -> point.terminating().number()))
        .containsExactly(12, 2, 3, 4, 13, 14, 15, 16, 17, 18, 12, 13, 14, 15, 16, 17, 18);
    assertThat(Stream.of(DetectionPoint.values()).map(point -> point.originating().number()))
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 1, 5, 6, 7, 8, 9, 10);
  }

  /** Whatever is read can be shown, and settles once it has been written. */
  @Test
  void damagedArgumentsAreReadOrRefused() throws BerException {
    Random random = new Random(164);
    int read = 0;
    int refused = 0;
    for (Samples.Sample sample : Samples.all()) {
      for (int round = 0; round < 400 && !sample.hex().isEmpty(); round++) {
        byte[] octets = Braces.octets(sample.hex(), round % 2 == 0).toByteArray();
        for (int n = random.nextInt(3); n >= 0; n--) {
          octets[random.nextInt(octets.length)] ^=
              (byte) (random.nextBoolean() ? 1 << random.nextInt(8) : random.nextInt());
        }
        Tlv argument;
        Operation operation;
        try {
          argument = Tlv.parse(Octets.copyOf(octets));
          operation = InapCodec.read(sample.opcode(), argument);
        } catch (BerException e) {
          refused++;
          continue;
        }
        read++;
        assertThat(InapCodec.show(sample.opcode(), argument).toString())
            .doesNotContainPattern("\\p{Cntrl}");
        Tlv written = InapCodec.argument(operation);
        assertThat(InapCodec.argument(InapCodec.read(sample.opcode(), written))).isEqualTo(written);
      }
    }
    assertThat(List.of(read, refused)).allMatch(count -> count > 1000);
  }

  private static Operation read(int opcode, String argument) throws BerException {
    return InapCodec.read(opcode, Braces.definite(argument));
  }
}
