package org.isupgw.inap.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.isupgw.inap.ber.BerException;
import org.isupgw.inap.ber.Tag;
import org.isupgw.inap.ber.Tlv;
import org.isupgw.isup.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A field that we do not act on is skipped, and what we cannot do gets an error: never a reject.
 */
class UnusedFieldsTest {
  /** By operation code, the tags of CS-1, CS-2 and CAP that we do not act on. */
  private static final Map<Integer, List<Integer>> UNUSED =
      Map.of(
          17, List.of(5, 6, 30, 50),
          19, List.of(7, 30),
          20, List.of(1, 4, 5, 7, 9, 11, 12, 13, 14, 15, 16, 17, 18, 20, 21, 26, 50, 51, 55, 56),
          23, List.of(1),
          27, List.of(0, 1, 2, 3, 5, 6),
          32, List.of(1, 2, 3, 5, 6, 7, 8, 29, 50, 51, 52),
          33, List.of(3),
          35, List.of(1, 50),
          47, List.of(4, 5, 51),
          48, List.of(4, 51));

  /** The serviceInteractionIndicators, which are kept for the trace and never looked at. */
  private static final Map<Integer, Integer> KEPT = Map.of(17, 30, 19, 30, 20, 26, 32, 29);

  private static final Map<Integer, Integer> EXTENSIONS =
      Map.ofEntries(
          Map.entry(17, 4),
          Map.entry(19, 4),
          Map.entry(20, 10),
          Map.entry(23, 2),
          Map.entry(27, 4),
          Map.entry(32, 4),
          Map.entry(33, 2),
          Map.entry(35, 3),
          Map.entry(41, 4),
          Map.entry(42, 5),
          Map.entry(45, 2),
          Map.entry(46, 2),
          Map.entry(47, 3),
          Map.entry(48, 3));

  private final Random random = new Random(1218);

  @Test
  void noUnusedFieldChangesAnOperationWhateverItHolds() throws BerException {
    for (Samples.Sample sample : sequences()) {
      int code = sample.opcode();
      for (int round = 0; round < 100; round++) {
        List<Tlv> fields = new ArrayList<>(Braces.definite(sample.hex()).children());
        List<Tag> tags = new ArrayList<>(List.of(Tag.context(60 + random.nextInt(200))));
        tags.add(new Tag(1 + 2 * random.nextInt(2), random.nextInt(40)));
        UNUSED.getOrDefault(code, List.of()).forEach(tag -> tags.add(Tag.context(tag)));
        tags.add(Tag.context(EXTENSIONS.get(code)));
        for (Tag tag : tags) {
          for (int copies = random.nextInt(3); copies > 0; copies--) {
            fields.add(random.nextInt(fields.size() + 1), anything(tag, 3));
          }
        }
        Tlv argument = Tlv.constructed(Tag.SEQUENCE, fields);
        assertThat(actedOn(code, InapCodec.read(code, argument)))
            .as("%s", argument)
            .isEqualTo(actedOn(code, sample.operation()));
        assertThat(InapCodec.show(code, argument)).hasSameSizeAs(fields);
      }
    }
  }

  /**
   * Where one element stands alone it may be a CHOICE or a SEQUENCE. So the stranger is tried both
   * beside it and in its place, and one of the two must not be a reject.
   */
  @Test
  void anUnknownFieldOrAlternativeAtAnyDepthIsSkippedOrGetsAnError() throws BerException {
    int errors = 0;
    for (Samples.Sample sample : sequences()) {
      for (int round = 0; round < 200; round++) {
        Tlv stranger = anything(Tag.context(60 + random.nextInt(9)), 2);
        long path = random.nextLong();
        Tlv whole = Braces.definite(sample.hex());
        Tlv beside = with(whole, stranger, false, new Random(path));
        try {
          assertThat(InapCodec.read(sample.opcode(), beside)).hasSameClassAs(sample.operation());
        } catch (Unperformable unknownAlternative) {
          errors++;
        } catch (BerException notASequence) {
          Tlv instead = with(whole, stranger, true, new Random(path));
          Throwable fault = catchThrowable(() -> InapCodec.read(sample.opcode(), instead));
          assertThat(fault == null || fault instanceof Unperformable)
              .as("%d %s: %s", sample.opcode(), instead, fault)
              .isTrue();
          errors++;
        }
      }
    }
    assertThat(errors).isGreaterThan(100);
  }

  @Test
  void aCriticalExtensionStopsEveryOperationWithAnError() throws BerException {
    for (Samples.Sample sample : sequences()) {
      List<Tlv> fields = new ArrayList<>(Braces.definite(sample.hex()).children());
      Tlv extension = Braces.definite("30{06{2a03} 0a{01} a1{05{}}}");
      fields.add(Tlv.constructed(Tag.context(EXTENSIONS.get(sample.opcode())), extension));
      assertFails(
          sample.opcode(), Tlv.constructed(Tag.SEQUENCE, fields), InapError.UNEXPECTED_PARAMETER);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      19 | 30{a1{81{01}} be{82{01}}}                    | 30{83{} 9e{820101}}
      19 | 30{85{01} a7{82{00}}}                        | 30{83{}}
      19 | 30{a6{80{03100455} 81{01}}}                  | 30{83{}}
      19 | 30{80{03}}                                   | 30{83{}}
      19 | 30{}                                         | 30{83{}}
      17 | 30{80{0603130455} 87{01} a3{80{01}}}         | 30{80{0603130455} 83{800101}}
      22 | a2{80{8091}}                                 | 04{8091}
      22 | a2{}                                         | 04{839f}
      22 | 04{80}                                       | 04{839f}
      23 | 30{a0{30{80{06} 81{00} be{a2{}}}}}           | 30{a0{30{80{06} 81{00}}}}
      23 | 30{a0{30{80{07} 81{00} be{81{7fff}} 9f32{}}}} | 30{a0{30{80{07} 81{00}}}}
      34 | 30{80{01}}                                   | 04{800101}
      35 | 30{a0{a0{80{64} 81{00} a3{01{ff}} 85{}}}}    | 30{80{a0{80{64} 83{ff}}}}
      35 | 30{80{a0{80{64} a3{a7{}}}} a2{81{01}}}       | 30{80{a0{80{64}}} a2{80{01}}}
      41 | 30{a0{83{}} a1{80{01} 81{01}} 82{09} a3{87{}}} | 30{a0{83{}} a1{80{01} 81{01}}}
      48 | 30{a0{a0{81{04} 87{09}}}}                    | 30{a0{a0{81{04}}}}
      53 | a2{80{05} 81{01}}                            | 80{05}
      """)
  void isTakenLike(int opcode, String argument, String plain) throws BerException {
    assertThat(InapCodec.argument(InapCodec.read(opcode, Braces.definite(argument))))
        .isEqualTo(Braces.definite(plain));
  }

  @Test
  void anOperationWithoutAnArgumentSkipsOne() throws BerException {
    assertThat(InapCodec.read(31, Braces.definite("30{80{01}}"))).isEqualTo(new Continue());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      17 | 30{80{0603130455} a2{80{02}}}       | UNKNOWN_LEG_ID
      17 | 30{80{0603130455} 87{02}}           | UNEXPECTED_DATA_VALUE
      19 | 30{a1{80{02}}}                      | UNKNOWN_LEG_ID
      19 | 30{85{02}}                          | UNEXPECTED_DATA_VALUE
      22 | a1{80{02}}                          | UNEXPECTED_DATA_VALUE
      23 | 30{a0{30{80{13} 81{00}}}}           | UNEXPECTED_DATA_VALUE
      23 | 30{a0{30{80{05} 81{03}}}}           | UNEXPECTED_DATA_VALUE
      23 | 30{a0{30{80{05} 81{00} a2{80{03}}}}} | UNKNOWN_LEG_ID
      33 | 30{80{01} 81{05}}                   | UNEXPECTED_DATA_VALUE
      35 | 30{80{a0{80{0d2f01}}}}              | PARAMETER_OUT_OF_RANGE
      35 | 30{80{a0{81{ff}}}}                  | UNEXPECTED_DATA_VALUE
      42 | 30{a0{80{00}} a1{81{05}} a2{80{05}} a3{80{4031}}} | UNEXPECTED_PARAMETER
      46 | 30{80{a0{a0{80{01}}}} a1{80{01}}}   | UNEXPECTED_DATA_VALUE
      46 | 30{80{80{03}} a1{80{01}}}           | UNEXPECTED_DATA_VALUE
      47 | 30{a0{a0{a0{a1{80{ff}}}}}}          | UNAVAILABLE_RESOURCE
      47 | 30{a0{83{}}}                        | UNEXPECTED_PARAMETER
      53 | 85{}                                | TASK_REFUSED
      """)
  void cannotBeDone(int opcode, String argument, InapError error) throws BerException {
    assertFails(opcode, Braces.definite(argument), error);
  }

  private static void assertFails(int opcode, Tlv argument, InapError error) {
    assertThatThrownBy(() -> InapCodec.read(opcode, argument))
        .isInstanceOfSatisfying(Unperformable.class, e -> assertThat(e.error()).isEqualTo(error));
  }

  private static List<Samples.Sample> sequences() {
    List<Samples.Sample> samples =
        Samples.all().stream().filter(sample -> EXTENSIONS.containsKey(sample.opcode())).toList();
    assertThat(samples.stream().map(Samples.Sample::opcode).distinct())
        .hasSameElementsAs(EXTENSIONS.keySet());
    return samples;
  }

  private static List<Tlv> actedOn(int opcode, Operation operation) throws BerException {
    Tag kept = Tag.context(KEPT.getOrDefault(opcode, 99));
    return InapCodec.argument(operation).children().stream().filter(f -> !f.is(kept)).toList();
  }

  /** Either form, with contents that may or may not be BER. */
  private Tlv anything(Tag tag, int depth) {
    byte[] octets = new byte[random.nextInt(6)];
    random.nextBytes(octets);
    Tlv primitive = Tlv.of(tag, Octets.copyOf(octets));
    return switch (depth == 0 ? 0 : random.nextInt(3)) {
      case 0 -> primitive;
      case 1 -> primitive.opened();
      default -> Tlv.constructed(tag, anything(Tag.context(random.nextInt(8)), depth - 1));
    };
  }

  /** Lists hold universal tags, and are only passed through. */
  private static Tlv with(Tlv element, Tlv stranger, boolean instead, Random path)
      throws BerException {
    List<Tlv> parts = new ArrayList<>(element.children());
    boolean list = parts.stream().anyMatch(part -> !part.tag().isContext());
    int at = parts.isEmpty() ? -1 : path.nextInt(parts.size());
    if (at >= 0 && parts.get(at).isConstructed() && (list || path.nextInt(4) > 0)) {
      parts.set(at, with(parts.get(at), stranger, instead, path));
    } else if (!list) {
      if (instead && parts.size() == 1) {
        parts.clear();
      }
      parts.add(stranger);
    }
    return Tlv.constructed(element.tag(), parts);
  }
}
