package org.isupgw.isup.circuit;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.sus;
import static org.isupgw.isup.profile.IsupTimer.T2;

import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuspensionTest extends CallFlow {
  private static final IsupMessage BY_USER = sus().with(SUSPEND_RESUME, Initiator.SUBSCRIBER);

  @Test
  void q784_3_5_resumeByTheNetworkStopsT6() {
    Party caller = answeredOutgoingCall();
    exchange.sends(1, sus()).sends(1, sus().as(RES));
    passes(ofMinutes(10));
    caller.heard("SUS", "RES");
  }

  @Test
  void q784_3_6_theCallerSuspendsAndResumes() {
    Party callee = answeredIncomingCall(1);
    exchange.sends(1, BY_USER).sends(1, BY_USER.as(RES));
    passes(ofMinutes(10));
    callee.heard("SUS", "RES");
  }

  @Test
  void q784_3_7_ourCalleeSuspendsAndResumes() {
    answeredIncomingCall(1).sends(BY_USER).sends(BY_USER.as(RES));
    exchange.expects(1, BY_USER).expects(1, BY_USER.as(RES));
  }

  @ParameterizedTest
  @CsvSource({"itu, 90", "q767, 90", "de-t-isup, 4", "hu-n3, 90"})
  void q784_5_2_4_t6RunsFromTheFirstSus(String name, int seconds) {
    inService(profile(name));
    Party caller = answeredOutgoingCall();
    exchange.sends(1, sus());
    passes(ofSeconds(seconds - 1));
    exchange.sends(1, sus()).sends(1, BY_USER.as(RES)).expectsNothing();
    passes(ofSeconds(1));
    exchange.expects(1, REL).sends(1, RLC);
    caller.heard("SUS", "we released 102");
    allIsQuiet();
  }

  @Test
  void aUserWhoNeverResumesIsReleasedAtT2() {
    Party callee = answeredIncomingCall(1);
    exchange.sends(1, BY_USER);
    expires(T2);
    exchange.expects(1, rel(102));
    callee.heard("SUS", "we released 102");
  }

  @Test
  void releaseOverridesSuspension() {
    answeredOutgoingCall();
    exchange.sends(1, sus()).sends(1, rel(16)).expects(1, RLC);
    allIsQuiet();
  }
}
