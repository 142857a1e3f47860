package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isupgw.isup.BearerCapability.Capability;
import org.isupgw.isup.BearerCapability.Layer1;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ParametersTest {
  static List<Sample<?>> samples() {
    return Sample.ALL;
  }

  @ParameterizedTest
  @MethodSource("samples")
  <T> void valueAndOctetsMatchTheFigure(Sample<T> sample) {
    assertThat(sample.encoded().octets()).isEqualTo(sample.octets());
    assertThat(sample.key().decode(sample.octets())).contains(sample.value());
    assertThat(Sample.listing(sample.key(), sample.octets()))
        .isNotEmpty()
        .containsAll(sample.fields())
        .noneMatch(field -> field.startsWith("spare=") || field.startsWith("malformed="));
  }

  @Test
  void everyParameterHasASampleAMessageAndANameOfItsOwn() {
    Set<Parameter<?>> carried = new HashSet<>();
    for (MessageType type : MessageType.values()) {
      carried.addAll(type.mandatory());
      carried.addAll(type.optional());
    }
    assertThat(carried).isEqualTo(Set.copyOf(Parameters.all()));
    assertThat(Sample.ALL.stream().<Parameter<?>>map(Sample::key).toList())
        .isEqualTo(Parameters.all());
    assertThat(Parameters.all())
        .allSatisfy(key -> assertThat(Parameters.named(key.name())).containsSame(key));
    assertThat(Parameters.all().stream().map(Parameter::code).filter(code -> code != 0xFF))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({
    "calledNumber, 03",
    "genericNumber, 0603",
    "cause, 80",
    "backwardCall, 16",
    "rangeAndStatus, 08ff",
    "accessTransport, 1e0282",
    "accessTransport, 1e",
    "userServiceInformation, 90",
    "userServiceInformation, 1090",
    "parameterCompatibility, 3f40",
    "parameterCompatibility, 3fc03e",
    "applicationTransport, 818240",
    "applicationTransport, 01018180c0",
    "cugInterlock, 049012",
    "originatingCustomer, 8881",
    "signallingPointCode, 01",
    "hopCounter, ''"
  })
  void contentThatIsCutShortHasNoValue(String name, String hex) {
    Parameter<?> key = Parameters.named(name).orElseThrow();
    assertThat(key.decode(Octets.parse(hex))).isEmpty();
    assertThat(Sample.listing(key, Octets.parse(hex))).containsExactly("malformed=" + hex);
  }

  @ParameterizedTest
  @CsvSource({
    "cause, 028091, location=2 value=17",
    "cause, 0291, location=2 value=17",
    "cause, 82a281, value=34 ccbs=1",
    "cause, 82e12f, value=97 messageType=47",
    "calledNumber, 8310, signals=",
    "calledNumber, 7f101d, natureOfAddress=127 signals=D1",
    "natureOfConnection, e001, spare=3 moreOctets=01",
    "userServiceInformation, 8890 21 48 5e 3b c2, layer1=1 asynchronous=1 userRate=8 intermediateRate=2 flowControlOnReceive=1 stopBits=1 dataBits=3 parity=3 fullDuplex=1 modemType=2",
    "userServiceInformation, 8890 28 0f e0, layer1=8 userRate=15 header=1 multipleFrames=1",
    "userServiceInformation, 88c0 c6 e6, transferMode=2 layer2=6 layer3=6",
    "accessTransport, 7c04 08c090a3 a1 2801ff, lowLayer.outBandNegotiation=1 lowLayer.layer1=3 element=a1 element=2801ff",
    "applicationTransport, e28109ff, context=98 releaseCall=1 newSequence=0 segmentsToFollow=9 localReference=127",
    "nationalFacility, 04 0102 03 02 04901234, code=4 service=1 terminalDigit=3 cug=2 cugCode=4660"
  })
  void rarerCodingsAreRead(String name, String hex, String fields) {
    assertThat(Sample.listing(Parameters.named(name).orElseThrow(), Octets.parse(hex)))
        .containsSubsequence(fields.split(" "));
  }

  @Test
  void fieldsHaveTheirMeaningInWords() {
    assertThat(CAUSE.fields(Octets.parse("8491")))
        .hasToString("[codingStandard=0 (itu), location=4 (public remote), value=17 (user busy)]");
    assertThat(CALLING_CATEGORY.fields(Octets.of(0xE0)))
        .hasToString("[category=224 (unknown value 224)]");
  }

  @Test
  void aFieldIsSetByNameAndTheRestStays() {
    assertThat(CALLING_NUMBER.withField(Octets.parse("841f9404"), "presentation", 1))
        .hasToString("84179404");
    assertThat(CALLED_NUMBER.withField(Octets.parse("031f21"), "spare", 0)).hasToString("031021");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CALLED_NUMBER.withField(Octets.parse("0310"), "screening", 1))
        .withMessageContaining("calledNumber has no field screening");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> HOP_COUNTER.encode(32))
        .withMessage("count must be 0 to 31, not 32");
  }

  @Test
  void spareBitsAndValuesSurviveAChange() {
    Indicators<NatureOfConnection> received =
        NATURE_OF_CONNECTION.decode(Octets.of(0xEC)).orElseThrow();
    assertThat(received.get(NatureOfConnection.CONTINUITY_CHECK))
        .isEqualTo(NatureOfConnection.ContinuityCheck.SPARE);
    assertThat(received.with(NatureOfConnection.SATELLITES, 1).octets()).hasToString("ed");
  }

  @Test
  void redirectionInformationMayLackItsSecondOctet() {
    Indicators<RedirectionInformation> received =
        REDIRECTION_INFORMATION.decode(Octets.of(0x13)).orElseThrow();
    assertThat(received.get(RedirectionInformation.COUNTER)).isZero();
    assertThat(received.with(RedirectionInformation.COUNTER, 1).octets()).hasToString("1301");
  }

  @Test
  void addressNotAvailableIsCodedAsInC314() {
    assertThat(CONNECTED_NUMBER.encode(PartyNumber.NOT_AVAILABLE).octets()).hasToString("000b");
  }

  @Test
  void aBarredInternalNumberDoesNotBecomeAnIncompleteOne() {
    PartyNumber called = CALLED_NUMBER.decode(Octets.parse("039021")).orElseThrow();
    assertThat(CALLING_NUMBER.encode(called).octets()).hasToString("031321");
  }

  @Test
  void elementsOfOtherCodesetsAreNotMistakenForKnownOnes() {
    // A shift for one element, one of codeset 0, then a locking shift.
    AccessTransport transport =
        ACCESS_TRANSPORT
            .decode(Octets.parse("9e 1e028281 1e028282 96 1e028283 1e028284"))
            .orElseThrow();
    assertThat(transport.all(Q931Element.PROGRESS))
        .containsExactly(
            ProgressIndicator.of(
                ProgressIndicator.Description.DESTINATION_NOT_ISDN, Location.PUBLIC_LOCAL));
    assertThat(
            transport
                .adding(Q931Element.CALLED_SUBADDRESS, Subaddress.ofText("7"))
                .get(Q931Element.CALLED_SUBADDRESS)
                .flatMap(Subaddress::text))
        .contains("7");
  }

  @Test
  void aRateMultiplierIsNotALayer() {
    BearerCapability multirate = new BearerCapability(Octets.parse("8898a3"));
    assertThat(multirate.layer1()).isEmpty();
    assertThat(multirate.is64kCircuit()).isFalse();
    BearerCapability speech = new BearerCapability(Octets.parse("8090a2"));
    assertThat(speech.capability()).isEqualTo(Capability.SPEECH);
    assertThat(speech.layer1()).contains(Layer1.G711_MU_LAW);
    assertThat(speech.is64kCircuit()).isTrue();
  }
}
