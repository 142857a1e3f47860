package org.isupgw.media.mgcp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Malformed;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MgcpParserTest {
  @Test
  void takesAnyCaseSpacingAndLineEnd() {
    assertThat(parse("rsip \t12  ds/*@mg mgcp 1.0 TGCP 1.0\nrm:restart\r\nX-Own :  a b \n\0"))
        .containsExactly(
            new Command("RSIP", 12, "ds/*@mg", Map.of("RM", "restart", "X-OWN", "a b"), ""));
  }

  @Test
  void judgesPiggybackedMessagesOneByOne() {
    assertThat(parse("200 7 OK\nI: A1\nK:\n\nv=0\n.\nNTFY 8 nonsense\n.\n100 9"))
        .containsExactly(
            new Response(200, 7, "OK", Map.of("I", "A1", "K", ""), "v=0\r\n"),
            new Malformed("bad endpoint name or version", 8),
            Response.of(100, 9, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "'', 0",
    "., 0",
    "200, 0",
    "200 0 OK, 0",
    "200 1000000000 OK, 0",
    "200 5 OK;no colon, 0",
    "NTFY x a@b MGCP 1.0, 0",
    "NTFY 5, 5",
    "NTFY 5 a MGCP 1.0, 5",
    "NTFY 5 a@b MGC, 5",
    "NTFY 5 a@b MGCP 1.0;no colon, 5"
  })
  void onlyACommandWithAnIdCanBeRefused(String lines, int refusable) {
    assertThat(parse(lines.replace(';', '\n')))
        .singleElement()
        .isInstanceOfSatisfying(
            Malformed.class, bad -> assertThat(bad.transaction()).isEqualTo(refusable));
  }

  @Test
  void keepsControlCharactersOutOfComments() {
    assertThat(parse("500 5 a\033[2Jb\u0085c")).containsExactly(Response.of(500, 5, "a?[2Jb?c"));
  }

  @Test
  void limitsSizeMessagesAndParameters() {
    assertThat(parse("200 1 " + "x".repeat(7994)).get(0)).isInstanceOf(Response.class);
    assertThat(parse("200 1 " + "x".repeat(7995)).get(0)).isInstanceOf(Malformed.class);
    assertThat(parse("200 1\n" + "A: b\n".repeat(64)).get(0)).isInstanceOf(Response.class);
    assertThat(parse("200 1\n" + "A: b\n".repeat(65)).get(0)).isInstanceOf(Malformed.class);
    assertThat(parse("200 1\n.\n".repeat(99))).hasSize(65).last().isInstanceOf(Malformed.class);
  }

  private static List<MgcpMessage> parse(String text) {
    return MgcpParser.parse(text.getBytes(ISO_8859_1));
  }
}
