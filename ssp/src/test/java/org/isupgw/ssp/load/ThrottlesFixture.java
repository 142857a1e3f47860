package org.isupgw.ssp.load;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;
import org.isupgw.mapping.trunk.NumberPlan;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.FakeClock;
import org.isupgw.ssp.FakeConversation;

/** Gaps and filters on a fake clock. Calls have service key 10 and go to scp1. */
abstract class ThrottlesFixture {
  static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");

  record Dialogue(String scp, Conversation.User user, FakeConversation transcript) {}

  final FakeClock clock = new FakeClock();
  final Counters counters = new Counters();
  final List<Dialogue> dialogues = new ArrayList<>();
  final Throttles throttles =
      new Throttles(
          new Environment(clock, () -> NOON.plusNanos(clock.nanos()), new Random(1), counters),
          () -> new NumberPlan("49", "0", "00"),
          (scp, user) -> {
            FakeConversation transcript = new FakeConversation();
            dialogues.add(new Dialogue(scp, user, transcript));
            return transcript;
          });

  Throttles.Verdict call(String called) {
    return throttles.check("scp1", 10, iam(called));
  }

  boolean passes(String called) {
    return call(called).refusal().isEmpty();
  }

  long counted(String name) {
    return counters.snapshot().get(name);
  }

  static IsupMessage iam(String called) {
    return IsupMessage.of(MessageType.IAM)
        .with(CALLED_NUMBER, national(called).withSt())
        .with(CALLING_NUMBER, national("30555100"));
  }

  static PartyNumber national(String digits) {
    return PartyNumber.of(NatureOfAddress.NATIONAL, digits);
  }

  static Cause cause(int value) {
    return Cause.of(new CauseValue(value), Location.TRANSIT);
  }
}
