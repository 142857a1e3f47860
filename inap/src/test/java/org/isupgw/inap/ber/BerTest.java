package org.isupgw.inap.ber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.isupgw.inap.Damage;
import org.isupgw.isup.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BerTest {
  @ParameterizedTest
  @CsvSource({
    "0, 020100",
    "127, 02017f",
    "128, 02020080",
    "-128, 020180",
    "-129, 0202ff7f",
    "2147483647, 02047fffffff"
  })
  void integersAreTheShortestTwosComplement(int value, String hex) throws BerException {
    assertThat(Tlv.of(Tag.INTEGER, value)).hasToString(hex);
    assertThat(parse(hex).integer()).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource({"0.0.17.773.1.1.1, 060700118605010101", "2.999.3, 0603883703", "1.2, 06012a"})
  void objectIdentifiers(String dotted, String hex) throws BerException {
    assertThat(Tlv.of(Tag.OID, Oid.parse(dotted))).hasToString(hex);
    assertThat(parse(hex).oid()).hasToString(dotted);
  }

  @ParameterizedTest
  @CsvSource({
    "30, 0, 9e00",
    "31, 127, 9f1f7f",
    "127, 128, 9f7f8180",
    "128, 255, 9f810081ff",
    "16384, 256, 9f818000820100"
  })
  void longTagsAndLengths(int tag, int length, String header) throws BerException {
    Tlv element = Tlv.of(Tag.context(tag), Octets.copyOf(new byte[length]));
    assertThat(element).hasToString(header + "00".repeat(length));
    assertThat(Tlv.parse(element.encode())).isEqualTo(element);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "30 0b 8001 05 a106 0404 01000003",
        "30 8400 00000c 808101 05 a106 0404 01000003",
        "30 80 8001 05 a180 0404 01000003 0000 0000",
        "30 80 8001 05 a180 2480 0401 01 2404 0402 0000 0400 0401 03 0000 0000 0000"
      })
  void everyFormOfOneValueReadsTheSame(String hex) throws BerException {
    Fields fields = parse(hex).fields();
    assertThat(fields.required(0).integer()).isEqualTo(5);
    assertThat(fields.required(1).only().octets()).isEqualTo(Octets.of(1, 0, 0, 3));
    assertThat(fields.optional(2)).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "02",
        "0202 01",
        "0201 01 00",
        "0500 0500",
        "0000",
        "0480 0000",
        "04ff",
        "0484 ffffffff",
        "0488 8000000000000000",
        "1f ffffffffff7f 00",
        "3080 020101",
        "3080 3080 0000",
        "3080 0001 00 0000"
      })
  void whatIsNotOneElementIsRefused(String hex) {
    assertThatThrownBy(() -> parse(hex)).isInstanceOf(BerException.class);
  }

  @Test
  void valuesOfTheWrongShapeAreRefused() {
    assertThatThrownBy(() -> parse("0200").integer()).hasMessageContaining("not an integer");
    assertThatThrownBy(() -> parse("0205 0100000000").integer()).hasMessageContaining("outside");
    assertThatThrownBy(() -> parse("0102 0000").bool()).hasMessageContaining("not a boolean");
    assertThatThrownBy(() -> parse("0602 2a86").oid()).hasMessageContaining("cut short");
    assertThatThrownBy(() -> parse("2403 020101").octets()).hasMessageContaining("stands where");
    assertThatThrownBy(() -> parse("0401 00").octets(2, 4)).hasMessageContaining("2 to 4");
    assertThatThrownBy(() -> parse("3004 8000 8000").fields().optional(0))
        .hasMessage("[0] is there twice");
  }

  @Test
  void aFaultInsideOneElementSpoilsNoOther() throws BerException {
    List<Tlv> children = parse("3008 a103 0205 01 020107").children();
    assertThatThrownBy(() -> children.get(0).children()).isInstanceOf(BerException.class);
    assertThat(children.get(1).integer()).isEqualTo(7);
  }

  @Test
  void nestingIsLimited() throws BerException {
    assertThat(nested(Tlv.NESTING_LIMIT).octets()).isEqualTo(Octets.of(9));
    for (int depth : List.of(Tlv.NESTING_LIMIT + 1, 20_000)) {
      Tlv tooDeep = nested(depth);
      assertThatThrownBy(tooDeep::octets).hasMessage("elements are nested more than 24 deep");
    }
  }

  @Test
  void damagedInputIsRefusedOrReadsBackTheSame() throws BerException {
    Random random = new Random(690);
    Octets sample =
        Octets.parse("3080 020105 bf2080 2406 040101 040102 0000 0603883703 a103 0101ff 0000");
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      Tlv element;
      try {
        element = Tlv.parse(Damage.of(sample, random));
      } catch (BerException e) {
        refused++;
        continue;
      }
      assertThat(leaves(Tlv.parse(element.encode()))).isEqualTo(leaves(element));
    }
    assertThat(refused).isBetween(2_000, 18_000);
  }

  /** Each value inside, or why it cannot be read. */
  private static List<Object> leaves(Tlv element) {
    List<Object> found = new ArrayList<>();
    try {
      if (element.is(Tag.OID)) {
        found.add(element.oid());
      } else if (element.is(Tag.INTEGER)) {
        found.add(element.integer());
      } else if (element.is(Tag.OCTET_STRING) || !element.isConstructed()) {
        found.add(element.octets());
      } else {
        element.children().forEach(child -> found.addAll(leaves(child)));
      }
    } catch (BerException e) {
      found.add(e.getMessage());
    }
    return found;
  }

  private static Tlv nested(int depth) throws BerException {
    return parse("2480".repeat(depth) + "040109" + "0000".repeat(depth));
  }

  private static Tlv parse(String hex) throws BerException {
    return Tlv.parse(Octets.parse(hex));
  }
}
