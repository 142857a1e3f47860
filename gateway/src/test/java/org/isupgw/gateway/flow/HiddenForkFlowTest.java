package org.isupgw.gateway.flow;

import org.junit.jupiter.api.Test;

/** An SBC shows the forks of an IMS as one dialog, so its 200 may have another party's SDP. */
class HiddenForkFlowTest extends SdpFlowTest {
  private static final String FIRST = sdp(5, alaw(A));
  private static final String OTHER_SESSION = sdp(1, alaw(B)).replace("o=phone 7", "o=phone 8");

  @Override
  String config() {
    return CONFIG.replace("trusted: true", "trusted: true, profile: ims");
  }

  @Test
  void aHigherVersionCounts() {
    talkAt(B, reliablyAnswered(), sdp(6, alaw(B)));
  }

  @Test
  void soDoesAnotherSession() {
    talkAt(B, reliablyAnswered(), OTHER_SESSION);
  }

  @Test
  void oneOfNoUseLeavesTheAnswer() {
    talkAt(A, reliablyAnswered(), sdp(6, alaw(0)));
  }

  @Test
  void theFirstAnswerDoesNotUndoAnUpdate() {
    Fork callee = reliablyAnswered();
    callee.updates(OTHER_SESSION);
    talkAt(B, callee, FIRST);
  }

  private Fork reliablyAnswered() {
    Fork callee = exchangeCalls();
    callee.repliesReliably(183, FIRST);
    return callee;
  }

  private void talkAt(int port, Fork callee, String inThe200) {
    callee.answers(inThe200);
    exchangeIsAnswered();
    partiesTalkAt(port);
    exchangeHangsUp();
  }
}
