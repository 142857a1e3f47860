package org.isupgw.mapping.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MultipartTest {
  private static final String MIXED = "multipart/mixed;boundary=b";
  private static final String BINARY = "\r\n\r\n\0\u00ff\r\n--bb\r\n--b \0\r";

  @Test
  void splitsWithoutTouchingAnOctet() throws Exception {
    String body =
        "preamble\r\n--a;b (c) \t\r\nContent-Disposition: signal;\r\n handling=optional\r\n"
            + "content-type : Application/ISUP; version=itu-t92+\r\n\r\n"
            + BINARY
            + "\r\n--a;b (c)\r\n\r\nplain\r\n--a;b (c)--\r\nepilogue";
    List<SipContent> parts = Multipart.split(part("Multipart/Mixed; BOUNDARY=\"a;b (c)\"", body));
    assertThat(described(parts)).containsExactly("application/isup " + BINARY, "text/plain plain");
    assertThat(parts.get(0).headers().first("Content-Disposition"))
        .contains("signal; handling=optional");
  }

  @Test
  void opensNestedBodiesAndTakesBareLineFeeds() throws Exception {
    String inner = "--i\nc: a/b\n\none\r\n--i\nc: a/c\n\ntwo\n--i--";
    String body = "--b\r\nContent-Type: multipart/alternative;boundary=i\r\n\r\n" + inner;
    assertThat(described(Multipart.split(part(MIXED, body + "\r\n--b--"))))
        .containsExactly("a/b one\r", "a/c two");
  }

  @Test
  void aSoleBodyKeepsOnlyTheHeadersThatDescribeIt() throws Exception {
    SipContent sole = part("application/isup", BINARY);
    List<SipContent> parts = Multipart.split(sole.with("To", "x").with("Content-Length", "1"));
    assertThat(parts).singleElement().extracting(SipContent::headers).isEqualTo(sole.headers());
    assertThat(Multipart.build(parts).body()).isEqualTo(sole.body());
    assertThat(Multipart.split(part(MIXED, ""))).isEmpty();
  }

  @Test
  void buildsWithABoundaryThatNoPartHolds() {
    SipContent built = Multipart.build(List.of(part("a/b", "\r\n--isupgw-1"), part("a/c", "\0")));
    assertThat(built.headers().first("Content-Type")).contains("multipart/mixed;boundary=isupgw-2");
    assertThat(new String(built.body(), ISO_8859_1))
        .isEqualTo(
            String.join(
                "\r\n",
                "--isupgw-2",
                "Content-Type: a/b",
                "",
                "\r\n--isupgw-1",
                "--isupgw-2",
                "Content-Type: a/c",
                "",
                "\0",
                "--isupgw-2--",
                ""));
  }

  @Test
  void saysWhyABodyCannotBeSplit() throws Exception {
    refuses(part("multipart/mixed", "x"), "names no boundary");
    refuses(part(MIXED, "--c\r\n"), "lacks its boundary");
    refuses(part(MIXED, "--b\r\n\r\ncut"), "no closing boundary");
    refuses(part(MIXED, "--b\r\nno colon\r\n\r\n\r\n--b--"), "no name and colon");
    SipContent leaf = part("a/b", "x");
    assertThat(Multipart.split(Multipart.build(Collections.nCopies(32, leaf)))).hasSize(32);
    refuses(Multipart.build(Collections.nCopies(33, leaf)), "more than 32 parts");
    SipContent nested = leaf;
    for (int depth = 0; depth < 40; depth++) {
      nested = Multipart.build(List.of(nested, leaf));
    }
    refuses(nested, "more than 32 parts");
  }

  @Test
  void anyPartsComeBackAndAnyDamageIsSplitOrRefused() throws Exception {
    Random random = new Random(1);
    List<String> pieces = List.of("\r", "\n", "\r\n", "--", "isupgw-1", "\0", "\u00ff", ":", " ");
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      List<SipContent> parts =
          Stream.generate(() -> random.ints(random.nextInt(12), 0, pieces.size()))
              .limit(3)
              .map(picks -> part("a/b", String.join("", picks.mapToObj(pieces::get).toList())))
              .toList();
      SipContent built = Multipart.build(parts);
      assertThat(described(Multipart.split(built))).isEqualTo(described(parts));
      built.body()[random.nextInt(built.body().length)] = (byte) random.nextInt(64);
      try {
        assertThat(Multipart.split(built)).hasSizeBetween(1, 3);
      } catch (Multipart.Malformed e) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  private static void refuses(SipContent message, String reason) {
    assertThatThrownBy(() -> Multipart.split(message))
        .isInstanceOf(Multipart.Malformed.class)
        .hasMessageContaining(reason);
  }

  private static SipContent part(String type, String body) {
    return new SipContent(SipHeaders.of("Content-Type", type), body.getBytes(ISO_8859_1));
  }

  private static List<String> described(List<SipContent> parts) {
    return parts.stream()
        .map(part -> Multipart.mediaType(part) + " " + new String(part.body(), ISO_8859_1))
        .toList();
  }
}
