package org.isupgw.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isupgw.mapping.sip.Escapes;
import org.isupgw.mapping.sip.SipUri;
import org.junit.jupiter.api.Test;

/** Values from a call stay text in a header (RFC 3261 25.1). */
class HeaderTextTest {
  @Test
  void everyCharacterBecomesPartOfOneTokenAndComesBack() {
    String all =
        IntStream.range(0, 512).mapToObj(Character::toString).collect(Collectors.joining());
    String escaped = Escapes.token(all);
    assertThat(escaped).matches("[A-Za-z0-9+._*~%-]+");
    assertThat(SipUri.parse("tel:1;x=" + escaped).parameters()).hasSize(1).containsEntry("x", all);
  }
}
