package org.isupgw.media.h248;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class H248ParserTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "MEGACO/1 [192.0.2.1]:2944\nReply = 7 { Context = 3 { Add = rtp/1 { Media { Local {\nv=0\n} } } } }",
        "!/2 <gw.example>:2944 P=7{C=3{A=rtp/1{M{ST=1{L{v=0\n}}}}}}\0",
        "; a {comment\n megaco/3 MTP{0A1B} rEPLY=7{;}\r c=3{a=rtp/1{m{o{acme/x={a,\"}\"},acme/y>[1:2]},l{v=0\n}}}}}",
        "AU=0x01020304:0x00000001:0x000102030405060708090a0b !/1 gw P=7{C=3{A=rtp/1{DM=d{(0|[1-7]x.)},M{L{v=0\n}}}}}"
      })
  void readsEverySpelling(String text) {
    H248Message message = parse(text);
    assertThat(message.fault()).isNull();
    Reply reply = new Reply(message.version(), message.parts().get(0));
    assertThat(reply.tree().number()).isEqualTo(7);
    assertThat(reply.context()).hasValue(3);
    assertThat(reply.commands()).extracting(Item::value).containsExactly("rtp/1");
    assertThat(reply.tree().find(Token.LOCAL).map(Item::octets)).hasValue("v=0\n");
  }

  @Test
  void keepsTheTransactionsBeforeAFault() {
    H248Message message = parse("!/1 gw PN=1{} K{2-4,6} T=9{C=-{");
    assertThat(message.parts()).hasSize(2);
    assertThat(message.fault().request()).isEqualTo(9);
  }

  @Test
  void hasLimits() {
    assertThat(parse("!/1 gw T=1{" + "a{".repeat(9000)).fault().reason()).contains("nested");
    assertThat(parse("!/1 gw " + "PN=1{}".repeat(65)).fault().reason()).contains("more than 64");
    assertThat(parse("!/1 gw PN=1{}" + " ".repeat(40_000)).fault().reason()).contains("longer");
    assertThat(parse("!/1 gw PN=4294967296{}").fault().reason()).contains("no transaction id");
  }

  @Test
  void anySequenceOfPiecesGivesPartsOrAFault() {
    Random random = new Random(3525);
    String[] pieces = "{ { } } , = a L M DM \\ \" [ ] < > : ; \n \0 1 T=1".split(" ", -1);
    int whole = 0;
    for (int i = 0; i < 50_000; i++) {
      H248Message message =
          parse(
              random
                  .ints(random.nextInt(12), 0, pieces.length)
                  .mapToObj(n -> pieces[n])
                  .collect(Collectors.joining("", "!/1 g T=1{", "}")));
      assertThat(message.fault() != null || !message.parts().isEmpty()).isTrue();
      whole += message.fault() == null ? 1 : 0;
    }
    assertThat(whole).isBetween(1000, 49_000);
  }

  private static H248Message parse(String text) {
    return H248Parser.parse(text.getBytes(ISO_8859_1));
  }
}
