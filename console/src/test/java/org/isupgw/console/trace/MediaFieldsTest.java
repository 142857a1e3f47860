package org.isupgw.console.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import org.isupgw.call.trace.Entry;
import org.isupgw.lab.FreePorts;
import org.isupgw.media.ControlTap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MediaFieldsTest {
  @ParameterizedTest
  @CsvSource({
    "MGCP, NTFY 1 a@b MGCP 1.0|X: 1|O: D/7, D/7",
    "MGCP, 'NTFY 1 a@b MGCP 1.0|X: 1|o: A/oc(A/ann),\td/#@1F|K: 1', d/#",
    "H248_UDP, !/1 g T=1{C=1{N=a{OE=1{20260301T10000000:dd/d7}}}}, dd/d7",
    "H248_UDP, !/1 g T=1{C=1{N=a{OE=1{dd/d7}}}}, dd/d7",
    "MGCP, 'RQNT 1 a@b MGCP 1.0|X: 1|S: G/rt, D/7', D/7",
    "MGCP, 'RQNT 1 a@b MGCP 1.0|X: 1|S: D/dd(dg=7,to=900)', dg=7",
    "H248_UDP, !/1 g T=1{C=1{O-MF=a{SG{dg/d7}}}}, dg/d7"
  })
  void aMaskedTraceHidesTheKeysPressed(ControlTap.Protocol protocol, String text, String key) {
    InetSocketAddress any = FreePorts.loopback(2427);
    byte[] octets = text.replace('|', '\n').getBytes(ISO_8859_1);
    Entry.Control entry =
        new Entry.Control(0, false, "mg", new ControlTap.Path(protocol, any, any), octets);
    assertThat(new MediaFields(false).of(entry).fields().toString()).contains(key);
    assertThat(new MediaFields(true).of(entry).toString()).doesNotContain(key);
    Ladder viewers = Ladder.of(InapTraces.of(entry), false);
    assertThat(viewers.toString()).doesNotContain(key);
    assertThat(viewers.pcap()).isFalse();
  }
}
