package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.sigtran.FakeNode.asp;
import static org.isupgw.sigtran.FakeNode.m2pa;
import static org.isupgw.sigtran.Fixtures.THEM;
import static org.isupgw.sigtran.Fixtures.loopback;

import java.util.Set;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.Transport;
import org.junit.jupiter.api.Test;

class LinkSettingsTest {
  @Test
  void whatCannotWorkIsSaidPlainly() {
    assertThatThrownBy(() -> asp("a").routingContext(1L << 32))
        .hasMessage("routing context must be 0-4294967295");
    assertThatThrownBy(
            LinkSettings.listen("a", loopback(1), loopback(1)).transport(Transport.TCP)::build)
        .hasMessage("several local addresses need SCTP");
    assertThatThrownBy(() -> new FakeNode(asp("a"), asp("a")))
        .hasMessage("two signalling links have the name a");
    assertThatThrownBy(() -> new FakeNode(asp("a").protocol(Protocol.M2PA)))
        .hasMessage("signalling link a needs the adjacent point code");
    assertThatThrownBy(
            () ->
                new FakeNode(
                    m2pa(THEM, 0), asp("a").protocol(Protocol.M2PA).destinations(Set.of(THEM))))
        .hasMessage("two signalling links have link code 0 to point code 200");
  }
}
