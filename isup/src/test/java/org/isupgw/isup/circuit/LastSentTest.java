package org.isupgw.isup.circuit;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.anm;
import static org.isupgw.isup.circuit.Messages.cics;
import static org.isupgw.isup.circuit.Messages.con;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.sus;
import static org.isupgw.isup.circuit.Messages.susByUser;

import org.isupgw.isup.IsupMessage;
import org.isupgw.runtime.Restart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a crash may have kept from leaving is sent again, and nothing else is. */
class LastSentTest extends RestartFlow {
  @ParameterizedTest
  @MethodSource(PROFILES)
  void anAnswerJustBeforeACrashIsRepeatedWithItsAcmOnce(String profile) {
    inService(profile(profile));
    Party callee = exchange.calls(1, iam()).sends(acm()).sends(anm());
    IsupMessage acm = exchange.takes(1, ACM);
    IsupMessage anm = exchange.takes(1, ANM);
    outlives(CRASH, callee);
    resumes();
    exchange.expects(1, acm).expects(1, anm);
    ignoresQuery();
    relation.pause();
    relation.resume();
  }

  @ParameterizedTest
  @MethodSource(PROFILES)
  void anExchangeLikeOursThatHadThemDiscardsThem(String profile) {
    inService(profile(profile));
    Party caller = seizes().sends(iam());
    exchange.expects(1, IAM).sends(1, acm()).sends(1, anm());
    exchange.sends(1, acm()).sends(1, anm()).sends(1, con()).sends(1, sus().as(RES));
    caller.heard("ACM", "ANM");
    circuitsAre("busy idle idle idle");
  }

  @Test
  void anOldAcmIsNotRepeated() {
    inService(profile("q767"));
    Party callee = exchange.calls(1, iam()).sends(acm());
    passes(ofSeconds(1));
    callee.sends(anm());
    exchange.expects(1, ACM).expects(1, ANM);
    outlives(CRASH, callee);
    resumes();
    exchange.expects(1, ANM);
  }

  @ParameterizedTest
  @ValueSource(strings = {"detach", "old answer", "quiet", "heard since"})
  void anAnswerThatHasLeftIsNotRepeated(String why) {
    inService(profile("q767"));
    Party callee = answeredIncomingCall(1);
    Restart restart = CRASH;
    switch (why) {
      case "detach" -> restart = DETACH;
      case "old answer" -> passes(ofSeconds(1));
      case "quiet" -> restart = new Restart(false, ofSeconds(3), ofSeconds(1));
      default -> exchange.sends(1, susByUser());
    }
    outlives(restart, callee);
    resumes();
    exchange.expectsNothing();
  }

  @Test
  void theRepetitionIsOwedUntilMtpIsUpThroughAFurtherRestart() {
    inService(profile("q767"));
    Party callee = outlives(CRASH, answeredIncomingCall(1));
    passes(ofMinutes(1));
    outlives(DETACH, callee);
    trunks.block(cics(1));
    resumes();
    exchange.expects(1, CON).expects(1, BLO);
  }

  @Test
  void ofSuspensionsAndResumptionsOnlyTheLatestIsRepeated() {
    inService(profile("q767"));
    Party callee = answeredIncomingCall(1);
    passes(ofMinutes(1));
    for (int i = 0; i < 3; i++) {
      callee.sends(sus()).sends(sus().as(RES));
      exchange.expects(1, SUS).expects(1, RES);
    }
    outlives(CRASH, callee);
    resumes();
    exchange.expects(1, sus().as(RES));
  }
}
