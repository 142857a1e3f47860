package org.isupgw.call.isup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BearerRulesTest {
  @ParameterizedTest
  @CsvSource({
    "SENDRECV, SENDRECV",
    "RECVONLY, SENDONLY",
    "SENDONLY, RECVONLY",
    "INACTIVE, INACTIVE"
  })
  void anOfferOfT38IsAnsweredInTheDirectionThatItLeaves(Direction offered, Direction answered) {
    BearerState.Terms terms = new BearerState.Terms(List.of(), t38(5000, offered), true);
    assertThat(BearerRules.answer(t38(4000, Direction.SENDRECV), terms))
        .isEqualTo(t38(4000, answered));
  }

  private static Media t38(int port, Direction direction) {
    return new Media(
        "image", "127.0.0.1", port, "udptl", List.of("t38"), List.of(), direction, 0, List.of());
  }
}
