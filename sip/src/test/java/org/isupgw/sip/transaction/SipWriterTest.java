package org.isupgw.sip.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.wire.Flow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SipWriterTest {
  private final ModelPeer peer = new ModelPeer(Flow.Transport.UDP);

  @ParameterizedTest
  @ValueSource(strings = {"a\r\nX: y", "a\rb", "a\nb"})
  void noTextCanAddALine(String text) {
    SipContent none = SipContent.EMPTY;
    SipMessage request = peer.incoming("INVITE", 1);
    assertThatIllegalArgumentException().isThrownBy(() -> none.with("Subject", text));
    assertThatIllegalArgumentException().isThrownBy(() -> none.with(text, "x"));
    assertThatIllegalArgumentException().isThrownBy(() -> SipWriter.request("BYE", text, none));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SipWriter.response(request, SipStatus.OK, text, none));
  }

  /** RFC 3261 8.2.6 and 18.2.1. A stray CR is not echoed. */
  @Test
  void aTryingCopiesWhatItMust() {
    String invite =
        """
        INVITE sip:b SIP/2.0
        v:
        v: SIP/2.0/UDP a;received=1.2.3.4;branch=1,x
        f: a\rX: y
        t: b
        i: c
        CSeq: 01\tINVITE
        Timestamp: 5.1
        Via: z

        """;
    SipMessage request = SipScanner.scan(invite.getBytes(UTF_8), peer.flow).request("INVITE");
    assertThat(SipWriter.response(request, SipStatus.TRYING, "", SipContent.EMPTY))
        .asString(UTF_8)
        .isEqualTo(
            """
            SIP/2.0 100 Trying\r
            Via: SIP/2.0/UDP a;branch=1;received=127.0.0.1,x\r
            Via: z\r
            From: a X: y\r
            To: b\r
            Call-ID: c\r
            CSeq: 01\tINVITE\r
            Timestamp: 5.1\r
            Content-Length: 0\r
            \r
            """);
  }
}
