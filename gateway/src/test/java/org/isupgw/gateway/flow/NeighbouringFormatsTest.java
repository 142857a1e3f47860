package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.lab.exchange.Messages.rlc;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedCall.Leg;
import org.isupgw.call.SavedCall.Standing;
import org.isupgw.call.core.SavedForms;
import org.isupgw.call.form.Forms;
import org.isupgw.call.form.Versioned;
import org.isupgw.call.form.Versioned.Step;
import org.isupgw.call.isup.SavedIsupLeg;
import org.isupgw.call.sip.SavedSipInvite;
import org.isupgw.call.sip.SavedSipLeg;
import org.isupgw.db.RecordType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A call goes between this release and made-up later ones, which have renamed its legs. */
class NeighbouringFormatsTest extends FlowTest {
  record Second(Optional<Leg> caller, Optional<Leg> outgoing, Optional<Standing> standing) {}

  record Third(Optional<Leg> first, Optional<Leg> outgoing, Optional<Standing> standing) {}

  private static final Map<Class<?>, List<Class<?>>> LEGS =
      Map.of(Leg.class, List.of(SavedIsupLeg.class, SavedSipLeg.class, SavedSipInvite.class));
  private static final Step TO_SECOND = renaming("incoming", "caller");
  private static final Versioned<Second> SECOND =
      new Versioned<>(new Forms<>(Second.class, LEGS), List.of(TO_SECOND));
  private static final Versioned<Third> THIRD =
      new Versioned<>(
          new Forms<>(Third.class, LEGS), List.of(TO_SECOND, renaming("caller", "first")));

  private String id;
  private SavedCall call;
  private ObjectNode stored;

  @BeforeEach
  void aCallIsSaved() {
    answeredByTheExchange("+4930123456");
    advance(5);
    detach();
    id = notes.keySet().iterator().next();
    stored = journal.states.get(id);
    call = SavedForms.call(id, stored).orElseThrow();
  }

  @AfterEach
  void itGoesOnFromWhatIsStored() {
    restart();
    phone.accepts("OPTIONS");
    phone.hangsUp();
    exchange.expects(REL);
    exchange.sends(rlc());
    assertThat(record().type()).isEqualTo(RecordType.FINAL);
  }

  @Test
  void theNextReleaseReadsThisOneAndWritesForIt() {
    ObjectNode before = stored.deepCopy();
    Second read = SECOND.read(stored);
    assertThat(stored).isEqualTo(before);
    assertThat(read.caller()).containsInstanceOf(SavedSipLeg.class);
    assertThat(read.standing()).isEqualTo(call.standing());

    ObjectNode back = SECOND.write(read, Math.min(SECOND.newest(), SavedForms.newest()));
    assertThat(back).isEqualTo(stored);
    journal.states.put(id, back);
  }

  @Test
  void stepsAreTakenInTheirOrderBothWays() {
    Third read = THIRD.read(stored);
    assertThat(read.first()).containsInstanceOf(SavedSipLeg.class);
    assertThat(THIRD.write(read, 2)).isEqualTo(SECOND.write(SECOND.read(stored), 2));
    assertThat(THIRD.write(THIRD.read(THIRD.write(read, 2)), 1)).isEqualTo(stored);
  }

  @Test
  void aVersionBeyondThoseOfThisReleaseIsNeitherReadNorWritten() {
    assertThat(SavedForms.call(id, SECOND.write(SECOND.read(stored), 2))).isEmpty();
    assertThat(SavedForms.write(call, SavedForms.oldest())).isEqualTo(stored);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SavedForms.write(call, SavedForms.newest() + 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SavedForms.write(call, SavedForms.oldest() - 1));
  }

  private static Step renaming(String old, String next) {
    return new Step(
        json -> json.set(next, json.remove(old)), json -> json.set(old, json.remove(next)));
  }
}
