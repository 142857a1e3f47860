package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.flow.FakePhone.AUDIO;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.lab.exchange.Messages.iam;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Direction;
import org.junit.jupiter.api.Test;

/**
 * Every field that a call can reach is marked as saved or as transient, and those that are marked
 * as saved have their values again in the next process.
 */
class CallStateRulesTest extends FlowTest {
  @SuppressWarnings("unused")
  private static final class Whole {
    @Saved List<Part> parts;
    transient Object wiring;
  }

  private interface Part {}

  @SuppressWarnings("unused")
  private static final class Forgetful implements Part {
    int forgotten;
  }

  @Test
  void everyFieldOfACallIsSavedOrTransient() {
    List<Class<?>> classes = SavedFields.classesOf("isup", "sip", "call", "ssp");
    assertThat(SavedFields.unmarked(Call.class, classes))
        .as("to be put into the saved call and marked @Saved, or else made transient")
        .isEmpty();
  }

  @Test
  void theRuleFindsAFieldBehindAListAndAnInterface() {
    assertThat(SavedFields.unmarked(Whole.class, List.of(Forgetful.class)))
        .containsExactly(Forgetful.class.getName() + ".forgotten");
  }

  @Test
  void aHeldCallFromSipHasItsSavedFieldsAgain() throws Exception {
    answeredByTheExchange("+4930123456");
    phone.sends(phone.request("INVITE").withSdp(AUDIO.withDirection(Direction.SENDONLY)));
    phone.expects(200);
    phone.acks();
    exchange.expects(CPG);
    assertIsRestored();
  }

  @Test
  void aCallToSipHasItsSavedFieldsAgain() throws Exception {
    answeredBy(phone, iam("30123456", "40555100"));
    assertIsRestored();
  }

  private void assertIsRestored() throws Exception {
    advance(40);
    Field active = Calls.class.getDeclaredField("active");
    Map<String, Object> before = valuesOfTheCall(active);
    assertThat(before).hasSizeGreaterThan(200);
    detach();
    restored = () -> assertThat(valuesOfTheCall(active)).containsExactlyEntriesOf(before);
    restart();

    phone.accepts("OPTIONS");
    phone.hangsUp();
    exchange.expectsRelease(NORMAL_CLEARING);
  }

  private Map<String, Object> valuesOfTheCall(Field active) {
    return SavedFields.values(
        ((Collection<?>) SavedFields.read(active, core.calls())).iterator().next());
  }
}
